#pragma once

#include "solve/budget.hpp"

#include <unitshop/costs.hpp>

#include <vector>

namespace unitshop::detail::order_search {

/// The jobs by how much their costs rise from m to the horizon, most first. If a job may precede another, it comes
/// first or their costs differ by a constant.
[[nodiscard]] std::vector<int> order_by_rise(const Costs& costs);

/// Good feasible times, by job, without search. O(n log n) operations, and O(n) once the budget has run out.
[[nodiscard]] std::vector<Rational> first_vector(const Costs& costs, const std::vector<int>& by_rise,
                                                 const Budget& budget);

} // namespace unitshop::detail::order_search
