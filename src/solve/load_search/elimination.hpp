#pragma once

#include "solve/load_search/relaxed_solution.hpp"
#include "solve/load_search/tabulated_pool.hpp"

#include <vector>

namespace unitshop::detail {

/// Combinations with a small prime denominator, of which some multiple gives a cut that `solution` breaks. Their terms
/// are rules and cuts that begin in the levels `first` … `last`.
[[nodiscard]] std::vector<Combination>
combinations_by_elimination(const TabulatedPool& pool, const RelaxedSolution& solution, int first, int last);

} // namespace unitshop::detail
