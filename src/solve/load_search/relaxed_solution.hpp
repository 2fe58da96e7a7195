#pragma once

#include "solve/search/elimination.hpp"

#include <vector>

namespace unitshop::detail {

/// A solution of the relaxation, in floating point.
struct RelaxedSolution {
    using Variable = RelaxedVariable;
    struct Placement {
        int level = 0;
        Variable jobs{};
    };
    std::vector<std::vector<Placement>> placements{}; ///< By kind.
    std::vector<int> homes{};                         ///< By kind, the level that has most of its jobs.
    std::vector<Variable> rule_slacks{};              ///< By level.
    std::vector<int> cuts{};                          ///< The relaxation's cuts, as indices of the pool.
    std::vector<Variable> cut_slacks{};               ///< By index of the pool.
};

} // namespace unitshop::detail
