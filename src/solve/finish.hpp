#pragma once

// From a method's answer to a checked solution. Under hard limits these phases are cut short too.

#include "solve/methods.hpp"

#include <unitshop/check.hpp>

namespace unitshop::detail {

/// How long after a limit each phase is abandoned. The rest of a second is left for freeing memory.
namespace grace {
constexpr Seconds certificate{0.4};
constexpr Seconds pruned_tree{0.55};
constexpr Seconds schedule{0.65};
} // namespace grace

/// Undominated times and a certificate, with the checker's report on them.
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
[[nodiscard]] Report report_in_time(const Costs& costs, const Solution& solution, Budget& budget);
[[nodiscard]] Report report_without_certificate(const Costs& costs, const Solution& solution, const Rational& tolerance,
                                                const Report* known = nullptr);

/// Throws std::logic_error.
[[noreturn]] void report_fault(std::string_view cause);

} // namespace unitshop::detail
