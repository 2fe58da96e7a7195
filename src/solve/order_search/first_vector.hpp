#pragma once

#include "solve/budget.hpp"

#include <unitshop/certificate.hpp>
#include <unitshop/costs.hpp>

#include <span>
#include <vector>

namespace unitshop::detail::order_search {

/// The jobs by how much their costs rise from m to the horizon, most first. If a job may precede another, it comes
/// first or their costs differ by a constant.
[[nodiscard]] std::vector<int> order_by_rise(const Costs& costs);

/// Good feasible times, by job, that are no worse than `order` in blocks. O(n log n) operations, and O(n) once the
/// budget has run out.
[[nodiscard]] std::vector<Rational> first_vector(const Costs& costs, const std::vector<int>& order,
                                                 const Budget& budget);

/// A leaf for the root from the `steps` of a FirstAnswer. It keeps few enough of them to be checked quickly, and none
/// if they prove nothing.
[[nodiscard]] OrderLeaf first_leaf(const Costs& costs, std::span<const Multiplier> steps);

} // namespace unitshop::detail::order_search
