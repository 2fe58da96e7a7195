#pragma once

#include "solve/budget.hpp"

#include <unitshop/costs.hpp>

#include <vector>

namespace unitshop::detail::order_search {

/// Good feasible times, by job, that are no worse than `order` in blocks. O(n log n) operations, and O(n) once the
/// budget has run out.
[[nodiscard]] std::vector<Rational> first_vector(const Costs& costs, const std::vector<int>& order,
                                                 const Budget& budget);

} // namespace unitshop::detail::order_search
