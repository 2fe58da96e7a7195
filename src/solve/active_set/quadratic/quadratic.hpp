#pragma once

// Piecewise-quadratic costs. Each piece of a place's cost is an arc of its own; by convexity they fill in order.

#include "solve/active_set/network.hpp"
#include "solve/active_set/quadratic/quotients.hpp"

#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail::continuous {

/// An arc's marginal cost: it rises evenly from `first` when the arc is empty to `last` when it is full.
struct Slopes {
    Rational first{};
    Rational last{};
    Rational conductance{}; ///< Flow per unit of tension between the two; zero if they are equal.

    [[nodiscard]] bool is_linear() const { return conductance.is_zero(); }
};

struct QuadraticNetwork : Network {
    QuadraticNetwork() = default;
    /// Requires convex, piecewise-quadratic costs and 1 < m < n.
    QuadraticNetwork(const Costs& costs, std::span<const int> order);

    /// Sets the conductances and `incident`, once all arcs have their slopes.
    void complete();

    [[nodiscard]] Rational tension(std::span<const Rational> potentials, int arc) const {
        return potentials[arcs[arc].tail] - potentials[arcs[arc].head];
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

    [[nodiscard]] std::vector<Rational> true_amounts() const { return divided(amounts, scale); }
};

/// Where to start looking for the optimum. It need not be good, or even consistent.
struct Guess {
    std::vector<Load> loads{};          ///< By arc.
    std::vector<Rational> amounts{};    ///< By arc, within the capacities.
    std::vector<Rational> potentials{}; ///< By node.
};

/// A guess from the interior-point method, or nothing if the budget runs out.
[[nodiscard]] std::optional<Guess> guess_optimum(const QuadraticNetwork& network, Pace& pace);

/// An optimal flow with the tensions that prove it, from any guess, or nothing if the budget runs out.
[[nodiscard]] std::optional<Flow> exact_optimum(const QuadraticNetwork& network, Guess guess, Pace& pace);

} // namespace unitshop::detail::continuous
