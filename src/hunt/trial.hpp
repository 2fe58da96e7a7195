#pragma once

// One call of a solver, on an instance or on a bare model.

#include <unitshop/hunt.hpp>

namespace unitshop::detail::inline external {

/// Each takes the whole time limit, so shrinking may not have its usual 1,000 calls if they time out.
inline constexpr int most_timeouts_in_shrinking = 20;

/// What all the calls of one run share, while it is shrunk too.
struct Run {
    const HuntOptions& options;
    ExportOptions model; ///< In place of that in `options`.
    std::uint64_t seed;  ///< The value of {seed}.
    std::stop_token stop;

    /// How its answers are judged.
    [[nodiscard]] JudgeOptions judging() const;
};

struct Trial {
    Outcome outcome = Outcome::crash;
    std::string cause{}; ///< As in Finding.
    std::string message{};
    std::string model{};
    std::string output{};
    std::string log{};
    /// What the judge said of a wrong answer.
    std::optional<ExternalReport> judgement{};
};

/// Exports `instance`, which the model must be able to express, calls the solver and judges what it leaves. Nothing if
/// it was stopped.
[[nodiscard]] std::optional<Trial> try_solver(const Instance& instance, const Run& run);

/// Calls the command on the text of a model. If it ends by itself and leaves a file, `judge` reads the trial's output
/// and sets its outcome, or throws InvalidInput if the file is bad.
[[nodiscard]] Trial try_command(std::string model, const Run& run, const std::function<void(Trial&)>& judge);

/// The names of a command's two files, in its scratch folder and in a finding's.
[[nodiscard]] std::string model_name(const HuntOptions& options);
inline constexpr std::string_view solution_name = "solution.sol";

[[nodiscard]] bool writes_to_standard_output(const HuntOptions& options);

} // namespace unitshop::detail::inline external
