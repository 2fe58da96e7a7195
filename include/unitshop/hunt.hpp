#pragma once

#include <unitshop/export.hpp>
#include <unitshop/external.hpp>
#include <unitshop/generate.hpp>
#include <unitshop/instance.hpp>
#include <unitshop/io.hpp>
#include <unitshop/solution.hpp>
#include <unitshop/verify.hpp>

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

/// @file
/// Testing an external solver on generated instances. This part of the library starts processes, and needs POSIX.

namespace unitshop {

namespace limits {
/// Runs in one hunt.
inline constexpr std::int64_t runs = 1'000'000'000'000;
/// Jobs in an instance of a hunt.
inline constexpr int hunted_jobs = 10'000;
/// Calls of a solver at one time.
inline constexpr int parallel_calls = 1024;
} // namespace limits

/// How one run of a hunt ended.
enum class Outcome {
    correct,   ///< An optimum of the model, or a true claim that it has no solution.
    tolerated, ///< Not proved optimal, but no claim is false once rounding and the declared gap are allowed for.
    no_answer, ///< The solver says that it found no solution.
    wrong,     ///< It breaks the model or makes a false claim.
    crash,     ///< The solver died, or left nothing that can be read.
    timeout,   ///< The command outlasted HuntOptions::timeout.
};

/// The model of a finding, shrunk for as long as the solver failed on it alike. It is no schedule's model any more.
struct SmallestModel {
    std::filesystem::path file{}; ///< It lies in the finding's folder, beside report.md.
    std::int64_t columns = 0;     ///< How many are left.
    std::int64_t rows = 0;        ///< How many are left.
    /// How the solver fails on it, and the features that shrinking could not take away. Findings that share this are
    /// likely to be one bug.
    std::string shape{};
    std::vector<std::string> rewrites{}; ///< The kinds of rewrite without which the solver did not fail.
};

/// A run in which the solver failed.
struct Finding {
    std::int64_t run = 0;             ///< From 1.
    Outcome outcome = Outcome::wrong; ///< Wrong, a crash or a time-out.
    std::string message{};            ///< What went wrong, for people.
    Instance instance{};              ///< Shrunk, unless HuntOptions::shrink is off.
    std::filesystem::path folder{};   ///< Holds the instance, the model, the solver's output and reproduce.sh.
    /// The kind of failure, without what varies from run to run: the rule that is broken, or how the solver died.
    std::string cause{};
    std::uint64_t seed = 0; ///< What the solver was given as {seed}.
    /// Set for a wrong answer or a crash of a command on an LP, MPS or OPB model, unless shrinking is off or the
    /// failure does not show on the file alone.
    std::optional<SmallestModel> smallest_model{};
    /// What the checker that is proved in Coq says of a wrong answer, if HuntOptions::verify is set.
    std::optional<Verification> verification{};

    /// Whether that checker finds fault with the answer too. It judges schedules, so it cannot if only the model is
    /// broken.
    [[nodiscard]] bool is_verified() const {
        return verification && verification->is_confirmed() &&
               (verification->verdict == Verdict::infeasible || verification->verdict == Verdict::false_claim ||
                verification->verdict == Verdict::suboptimal);
    }
};

/// The findings that have one cause, or whose smallest models have one shape.
struct FindingGroup {
    Finding smallest{};               ///< The first with the smallest model, then the fewest jobs, then machines.
    std::vector<std::int64_t> runs{}; ///< The numbers of all of them.
};

/// How many runs had each Outcome, and what was found.
struct HuntResult {
    std::int64_t planned = 0;        ///< The runs of this shard.
    std::int64_t correct = 0;        ///< Runs that gave an optimum.
    std::int64_t tolerated = 0;      ///< Runs that rounding or the gap excuses.
    std::int64_t no_answer = 0;      ///< Runs in which it gave up.
    std::int64_t wrong = 0;          ///< Runs that gave a wrong answer.
    std::int64_t crashes = 0;        ///< Runs in which the solver died.
    std::int64_t timeouts = 0;       ///< Runs in which it took too long.
    std::vector<Finding> findings{}; ///< The wrong answers, crashes and time-outs, by run.

