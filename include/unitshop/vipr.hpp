#pragma once

#include <unitshop/check.hpp>
#include <unitshop/rational.hpp>

#include <cstdint>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

/// @file
/// Checking a proof in the format VIPR, as exact solvers of mixed-integer programs write it. See docs/vipr.md.

namespace unitshop {

namespace detail::vipr {
struct Conclusion;
} // namespace detail::vipr

namespace limits {
/// Variables in a VIPR proof. Its solutions have the same limit, and so do its constraints and steps together.
inline constexpr int vipr_items = 2'000'000'000;
/// Characters in one name or number of a VIPR proof.
inline constexpr int vipr_word = 1'000'000;
} // namespace limits

/// What a VIPR proof claims about the program that it states, and whether it holds.
struct ProofReport {
    /// `false_claim` unless the whole proof holds. Then it is `optimal` if a solution attains the proved bound,
    /// `proved_infeasible` if the program has none, and `unproved` if the range leaves the optimum open.
    Verdict verdict = Verdict::false_claim;
    bool maximises = false;          ///< Whether the objective is to be maximised.
    bool infeasible = false;         ///< Whether it claims that there is no solution.
    std::optional<Rational> lower{}; ///< Otherwise it claims that the optimum is at least this …
    std::optional<Rational> upper{}; ///< … and at most this. An infinite end is missing.
    std::optional<Rational> best{};  ///< The objective of the best solution that it lists and that is one.
    std::int64_t line = 0;           ///< Where it is first false, or 0.
    std::string message{};           ///< Why it is false there.
    std::int64_t variables = 0;      ///< Of the program.
    std::int64_t constraints = 0;    ///< Of the program, with its bounds.
    std::int64_t steps = 0;          ///< Those that were checked and hold.
    std::int64_t weak_steps = 0;     ///< Those among them that are marked `weak`.
    std::int64_t most_live_rows = 0; ///< The most derived rows that were held in memory at once.
    /// The program and what was proved of it. `judge_output` relies on this alone.
    std::shared_ptr<const detail::vipr::Conclusion> conclusion{};
};

/// Checks a proof of version 1.0 or 1.1 as it is read, up to its first false step. A row is dropped after its last use.
/// To find that, a seekable stream is read twice; otherwise the proof must say. Throws InvalidInput, with `name`, the
/// line and the cause, if the text is malformed or past a limit, or if a step is `incomplete`.
///
/// To learn what a proof says about an instance, use `read_solver_output` and `judge_output`.
[[nodiscard]] ProofReport check_proof(std::istream& in, std::string_view name);

/// The JSON object of `unitshop check-proof --json`.
void write_report(std::ostream& out, const ProofReport& report);

} // namespace unitshop
