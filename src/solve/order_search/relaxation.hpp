#pragma once

// The linear relaxation of a case, and the leaf that its multipliers make. Values leave out the cost of time m.

#include "solve/order_search/columns.hpp"
#include "solve/order_search/dual_simplex.hpp"

#include <unitshop/certificate.hpp>

#include <memory>
#include <span>
#include <vector>

namespace unitshop::detail::order_search {

struct Share {
    Column column;
    double weight = 0; ///< Zero only if the solution does not use the column.
};

/// A solution, in terms that carry over to other cases.
struct Basis {
    static constexpr int share = -1;
    std::vector<int> rows{}; ///< The slack that is basic in each, or `share` for the next of `shares`.
    std::vector<Share> shares{};
};

struct Relaxation {
    Outcome outcome = Outcome::unfinished;
    bool is_exact = false;
    Rational value{};
    Basis basis{};
    std::vector<Rational> multipliers{}; ///< By row, if it is exact.

    // If it is not exact:
    std::vector<double> duals{}; ///< By row, in multiples of `unit`.
    Rational unit{};
    std::shared_ptr<const Tableau<double>> tableau{}; ///< It is large, and may be dropped.
};

/// Solves in doubles, from `start`, and stops a little past `target` > 0. Nothing in the result is reliable.
[[nodiscard]] Relaxation relax_roughly(Rows rows, std::span<const JobColumns> columns, const Relaxation& start,
                                       const Rational& target, const Budget& budget);

/// Solves in Rationals, from `start`, and stops on reaching `target`. The outcome is
/// unfinished only if the budget ran out.
[[nodiscard]] Relaxation relax_exactly(Rows rows, std::span<const JobColumns> columns, const Basis& start,
                                       const Rational& target, const Budget& budget);

/// The multipliers of a relaxation, by row. It gives up those that it holds in Rationals.
[[nodiscard]] std::vector<Rational> take_multipliers(Relaxation& relaxation);

/// The leaf with these multipliers, each rounded to a multiple of `grid` unless that is zero.
[[nodiscard]] OrderLeaf leaf_of(Rows rows, std::span<const Rational> multipliers, const Rational& grid);

} // namespace unitshop::detail::order_search
