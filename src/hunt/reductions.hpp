#pragma once

// The ways to make a specimen smaller or plainer. Each keeps its witness feasible.

#include "hunt/smallest.hpp"

namespace unitshop::detail::inline external {

struct Reduction {
    /// How many places the model has for it: its rows, its columns or its coefficients.
    std::size_t (*places)(const Mip&);
    /// Applies it at one place. Places after that one may be renumbered, and those before it are not. Returns false if
    /// it changes nothing.
    bool (*apply)(Specimen&, std::size_t place);
    /// Whether to try it on many places at once, before one by one.
    bool in_bulk = false;
};

/// The boldest first.
[[nodiscard]] std::span<const Reduction> reductions();

/// Drops the rows that have become empty or lost both sides, and gives the rest and the columns short names.
void tidy(Mip& mip);

/// Whether the bounds and rows plainly keep the objective from falling without end. Dropping a row can let it, and a
/// solver may then rightly say "infeasible or unbounded".
[[nodiscard]] bool is_plainly_bounded(const Mip& mip);

} // namespace unitshop::detail::inline external
