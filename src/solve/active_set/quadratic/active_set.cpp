// The exact optimum of a quadratic network, by an active-set method on its dual.
//
// Potentials are optimal when the amounts that they dictate can be balanced. The guessed face is tried first, and a few
// block pivots correct all its wrong arcs at once. That nearly always ends it, but may cycle. Ascent cannot:
//
// 1. Climb to the optimum of a face. Each step pins one more arc or links two components, so O(n) steps suffice.
// 2. Balance the flow. If that fails, lowering the nodes that an excess reaches is a strict gain. Go to 1.
//
// The optimum of a face is one value, and that value rises from round to round, so no face comes twice. An arc has
// five positions, so k arcs have at most 5^k faces. No better bound is proved.

#include "solve/active_set/quadratic/face.hpp"

#include <bit>
#include <cassert>
#include <cstdlib>

namespace unitshop::detail::active_set {
namespace {

bool any(const std::vector<bool>& flags) {
    return std::find(flags.begin(), flags.end(), true) != flags.end();
}

Position partly_filled(const Slopes& slopes) {
    return slopes.is_linear() ? Position::at_first : Position::between;
}

Face guessed_face(const QuadraticNetwork& network, std::span<const Fill> fills) {
    Face face;
    for (const int arc : network.all_arcs()) {
        const Position at_bound = fills[arc] == Fill::empty ? Position::below : Position::above;
        face.push_back(fills[arc] == Fill::partial ? partly_filled(network.slopes[arc]) : at_bound);
    }
    return face;
}

/// Only the amounts of linear arcs carry over, as the start of the next maximum flow.
void rescale(const QuadraticNetwork& network, Flow& flow, const Rational& scale) {
    const Rational growth = scale / std::exchange(flow.scale, scale);
    for (const int arc : network.all_arcs()) {
        flow.amounts[arc] *= network.slopes[arc].is_linear() ? growth : 0;
    }
}

/// Moves to the optimum of `face`, and corrects every arc that is out of place there. True if the flow is optimal.
bool block_pivot(const QuadraticNetwork& unscaled, Face& face, Potentials& potentials, Flow& flow) {
    potentials = face_optimum(unscaled, face, potentials);
    const QuadraticNetwork network = unscaled.scaled(potentials.scale);
    rescale(network, flow, potentials.scale);
    flow.tensions = network.tensions(potentials.values);
    const Face actual = face_of(network, flow.tensions);
    // A linear arc whose tension is at its slope may carry any amount, and one whose tension is not may not. So the
    // balance goes by where these arcs really are.
    for (const int arc : network.all_arcs()) {
        if (network.slopes[arc].is_linear() && (is_pinned(face[arc]) || is_pinned(actual[arc]))) {
            face[arc] = actual[arc];
        }
    }
    const std::vector<bool> reached = balance(network, face, flow);
    bool optimal = !any(reached);
    for (const int arc : network.all_arcs()) {
        const auto [tail, head] = network.arcs[arc];
        // Neighbouring positions share a slope, and so allow the same amount: only a wider miss is wrong. An arc that
        // was held empty or full is then freed, and not thrown to its other bound. A pinned arc on the border of what
        // an excess reaches is a bottleneck, and is held at the bound that it has met.
        if (std::abs(static_cast<int>(face[arc]) - static_cast<int>(actual[arc])) > 1) {
            optimal = false;
            face[arc] = is_linked(face[arc]) ? actual[arc] : partly_filled(network.slopes[arc]);
        } else if (is_pinned(face[arc]) && reached[tail] != reached[head]) {
            face[arc] = reached[tail] ? Position::above : Position::below;
        }
    }
    return optimal;
}

/// One tree of a forest, whose potentials drop by one amount while the others stay. A drop raises the tensions of the
/// arcs that leave the tree, which lets an excess flow off. A negative drop draws flow in.
class Shift {
public:
    Shift(const QuadraticNetwork& network, const Forest& forest, int tree, std::vector<Rational>& potentials)
        : network_(network), nodes_(forest.trees[tree]), potentials_(potentials) {
        for (const int node : network.meter->over(nodes_)) {
            supply_ += network.supplies[node];
            for (const int arc : network.incident[node]) {
                const auto [tail, head] = network.arcs[arc];
                if (forest.tree_of[tail] != forest.tree_of[head]) {
                    border_.push_back({arc, node == tail ? 1 : -1, network.tension(potentials, arc)});
                }
            }
        }
    }

    [[nodiscard]] bool is_isolated() const {
        return std::ranges::none_of(border_, [&](const Crossing& crossing) {
            return is_linked(position_of(network_.slopes[crossing.arc], crossing.tension));
        });
    }

