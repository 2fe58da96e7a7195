#pragma once

#include "solve/load_search/cut_pool.hpp"
#include "solve/load_search/relaxed_solution.hpp"

#include <vector>

namespace unitshop::detail {

/// Combinations with a small prime denominator, of which some multiple gives a cut that `solution` breaks. Their terms
/// are rules and cuts that begin in the slots `first` … `last`.
[[nodiscard]] std::vector<Combination> combinations_by_elimination(const CutPool& pool, const RelaxedSolution& solution,
                                                                   int first, int last);

} // namespace unitshop::detail
