#pragma once

#include "solve/selection/boxed_simplex.hpp"
#include "solve/selection/candidates.hpp"

namespace unitshop::detail::selection {

/// A combination of rows whose rounding cuts a solution off.
struct Proposal {
    std::vector<std::pair<int, int>> numerators; ///< A row, and the numerator of its multiplier, which is not zero.
    int denominator;
    double depth; ///< The distance from the solution to the cut.
};

/// Combinations with small denominators, each of rows that are near each other in time.
struct LocalCombinations {
    std::vector<StepRow> rows; ///< The load rules and the program's cuts that are nearly tight.
    std::vector<Proposal> proposals;
};

[[nodiscard]] LocalCombinations local_combinations(const Candidates& candidates, const BoxedSimplex& program,
                                                   const Budget& budget);

} // namespace unitshop::detail::selection
