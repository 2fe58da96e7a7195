#pragma once

#include "construct/split/machine_plan.hpp"
#include "problem/poll.hpp"

namespace unitshop::detail {

/// Completes an empty plan in which `depth` fragments cover every moment. For n jobs it makes at most n new cuts, and
/// takes O(n) steps for each fragment in each interval between two neighbouring cuts, besides sorting the cuts.
void plan_by_rounding(MachinePlan& plan, int depth, Moments& moments, const Poll& poll = {});

} // namespace unitshop::detail
