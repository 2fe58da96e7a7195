#pragma once

// From a method's answer to a checked solution. Under hard limits these phases are cut short too.

#include "check/check.hpp"
#include "solve/methods.hpp"

#include <unitshop/check.hpp>

namespace unitshop::detail {

/// How long after a limit each phase is abandoned. The rest of a second is left for freeing memory.
namespace grace {
constexpr Seconds certificate{0.4};
constexpr Seconds pruned_tree{0.55};
constexpr Seconds schedule{0.65};
} // namespace grace

/// Times and a certificate, with the checker's report on them.
struct Checked {
    Solution solution;
    Report report;
};

/// Checks `answer`, however long that takes.
[[nodiscard]] Checked checked(Answer answer, const Costs& costs, const Rational& tolerance);

/// Checks `answer`. If there is no time for its certificate, a smaller one with a weaker bound takes its place. A
/// window certificate has no smaller one, and then nothing is returned.
[[nodiscard]] std::optional<Checked> checked_in_time(Answer answer, const Costs& costs, Budget& budget);

/// Gives `solution` a checked schedule with its completion times, or else sets its `schedule_limit`.
void add_schedule(Solution& solution, const Instance& instance, Budget& budget);

/// `check`, for a solution from elsewhere. If there is no time for its certificate, it is judged as if it had none, and
/// the report's `limit` is set.
[[nodiscard]] Report report_in_time(const Costs& costs, const Solution& solution, Budget& budget,
                                    const Evidence* evidence = nullptr);

/// `check_against` for a `reference` that comes from `solve`. No certificate is checked again: if `solution` has one,
/// `own_bound` is what it proved.
[[nodiscard]] Report report_against(const Costs& costs, const Solution& solution, Solution reference,
                                    const Rational& tolerance, const std::optional<Real>& own_bound = {},
                                    const Evidence* evidence = nullptr);

/// Throws std::logic_error.
[[noreturn]] void report_fault(std::string_view cause);

} // namespace unitshop::detail
