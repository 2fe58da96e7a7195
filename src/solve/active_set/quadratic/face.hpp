#pragma once

// The dual of a quadratic network is a concave function of the potentials, with one quadratic formula on each face.
// A face says how every arc's tension compares with the arc's first and last slope.

#include "solve/active_set/quadratic/quadratic.hpp"

namespace unitshop::detail::active_set {

/// A linear arc has a single slope, and is `below`, `at_first` or `above`.
enum class Position : std::uint8_t { below, at_first, between, at_last, above };

using Face = std::vector<Position>;

/// A pinned arc keeps its tension at one of its slopes.
[[nodiscard]] inline bool is_pinned(Position position) {
    return position == Position::at_first || position == Position::at_last;
}
/// A linked arc ties the potentials at its ends together, as it is pinned or acts as a conductance.
[[nodiscard]] inline bool is_linked(Position position) {
    return position != Position::below && position != Position::above;
}

[[nodiscard]] Position position_of(const Slopes& slopes, const Rational& tension);
[[nodiscard]] Face face_of(const QuadraticNetwork& network, std::span<const Rational> tensions);

/// A spanning forest of some of the arcs.
struct Forest {
    /// The sink is the root of the last tree. O(arcs).
    Forest(const QuadraticNetwork& network, const std::vector<bool>& usable);

    [[nodiscard]] int tree_count() const { return static_cast<int>(trees.size()); }

    std::vector<std::vector<int>> trees; ///< The nodes of each, every node after its parent.
    std::vector<int> tree_of;            ///< By node.
    std::vector<int> parent_arc;         ///< By node; −1 for a root.
};

/// The forest of the arcs whose position passes `test`.
[[nodiscard]] Forest forest_of(const QuadraticNetwork& network, const Face& face, bool (*test)(Position));

struct Potentials {
    std::vector<Rational> values; ///< By node, times the scale.
    Rational scale = 1;
};

/// The potentials that maximise the formula of `face` while its pinned arcs keep their tension. They may lie outside
/// the face. In each component of linked arcs, one node stays at its potential in `held`.
/// The scale clears most of their denominators. Requires a network that is not scaled.
[[nodiscard]] Potentials face_optimum(const QuadraticNetwork& network, const Face& face, const Potentials& held);

/// Gives the arcs the amounts that `face` and the tensions dictate, and balances the nodes as far as pinned linear
/// arcs allow, by a maximum flow that starts from their present amounts. Returns the nodes that an excess can still
/// reach, as flags: none if the flow is balanced.
[[nodiscard]] std::vector<bool> balance(const QuadraticNetwork& network, const Face& face, Flow& flow);

} // namespace unitshop::detail::active_set