    /// Fewer than planned if the hunt was stopped.
    [[nodiscard]] std::int64_t done() const { return correct + tolerated + no_answer + wrong + crashes + timeouts; }
};

/// Which solver to test, on what, and how strictly.
struct HuntOptions {
    /// A command for /bin/sh. {model} and {solution} stand for the two paths, which the shell never interprets.
    /// Without {solution}, the answer is read from standard output. {seed} stands for a number below 2³¹, which depends
    /// on `seed` and the run. With ModelFormat::json, {model} is the instance.
    std::string command{};
    ExportOptions model{};       ///< What the command is given. With rewrites, each run gets a seed of its own.
    std::filesystem::path out{}; ///< The folder for findings, made if it is missing.
    std::int64_t runs = 100;     ///< How many instances to try, in all shards together.
    std::uint64_t seed = 0;      ///< The same seed draws the same instances.
    /// Only the runs shard, shard + shards, … are made. 1 ≤ shard ≤ shards.
    int shard = 1;
    int shards = 1; ///< Into how many parts the runs are dealt.

    // The instances. What is left open is drawn for each run, among the combinations that the model can express.
    int max_jobs = 6;                       ///< The most that are drawn.
    int max_machines = 4;                   ///< The most that are drawn.
    std::optional<InstanceFamily> family{}; ///< As in GenerateOptions.
    int digits = 3;                         ///< As in GenerateOptions.
    InstanceOverrides settings{};           ///< What every instance has.
    /// Also draw models with a quadratic objective. They are drawn anyway if `settings` fix objective and preemption.
    bool quadratic = false;

    Rational gap = 0; ///< As in JudgeOptions.
    /// Take every solution as a claim of optimality, for formats that have no status.
    bool assume_optimal = false;
    bool shrink = true;                        ///< Make each failing instance as small as it can be.
    std::chrono::duration<double> timeout{10}; ///< For one call of the command.
    int parallel = 1;                          ///< Calls at a time. The findings do not depend on it.
    /// Ends the running commands. The result then holds the runs that were complete.
    std::stop_token stop{};
    /// Called after each run, on any thread but never on two at once, with the run's finding if it has one.
    std::function<void(const HuntResult&, const Finding*)> on_progress{};
    std::optional<Rational> abs_gap{}; ///< As in JudgeOptions.
    bool exact = false;                ///< As in JudgeOptions.
    int min_jobs = 1;                  ///< The fewest that are drawn. Shrinking goes below it.
    bool continuous = false;           ///< Draw only models without integer variables.
    /// A function to test in place of `command`. It gets the instances of ModelFormat::json and the run's {seed}, on
    /// `parallel` threads. An exception is a crash, and `timeout` does not apply. If `out` is empty, nothing is saved.
    std::function<Solution(const Instance&, std::uint64_t seed)> solver{};
    /// Draw instances with availability, some of which have no schedule, and the objectives that are maxima.
    bool availability = false;
    /// Also draw time units and times of day. Only for a scheduler, which gets the instance itself.
    bool clock = false;
    std::vector<ObjectiveType> objectives{}; ///< Draw among these only, unless it is empty.
    /// The runs take these in turn, and nothing is drawn. Shrinking keeps an instance's problem and type of objective.
    std::vector<Instance> instances{};
    /// Like `solver`, but it may also answer with the values of the model that `model` describes. Unless that is
    /// ModelFormat::json, it gets only instances that have such a model. It exports them itself, with `model` as it is.
    std::function<std::variant<Solution, SolverOutput>(const Instance&, std::uint64_t seed)> model_solver{};
    /// Have the checker that is proved in Coq confirm each wrong answer. `hunt` then throws Disagreement if it differs.
    std::optional<VerifyOptions> verify{};
    /// Draw a limit on waiting for each instance, unless `settings` fix one, and the objectives that are maxima.
    bool waiting = false;
};

/// Generates, exports, calls the command, judges its answer, and shrinks the instance and model of each failure, within
/// what `settings` fix. Each call gets a session of its own, and only what it started is ever signalled. Throws
/// InvalidInput if the options are not valid, the shell cannot find the command, or a file cannot be written.
[[nodiscard]] HuntResult hunt(const HuntOptions& options);

/// The findings by the shape of their smallest model, or else by cause, in the order in which those first appear.
[[nodiscard]] std::vector<FindingGroup> group_by_cause(const HuntResult& result);

/// The instance of run number `run`. It depends on the seed and on the options that describe instances and models.
[[nodiscard]] Instance hunt_instance(const HuntOptions& options, std::int64_t run);

/// Removes jobs, machines and availability and simplifies the data while `still_fails` holds, until no single such step
/// keeps it or it has been asked `max_attempts` times. It is only asked about valid instances.
[[nodiscard]] Instance shrink(Instance instance, const std::function<bool(const Instance&)>& still_fails,
                              int max_attempts = 1000);

/// The JSON object of `unitshop hunt --json`.
void write_report(std::ostream& out, const HuntResult& result);

/// The name in reports, such as "no-answer".
[[nodiscard]] std::string_view to_string(Outcome outcome);

} // namespace unitshop
