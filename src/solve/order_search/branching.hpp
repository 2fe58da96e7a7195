#pragma once

// The splits that cut off a solution of the relaxation, and what past splits have gained.

#include "check/order_cases.hpp"
#include "solve/order_search/relaxation.hpp"
#include "solve/order_search/timing.hpp"

#include <array>
#include <map>
#include <span>
#include <tuple>
#include <vector>

namespace unitshop::detail::order_search {

struct Split {
    enum class Kind {
        place,
        breakpoint, ///< At a time where the cost is not convex.
        concave,    ///< At a time inside a concave piece.
    };
    Kind kind = Kind::place;
    int job = 0;
    Rational at{};
    double below = 0; ///< How much of the job the solution has on the first side.
    Rational width{}; ///< Of the chord that a concave split divides.

    /// The case on side 0 or 1, before narrowing.
    [[nodiscard]] OrderCase side(OrderCase ranges, int which) const;
    [[nodiscard]] OrderTree::Node node() const;
};

/// The jobs of a solution, in the order of their mean places.
[[nodiscard]] std::vector<Position> positions_in(const Basis& basis, int jobs);

/// There are none exactly when each job has one place, and one time or one convex stretch of its cost. `best` is the
/// best vector so far.
[[nodiscard]] std::vector<Split> splits_against(const Basis& basis, const OrderCase& ranges,
                                                std::span<const Curve> curves, std::span<const Rational> best);

/// For each side of a split, the part of the gap that it closes.
using Gains = std::array<double, 2>;
/// Their product, so that a split that raises both sides beats one that raises only one.
[[nodiscard]] double merit(const Gains& gains);

/// Pseudocosts: the mean gain of similar splits, for each unit of a job that they moved.
class History {
public:
    void record(const Split& split, const Gains& gains);
    [[nodiscard]] bool knows(const Split& split) const { return entries_.contains(key(split)); }
    /// Puts the most promising first.
    void rank(std::vector<Split>& splits) const;

private:
    struct Entry {
        Gains total{};
        int trials = 0;
    };
    using Key = std::tuple<Split::Kind, int, int>;
    [[nodiscard]] static Key key(const Split& split);
    [[nodiscard]] Entry entry(const Split& split) const;

    std::map<Key, Entry> entries_;
    Entry all_{.total = {1, 1}, .trials = 1};
};

} // namespace unitshop::detail::order_search
