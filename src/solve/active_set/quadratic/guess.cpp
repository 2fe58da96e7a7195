// Guesses the optimum of piecewise-quadratic costs, in the cheapest floating-point type whose range holds them.

#include "solve/active_set/big_float.hpp"
#include "solve/active_set/interior_point.hpp"
#include "solve/active_set/quadratic/quadratic.hpp"

#include <limits>

namespace unitshop::detail::active_set {
namespace {

/// The binary exponent of each arc's scale: its own steepest slope, or that of any later place. Potentials are
/// counted from the sink and add up such slopes, so nothing much smaller can be resolved at the arc.
std::vector<int> scale_exponents(const QuadraticNetwork& network) {
    constexpr int none = std::numeric_limits<int>::max();
    std::vector<int> exponents(network.arcs.size(), none);
    int steepest = none;
    for (const int arc : network.place_arcs() | std::views::reverse) {
        if (const Rational& slope = network.slopes[arc].last; !slope.is_zero()) {
            const int own = ilogb(BigFloat(slope, 0));
            steepest = steepest == none ? own : std::max(steepest, own);
        }
        exponents[arc] = steepest;
    }
    // Places that cost nothing come last, and borrow the scale before them. A slack arc has that of its last place.
    int previous = 0;
    std::vector<int> leaving(network.supplies.size());
    for (const int arc : network.place_arcs()) {
        previous = exponents[arc] = exponents[arc] == none ? previous : exponents[arc];
        leaving[network.arcs[arc].tail] = previous;
    }
    for (int slack = 0; slack < network.slack_count; ++slack) {
        exponents[slack] = leaving[network.arcs[slack].head];
    }
    return exponents;
}

template <class Float> Guess guess_in(const QuadraticNetwork& network, std::span<const int> exponents, int middle) {
    using std::ldexp;
    const auto scaled = [&](const Rational& slope) { return static_cast<Float>(ldexp(BigFloat(slope, 0), -middle)); };
    std::vector<typename InteriorPoint<Float>::Start> starts;
    std::vector<Float> first_slopes;
    std::vector<typename InteriorPoint<Float>::Derivatives> costs;
    for (const int arc : network.all_arcs()) {
        const Slopes& slopes = network.slopes[arc];
        const Float capacity = std::max<Float>(nearest<Float>(network.capacities[arc], 0), 1e-20);
        starts.push_back({capacity * tuning::start_fill, capacity, ldexp(Float(1), exponents[arc] - middle)});
        first_slopes.push_back(scaled(slopes.first));
        costs.push_back({.curvature = scaled(slopes.last - slopes.first) / capacity});
    }

    InteriorPoint<Float> point(network, std::move(starts));
    const Float enough = tuning::guess_barrier;
    for (int steps = 0; steps < tuning::max_guess_steps && point.barrier() > enough; ++steps) {
        for (const int arc : network.meter->over<Float>(0, network.arc_count())) {
            costs[arc].slope = first_slopes[arc] + (costs[arc].curvature * point.flow(arc));
        }
        if (!point.step(costs)) {
            break;
        }
    }

    Guess guess;
    for (const int arc : network.all_arcs()) {
        const Rational whole = std::llround(static_cast<double>(point.flow(arc)));
        guess.amounts.push_back(std::clamp<Rational>(whole, 0, network.capacities[arc]));
        guess.fills.push_back(point.fill(arc));
    }
    for (const Float& potential : network.meter->over(point.potentials())) {
        guess.potentials.push_back(ldexp(BigFloat(potential), middle).to_rational());
    }
    return guess;
}

/// Whether products of two numbers at either end of the spread still fit, with room for the barrier.
template <class Float> bool holds(int spread) {
    return spread < std::numeric_limits<Float>::max_exponent - tuning::spare_exponent;
}

} // namespace

Guess guess_optimum(const QuadraticNetwork& network) {
    const std::vector<int> exponents = scale_exponents(network);
    const auto [least, most] = std::ranges::minmax(exponents);
    const int middle = (least + most) / 2;
    if (holds<double>(most - least)) {
        return guess_in<double>(network, exponents, middle);
    }
    return holds<long double>(most - least) ? guess_in<long double>(network, exponents, middle)
                                            : guess_in<BigFloat>(network, exponents, middle);
}

} // namespace unitshop::detail::active_set
