#pragma once

// The network of convex/shape.hpp, stored for linear algebra.
//
// The nodes are numbered from 0, so node k here is node m + k there, and the last one is the sink. Window k here is
// window m + 1 + k, and lies between the nodes k and k + 1. An arc's *amount* is its flow counted from zero: a place's
// arcs carry what its offset has above the least, so the place completes that long after its earliest time.

#include "solve/active_set/laplacian.hpp"
#include "solve/active_set/tuning.hpp"
#include "solve/convex/shape.hpp"
#include "solve/convex/sorted_point.hpp"

#include <unitshop/polyhedra.hpp>

namespace unitshop::detail::active_set {

[[nodiscard]] inline Edge arc_of(Shape shape, int place) {
    return {.tail = shape.tail(place) - shape.m, .head = shape.head(place) - shape.m};
}

struct Network {
    /// No nodes and no arcs. `work` must outlive the network, and is charged for every loop over it.
    Network(Shape size, Meter& work) : shape(size), meter(&work) {}
    /// All nodes, and the slack arcs: arc k belongs to window k. They have room for any offsets.
    Network(const Instance& instance, Meter& work);

    /// Adds an arc that carries all or part of the offset of `place` > 1. Place 1 is in no window, and ends at m.
    void add_arc(int place, Rational capacity);

    [[nodiscard]] int sink() const { return static_cast<int>(supplies.size()) - 1; }
    [[nodiscard]] int arc_count() const { return static_cast<int>(arcs.size()); }
    [[nodiscard]] auto all_nodes() const { return meter->over(0, sink() + 1); }
    [[nodiscard]] auto all_arcs() const { return meter->over(0, arc_count()); }
    [[nodiscard]] auto place_arcs() const { return meter->over(slack_count, arc_count()); }

    /// The completion time of each place, for these amounts by arc.
    [[nodiscard]] std::vector<Rational> times(std::span<const Rational> amounts) const;

    Shape shape;
    Meter* meter;
    int slack_count = 0;                ///< The slack arcs come first. The others follow in the order of their places.
    std::vector<std::int64_t> supplies; ///< By node, the sink included. They add up to zero.
    std::vector<Edge> arcs;
    std::vector<Rational> capacities;
    std::vector<int> places; ///< By arc; 0 for a slack arc.
};

/// Where an arc's amount lies.
enum class Fill : std::uint8_t { empty, partial, full };

} // namespace unitshop::detail::active_set
