#pragma once

#include "construct/split/machine_plan.hpp"
#include "problem/poll.hpp"

namespace unitshop::detail {

/// Completes an empty plan in which `depth` fragments cover every moment. For n jobs it adds at most n cells, the
/// stretches between neighbouring ends of fragments. It sorts those ends, and takes O(n) steps for each fragment in
/// each cell.
void plan_by_rounding(MachinePlan& plan, int depth, Moments& moments, const Poll& poll = {});

} // namespace unitshop::detail
