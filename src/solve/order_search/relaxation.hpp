#pragma once

// The linear relaxation of a case, and the leaf that its multipliers make. Values leave out the cost of time m.

#include "solve/order_search/columns.hpp"
#include "solve/order_search/dual_simplex.hpp"

#include <unitshop/certificate.hpp>

#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail::order_search {

struct Share {
    Column column;
    double weight = 0; ///< Zero only if the solution does not use the column.
};

/// A solution, in terms that carry over to other cases.
struct Basis {
    std::vector<Share> shares{};
    std::vector<int> slacks{};
};

struct Relaxation {
    Outcome outcome = Outcome::unfinished;
    bool is_exact = false;
    Rational value{};
    Basis basis{};
    std::vector<Rational> multipliers{}; ///< By row.
};

/// Solves in doubles, and stops a little past `target` > 0. Nothing in the result is reliable.
[[nodiscard]] Relaxation relax_roughly(Rows rows, std::span<const Column> columns, const Basis& start,
                                       const Rational& target, const Budget& budget);

/// Solves in Rationals, from `start`, and stops on reaching `target`. The outcome is
/// unfinished only if the budget ran out.
[[nodiscard]] Relaxation relax_exactly(Rows rows, std::span<const Column> columns, const Basis& start,
                                       const Rational& target, const Budget& budget);

/// The leaf with these multipliers, each rounded to a multiple of `grid` unless that is zero.
[[nodiscard]] OrderLeaf leaf_of(Rows rows, std::span<const Rational> multipliers, const Rational& grid);

} // namespace unitshop::detail::order_search
