#pragma once

// What a limit on waiting changes in the period methods. No single flow decides any more whether deadlines can be met.

#include "solve/periods/periods.hpp"

#include <unitshop/availability.hpp>

namespace unitshop::detail {

/// A placement of all jobs, or a tree of crowded leaves that shows there is none, or what kept it from finding out.
using Fit = std::variant<Placement, proof::PeriodTree, Limit>;

/// Whether each job j can complete by deadlines[j], and by the instance's own deadline, within the limit on waiting.
/// A flow and a list schedule come first, and the budget binds only the search that follows if neither settles it.
[[nodiscard]] Fit fit_within_limit(const Calendar& calendar, std::span<const Slot> deadlines, const Budget& budget);

/// solve_by_periods under a limit on waiting, once a flow has shown that there would be a schedule without it.
[[nodiscard]] Answer solve_within_limit(const Costs& costs, const Calendar& calendar, Budget& budget);

/// Few jobs that do not fit within the limit on waiting, of an instance that has no schedule and would have one without
/// it. After a set amount of work it stops short of making them irreducible.
[[nodiscard]] Conflict conflict_of_waiting(const Instance& instance);

} // namespace unitshop::detail
