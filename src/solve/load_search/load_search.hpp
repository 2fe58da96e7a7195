#pragma once

#include "solve/methods.hpp"

namespace unitshop::detail {

/// solve_by_load_search for costs with an agreeable `order`. It starts from the schedule in which order[i] completes at
/// times[i], unless `times` is empty.
[[nodiscard]] Answer solve_by_load_search_from(const Costs& costs, std::span<const int> order,
                                               std::span<const int> times, Budget& budget);

} // namespace unitshop::detail
