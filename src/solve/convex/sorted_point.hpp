#pragma once

#include <span>
#include <vector>

namespace unitshop::detail::flow {

/// The sorted vector reached by moving a unit from times[i] to times[i+1], at the first i where the former is larger,
/// for as long as there is one. Such a move stays in P² and costs no more under convex, agreeable costs, so an optimum
/// of P² becomes one of P¹. Requires times ≥ 0. Takes O(n) operations.
[[nodiscard]] std::vector<int> sorted_point(std::span<const int> times);

} // namespace unitshop::detail::flow
