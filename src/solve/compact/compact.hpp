#pragma once

// Among the plans that cost the same, one that people would rather follow. This comes after any method has answered.

#include "solve/budget.hpp"

#include <unitshop/costs.hpp>

namespace unitshop::detail {

/// What a method should leave of its time limit, if it would use it all. Zero if make_compact will do nothing.
[[nodiscard]] Seconds time_for_compacting(const Instance& instance, const SolveOptions& options);

/// Gives a solution that `solve` has checked another checked schedule of the same cost, with less waiting or more
/// circuit order, if a bounded search finds one before the time limit. The day never ends later. It does nothing unless
/// a schedule was asked for, the jobs have periods of their own, and the plan is not very large.
void make_compact(Solution& solution, const Costs& costs, const Budget& budget);

} // namespace unitshop::detail
