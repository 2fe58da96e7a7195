#pragma once

#include "solve/flow/network.hpp"
#include "solve/flow/slopes.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

namespace unitshop::detail::flow {

/// The network has the nodes m … n, and place i is an arc across the windows that hold it. Window μ lies between the
/// nodes μ − 1 and μ, and its multiplier is the difference of their potentials.
struct Shape {
    int n = 0;
    int m = 0;

    [[nodiscard]] int tail(int place) const { return std::max(place - 1, m); }
    [[nodiscard]] int head(int place) const { return std::min(place + m - 1, n); }
    /// The bounds on a place's offset, which is its completion time less its number.
    [[nodiscard]] int low(int place) const { return std::max(m - place, 0); }
    [[nodiscard]] int high() const { return m - 1; }
    /// The first and last m places may have bounds of their own, so these windows keep them out of longer chains.
    [[nodiscard]] bool is_at_end(int window) const { return window > m && (window <= 2 * m || window > n - m); }
};

/// A point of P², with potentials. Each vector has the size n + 1 and is indexed by the numbers of the mathematics.
template <class Number> struct Flow {
    Shape shape;
    std::vector<int> offsets;       ///< By place.
    std::vector<Number> potentials; ///< By node.
    std::vector<char> is_active;    ///< By window. The others are tight, and not at an end.
    /// Places outside this range keep their offsets, whatever their tensions. It leaves out at most m at each end.
    int first_free = 2;
    int last_free = shape.n;

    /// By how much the offsets of the first m places exceed a window's bound. The slack of window μ is that of the one
    /// before it, plus offsets[μ] − offsets[μ − m].
    [[nodiscard]] std::int64_t first_slack() const {
        std::int64_t slack = 0;
        for (int place = 1; place <= shape.m; ++place) {
            slack += offsets[place] - shape.low(place);
        }
        return slack;
    }
};

/// The block vector, as a start. Requires 1 < m < n.
template <class Number> [[nodiscard]] Flow<Number> block_flow(Shape shape);

/// Makes `flow` optimal for `slopes`, with potentials that prove it. It may start from the optimum for other slopes.
/// Takes O(n² log n log m) operations at worst. Throws Overflow and OutOfBudget.
template <class Number> void optimise(Flow<Number>& flow, const Slopes<Number>& slopes, Meter& meter);

} // namespace unitshop::detail::flow
