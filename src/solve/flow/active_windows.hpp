#pragma once

#include "solve/convex/shape.hpp"
#include "solve/flow/network.hpp"

#include <cassert>

namespace unitshop::detail::flow {

/// A point of P², with potentials. Each vector has the size n + 1 and is indexed by the numbers of the mathematics.
template <class Number> struct Flow {
    Shape shape;
    std::vector<int> offsets;       ///< By place.
    std::vector<Number> potentials; ///< By node.
    std::vector<char> is_active;    ///< By window: it has a slack arc. The others are held tight.
    /// Places outside this range keep their offsets, whatever their tensions. It leaves out at most m at each end.
    int first_free = 2;
    int last_free = shape.n;

    [[nodiscard]] Number multiplier(int window) const { return potentials[window] - potentials[window - 1]; }

    /// Calls visit(window, slack) for the windows m + 1 … n.
    template <class Visit> void for_each_slack(Visit visit) const {
        const auto [n, m] = shape;
        std::int64_t slack = 0;
        for (int place = 1; place <= m; ++place) {
            slack += offsets[place] - shape.low(place);
        }
        for (int window = m + 1; window <= n; ++window) {
            slack += offsets[window] - offsets[window - m];
            assert(slack == 0 || (slack > 0 && is_active[window]));
            visit(window, slack);
        }
    }
};

/// The block vector, as a start. All its windows are tight.
template <class Number> [[nodiscard]] Flow<Number> block_flow(Shape shape) {
    const auto [n, m] = shape;
    Flow<Number> flow{shape, std::vector<int>(n + 1), std::vector<Number>(n + 1), std::vector<char>(n + 1)};
    for (int place = 1; place <= n; ++place) {
        flow.offsets[place] = m - 1 - ((place - 1) % m);
        flow.is_active[place] = shape.is_at_end(place);
    }
    return flow;
}

/// Makes `flow` optimal for `slopes`, with potentials that prove it. It may start from the optimum for other slopes.
/// Takes O(n² log n log m) operations at worst. Throws Overflow.
template <class Number> void optimise(Flow<Number>& flow, const Slopes<Number>& slopes, Meter& meter);

} // namespace unitshop::detail::flow
