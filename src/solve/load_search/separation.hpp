#pragma once

#include "solve/budget.hpp"
#include "solve/load_search/relaxed_solution.hpp"
#include "solve/load_search/tabulated_pool.hpp"

#include <vector>

namespace unitshop::detail {

/// Adds at most `most` cuts that `solution` breaks to the pool, spread over time, and returns their indices.
[[nodiscard]] std::vector<int> add_broken_cuts(TabulatedPool& pool, const RelaxedSolution& solution, int most,
                                               const Budget& budget);

} // namespace unitshop::detail
