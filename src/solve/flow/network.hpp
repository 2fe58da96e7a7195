#pragma once

#include "solve/convex/meter.hpp"
#include "solve/flow/slopes.hpp"

#include <cstdint>
#include <vector>

namespace unitshop::detail::flow {

/// An arc whose flow is the common offset of a chain of places. With an empty chain it is a slack arc, and is free.
struct Arc {
    int tail = 0;
    int head = 0;
    Chain chain{};
    std::int64_t low = 0;
    std::int64_t high = 0;
    std::int64_t flow = 0;
};

template <class Number> struct Network {
    /// The slack arcs come first, by increasing tail. Each leads to the node before its tail, and is never full.
    std::vector<Arc> arcs{};
    std::vector<Number> potentials{}; ///< By node.
};

/// Moves flow around cycles until its cost is least, and sets potentials that prove it. It is the faster the nearer the
/// two already are. Requires flows within their bounds, and slack arcs that already meet the optimality condition.
/// For A arcs, n places and offsets below m, it takes O(A·(A log A + n)·log m) operations. Throws Overflow.
template <class Number> void minimise(Network<Number>& network, const Slopes<Number>& slopes, Meter& meter);

} // namespace unitshop::detail::flow
