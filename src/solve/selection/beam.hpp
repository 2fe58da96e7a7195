#pragma once

#include "solve/selection/boxed_simplex.hpp"
#include "solve/selection/candidates.hpp"

namespace unitshop::detail::selection {

/// A heuristic for the instances on which rounding the relaxation is not enough: a beam search through the due dates.
class Beam {
public:
    /// `program` is solved, and has no cuts. Refers to `candidates`.
    Beam(const Candidates& candidates, const BoxedSimplex& program);

    /// A set that can be on time, found by keeping `width` partial sets. Nothing if the budget runs out. It takes
    /// O(width·(n + width·m)) operations, and a logarithm for sorting.
    [[nodiscard]] std::optional<Chosen> search(int width, const Budget& budget) const;

private:
    const Candidates* candidates_;
    int rows_;                        // Of the program.
    Chosen whole_;                    // The candidates that the relaxation has wholly on time.
    std::vector<double> surplus_;     // By candidate: its reduced cost.
    std::vector<double> multipliers_; // By time.
};

} // namespace unitshop::detail::selection
