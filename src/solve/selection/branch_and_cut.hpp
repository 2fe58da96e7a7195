#pragma once

#include "solve/methods.hpp"
#include "solve/selection/candidates.hpp"

namespace unitshop::detail::selection {

/// The heaviest set of candidates that can be on time, starting from one such set. It returns its best set and a valid
/// certificate whenever it stops.
[[nodiscard]] Answer branch_and_cut(const Costs& costs, const Candidates& candidates, Chosen start, Budget& budget);

} // namespace unitshop::detail::selection
