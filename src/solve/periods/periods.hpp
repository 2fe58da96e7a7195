#pragma once

// Instances with availability, and the two maxima. Their methods choose m periods for each job, and the machines
// follow.

#include "check/check.hpp"
#include "solve/methods.hpp"
#include "solve/periods/placement.hpp"

namespace unitshop::detail {

/// The answer has a schedule, or else `completion` is empty and the certificate proves that there is none. Only
/// Budget::last_resort cuts short the flow that decides between these two, because until it ends there is nothing to
/// return. Under a limit on waiting a search may follow, and NoAnswer is thrown if the budget ends that. The answer
/// refers to `calendar`.
[[nodiscard]] Answer solve_by_periods(const Costs& costs, const Calendar& calendar, Budget& budget);

struct SumOptions {
    /// Without it, the search does what it would if every linear program failed. That is for tests.
    bool uses_program = true;
    /// It asks only whether every job can cost what it would alone, and its tree proves no more than that they cannot.
    bool seeks_zero = false;
};

/// The two methods behind it. Each starts from a placement of all jobs.
[[nodiscard]] Answer minimise_maximum(const Costs& costs, Placement first, Budget& budget);
[[nodiscard]] Answer minimise_sum(const Costs& costs, Placement first, Budget& budget, SumOptions options = {});

/// The schedule of `placement`, with its work shifted left, as an answer that still lacks its certificate.
[[nodiscard]] Answer answer_from(Placement placement);

/// A schedule that completes each job j by times[j], as an answer that still lacks its certificate. Nothing if there is
/// none, or if the budget runs out first. Under a limit on waiting, it tries only the stays that end at those times.
[[nodiscard]] std::optional<Answer> answer_meeting(const Instance& instance, std::span<const Rational> times,
                                                   const Budget& budget);

/// What a flow finds out about completion times that come without a schedule.
struct TimesDecided {
    Evidence evidence;
    std::optional<Violation> conflict; ///< The reason in words, if they cannot be met.
};
/// There is one time for each job.
[[nodiscard]] TimesDecided decide_times(const Instance& instance, std::span<const Rational> times,
                                        const Budget& budget);

} // namespace unitshop::detail
