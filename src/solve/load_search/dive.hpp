#pragma once

#include "solve/budget.hpp"
#include "solve/load_search/relaxation.hpp"

#include <optional>
#include <vector>

namespace unitshop::detail {

/// Looks for integer counts that cost less than `allowance` more than the relaxation's last solution, as a share of its
/// gap. It leaves the relaxation's ranges and basis changed. It settles the counts in the order of time, or against it.
[[nodiscard]] std::optional<std::vector<double>> dive(Relaxation& relaxation, const LoadModel& model,
                                                      CountRanges ranges, double allowance, bool goes_forward,
                                                      const Budget& budget);

} // namespace unitshop::detail
