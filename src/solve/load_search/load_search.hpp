#pragma once

#include "solve/methods.hpp"

namespace unitshop::detail {

/// solve_by_load_search, given an `agreeable` order of the jobs. It starts from the schedule in which agreeable[i]
/// completes at times[i]. The times may be empty, or both.
[[nodiscard]] Answer solve_by_load_search_from(const Costs& costs, std::span<const int> agreeable,
                                               std::span<const int> times, Budget& budget);

} // namespace unitshop::detail