    /// Moves the tree to where the dual is highest. False if it is there already.
    bool climb() {
        const int direction = excess(0, 1) > 0 ? 1 : -1;
        const auto gains_after = [&](const Rational& distance) {
            return excess(distance * direction, direction).sign() == direction;
        };
        if (!gains_after(0)) {
            return false;
        }
        // The excess is piecewise linear in the drop, with a kink where an arc's tension passes one of its slopes. Find
        // the piece on which it stops being a gain, and then its zero, unless it jumps over zero at the piece's end.
        std::vector<Rational> kinks{0};
        for (const auto& [arc, sign, tension] : network_.meter->over(border_)) {
            kinks.push_back(std::max<Rational>((network_.slopes[arc].first - tension) * (sign * direction), 0));
            kinks.push_back(std::max<Rational>((network_.slopes[arc].last - tension) * (sign * direction), 0));
        }
        std::ranges::sort(kinks, [&](const Rational& a, const Rational& b) { return network_.meter->charge(), a < b; });
        // The network has a feasible flow, so the gain has ended by the last kink.
        const auto end = std::ranges::partition_point(kinks, gains_after);
        assert(end != kinks.begin() && end != kinks.end());
        const Rational from = *std::prev(end) * direction;
        Rational drop = *end * direction;
        if (const Rational last = excess(drop, -direction); last.sign() == -direction) {
            const Rational first = excess(from, direction);
            drop = from + ((drop - from) * first / (first - last));
        }
        for (const int node : nodes_) {
            network_.meter->charge_for(potentials_[node] -= drop);
        }
        return true;
    }

private:
    struct Crossing {
        int arc;
        int sign; ///< 1 if it leaves the tree.
        Rational tension;
    };

    /// The tree's excess, which is the dual's derivative, just above (`side` 1) or below (−1) a drop.
    [[nodiscard]] Rational excess(const Rational& drop, int side) const {
        Rational total = supply_;
        for (const auto& [arc, sign, tension] : network_.meter->over(border_)) {
            const Slopes& slopes = network_.slopes[arc];
            const Rational moved = tension + (drop * sign);
            const Position position = position_of(slopes, moved);
            if (position == Position::between) {
                total -= (moved - slopes.first) * slopes.conductance * sign;
            } else if (position > Position::between || (is_pinned(position) && slopes.is_linear() && sign == side)) {
                total -= network_.capacities[arc] * sign;
            }
        }
        return total;
    }

    const QuadraticNetwork& network_;
    std::span<const int> nodes_;
    std::vector<Rational>& potentials_;
    std::int64_t supply_ = 0;
    std::vector<Crossing> border_;
};

/// Moves each component that has an excess or a deficit until it links to another. False if there is none.
bool link_components(const QuadraticNetwork& network, const Face& face, std::vector<Rational>& potentials) {
    const Forest components = forest_of(network, face, is_linked);
    bool moved = false;
    for (int tree = 0; tree < components.tree_count(); ++tree) {
        Shift shift(network, components, tree, potentials);
        moved = (shift.is_isolated() && shift.climb()) || moved;
    }
    return moved;
}

/// Moves toward the optimum of the face until an arc is pinned. True if it gets there.
bool approach_optimum(const QuadraticNetwork& network, const Face& face, std::vector<Rational>& potentials) {
    Potentials optimum = face_optimum(network, face, {.values = potentials});
    std::vector<Rational> target = divided(std::move(optimum.values), optimum.scale, *network.meter);
    Rational part = 1; // Of the way to the target.
    for (const int arc : network.all_arcs()) {
        const Slopes& slopes = network.slopes[arc];
        const Rational to = network.tension(target, arc);
        if (const Position reached = position_of(slopes, to); reached != face[arc] && !is_pinned(reached)) {
            const bool meets_first =
                face[arc] == Position::below || (face[arc] == Position::between && reached == Position::below);
            const Rational from = network.tension(potentials, arc);
            part = std::min(part, ((meets_first ? slopes.first : slopes.last) - from) / (to - from));
        }
    }
    assert(part > 0); // The potentials lie on the face, so no arc that is not pinned is at a slope yet.
    if (part == 1) {
        potentials = std::move(target);
        return true;
    }
    for (const int node : network.all_nodes()) {
        network.meter->charge_for(potentials[node] += (target[node] - potentials[node]) * part);
    }
    return false;
}

/// Lowers each connected part of the nodes that an excess has `reached`.
void lower(const QuadraticNetwork& network, const Face& face, const std::vector<bool>& reached,
           std::vector<Rational>& potentials) {
    std::vector<bool> inner(face.size());
    for (const int arc : network.all_arcs()) {
        inner[arc] = is_pinned(face[arc]) && reached[network.arcs[arc].tail] && reached[network.arcs[arc].head];
    }
    const Forest parts(network, inner);
    for (int tree = 0; tree < parts.tree_count(); ++tree) {
        if (reached[parts.trees[tree].front()]) {
            Shift(network, parts, tree, potentials).climb();
        }
    }
}

} // namespace

Flow exact_optimum(const QuadraticNetwork& network, Guess guess) {
    Flow flow{.amounts = std::move(guess.amounts)};
    Potentials pivoted{.values = std::move(guess.potentials)};
    Face face = guessed_face(network, guess.fills);
    Face milestone; // Brent's method: a cycle returns to it.
    for (unsigned pivots = 0; pivots < tuning::max_pivots && face != milestone; ++pivots) {
        if (std::has_single_bit(pivots + 1)) {
            milestone = face;
        }
        if (block_pivot(network, face, pivoted, flow)) {
            return flow;
        }
    }
    std::vector<Rational> potentials = divided(std::move(pivoted.values), pivoted.scale, *network.meter);
    rescale(network, flow, 1);
    while (true) {
        face = face_of(network, network.tensions(potentials));
        if (link_components(network, face, potentials) || !approach_optimum(network, face, potentials)) {
            continue;
        }
        flow.tensions = network.tensions(potentials);
        face = face_of(network, flow.tensions);
        const std::vector<bool> reached = balance(network, face, flow);
        if (!any(reached)) {
            return flow;
        }
        lower(network, face, reached, potentials);
    }
}

} // namespace unitshop::detail::active_set
