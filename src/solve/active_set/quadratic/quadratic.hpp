#pragma once

// Piecewise-quadratic costs. Each piece of a place's cost is an arc of its own; by convexity they fill in order.

#include "solve/active_set/network.hpp"

namespace unitshop::detail::active_set {

/// An arc's marginal cost: it rises evenly from `first` when the arc is empty to `last` when it is full.
struct Slopes {
    Rational first{};
    Rational last{};
    Rational conductance{}; ///< Flow per unit of tension between the two; zero if they are equal.

    [[nodiscard]] bool is_linear() const { return conductance.is_zero(); }
};

struct QuadraticNetwork : Network {
    QuadraticNetwork(Shape size, Meter& work) : Network(size, work) {}
    /// Requires convex, piecewise-quadratic costs and 1 < m < n.
    QuadraticNetwork(const Costs& costs, std::span<const int> order, Meter& work);

    /// Sets the conductances and `incident`, once all arcs have their slopes.
    void complete();

    [[nodiscard]] Rational tension(std::span<const Rational> potentials, int arc) const {
        return potentials[arcs[arc].head] - potentials[arcs[arc].tail];
    }
    [[nodiscard]] std::vector<Rational> tensions(std::span<const Rational> potentials) const;

    /// The same network in smaller units of flow and tension, so that both are `factor` times as large.
    [[nodiscard]] QuadraticNetwork scaled(const Rational& factor) const;

    Rational supply_scale = 1;              ///< Each of the `supplies` counts so many times.
    std::vector<Slopes> slopes;             ///< By arc.
    std::vector<std::vector<int>> incident; ///< By node: the arcs at it.
};

/// The values of an optimum share a long denominator. They are kept multiplied by it, so that sums need no long gcd.
struct Flow {
    std::vector<Rational> amounts{};  ///< By arc, times the scale.
    std::vector<Rational> tensions{}; ///< By arc, times the scale.
    Rational scale = 1;
};

/// Where to start looking for the optimum. It need not be good, or even consistent.
struct Guess {
    std::vector<Fill> fills{};          ///< By arc.
    std::vector<Rational> amounts{};    ///< By arc, within the capacities.
    std::vector<Rational> potentials{}; ///< By node.
};

struct Optimum {
    std::vector<Rational> times;       ///< By place.
    std::vector<Rational> multipliers; ///< By window.
};

/// The exact optimum of the whole network, from smaller ones where they suffice. It calls the next two on those.
[[nodiscard]] Optimum optimum_by_chains(const QuadraticNetwork& network);
/// A guess from the interior-point method.
[[nodiscard]] Guess guess_optimum(const QuadraticNetwork& network);
/// An optimal flow with the tensions that prove it, from any guess.
[[nodiscard]] Flow exact_optimum(const QuadraticNetwork& network, Guess guess);

/// Each of `values` over the integer `divisor` > 0. If it is long, this is several times faster than one by one.
[[nodiscard]] std::vector<Rational> divided(std::vector<Rational> values, const Rational& divisor, Meter& meter);

} // namespace unitshop::detail::active_set
