// The optimum of the whole network, found from small networks in which only the *active* windows may be slack.
//
// Between tight windows the places i and i + m share their offset, so a *chain* of them acts as one arc whose slopes
// are the sums of theirs. From the small network's optimum, each place of a chain gets the tension that it needs for
// the common offset, and the multipliers of all windows follow. If none is negative, that is the whole optimum.
// Otherwise more windows become active. Exact arithmetic is dear, so the rounds look at guesses until one seems right.

#include "solve/active_set/quadratic/quadratic.hpp"

#include <cassert>
#include <cmath>

namespace unitshop::detail::active_set {
namespace {

/// Whether a chain can pass `node`: one strictly convex arc ends there, and one of the same capacity begins.
bool is_link(const QuadraticNetwork& network, int node) {
    const std::vector<int>& arcs = network.incident[node]; // The two slack arcs come first.
    return network.supplies[node] == 0 && arcs.size() == 4 &&
           network.capacities[arcs[2]] == network.capacities[arcs[3]] &&
           std::ranges::all_of(std::span(arcs).subspan(2), [&](int arc) {
               const double size = network.slopes[arc].last.to_double();
               return !network.slopes[arc].is_linear() && size > 1 / tuning::chain_range && size < tuning::chain_range;
           });
}

/// The small network. It keeps the nodes beside active windows, and a chain runs on through all the others.
struct Contraction {
    Contraction(const QuadraticNetwork& whole, const std::vector<bool>& is_active)
        : network(whole.shape, *whole.meter), chain_of(whole.arcs.size(), none) {
        assert(is_active.front() && is_active.back());
        std::vector<int> kept(whole.supplies.size(), none); // By node: its number in the small network.
        for (int node = 0; node <= whole.sink(); ++node) {
            // The window after node 0 is at an end, and so active: is_active[-1] is never read.
            if (node == whole.sink() || is_active[node] || is_active[node - 1]) {
                kept[node] = static_cast<int>(network.supplies.size());
                network.supplies.push_back(whole.supplies[node]);
            }
        }
        std::vector<int> arriving(kept.size()); // By node: the last chain to reach it.
        for (const int arc : whole.all_arcs()) {
            if (arc < whole.slack_count && !is_active[arc]) {
                continue;
            }
            const auto [tail, head] = whole.arcs[arc];
            const int chain = chain_of[arc] = arriving[head] =
                kept[tail] == none ? arriving[tail] : network.arc_count();
            if (kept[tail] == none) {
                assert(network.capacities[chain] == whole.capacities[arc]);
                network.arcs[chain].head = kept[head];
                network.slopes[chain].first += whole.slopes[arc].first;
                whole.meter->charge_for(network.slopes[chain].last += whole.slopes[arc].last);
            } else {
                network.arcs.push_back({.tail = kept[tail], .head = kept[head]});
                network.capacities.push_back(whole.capacities[arc]);
                network.slopes.push_back(whole.slopes[arc]);
            }
        }
        network.slack_count = static_cast<int>(std::ranges::count(is_active, true));
        network.complete();
    }

    static constexpr int none = -1;
    QuadraticNetwork network;
    std::vector<int> chain_of; ///< By arc of the whole: the arc here that it is part of.
};

/// The distance between an arc's slopes, or 1 if there is none.
Rational width_of(const Slopes& slopes) {
    return slopes.is_linear() ? 1 : slopes.last - slopes.first;
}

/// By arc, its *level*: how many widths its tension lies above its first slope. With the slopes 30 … 50, a tension of
/// 35 has the level 1/4, and the arc is a quarter full. The places of a chain are equally full, so they all have the
/// chain's level. Tensions and levels are both multiplied by `scale`.
std::vector<Rational> levels_of(const QuadraticNetwork& network, std::vector<Rational> tensions,
                                const Rational& scale) {
    for (const int arc : network.all_arcs()) {
        tensions[arc] = (tensions[arc] - (network.slopes[arc].first * scale)) / width_of(network.slopes[arc]);
    }
    return tensions;
}

/// By window k: the tension of the place that lies in the windows k … k + m − 1, from `tension(its slopes, its chain)`.
template <class Number, class Tension>
std::vector<Number> tensions_by_window(const QuadraticNetwork& whole, const Contraction& small, Tension tension) {
    std::vector<Number> result(whole.sink());
    for (const int arc : whole.place_arcs()) {
        result[whole.arcs[arc].tail] = tension(whole.slopes[arc], small.chain_of[arc]);
    }
    return result;
}

/// Turns such tensions T into the multipliers λ. Since T[k] = λ[k] + … + λ[k+m−1], λ[k] = T[k] − T[k+1] + λ[k+m].
template <class Number> std::vector<Number> multipliers_of(const QuadraticNetwork& whole, std::vector<Number> values) {
    for (const int k : whole.meter->over<Number>(1, whole.sink())) {
        values[k - 1] -= values[k];
    }
    for (int k = whole.sink() - 1; k >= whole.shape.m; --k) {
        whole.meter->charge_for(values[k - whole.shape.m] += values[k]);
    }
    return values;
}

/// Activates the worst window of each streak whose guessed multipliers are negative. False if there is none.
bool activate_by_guess(const QuadraticNetwork& whole, const Contraction& small, const Guess& guess,
                       std::vector<bool>& is_active) {
    std::vector<double> levels;
    for (const Rational& level : levels_of(small.network, small.network.tensions(guess.potentials), 1)) {
        levels.push_back(level.to_double());
    }
    const auto tensions = tensions_by_window<double>(whole, small, [&](const Slopes& slopes, int chain) {
        return slopes.first.to_double() + (levels[chain] * width_of(slopes).to_double());
    });
    const std::vector<double> multipliers = multipliers_of(whole, tensions);
    const auto is_negative = [&](int k) {
        return !is_active[k] && multipliers[k] < -tuning::noise * std::abs(tensions[k]);
    };
    const auto streaks = negative_streaks(0, whole.sink() - 1, whole.shape.m, is_negative, [](int) { return true; });
    for (const std::vector<int>& streak : streaks) {
        // Mending it takes from the multipliers on each side, as far out as it takes to make up the shortfall.
        const int worst = std::ranges::min(streak, {}, [&](int k) { return multipliers[k]; });
        for (const int step : {-1, 1}) {
            double sum = 0;
            for (int next = worst; sum <= 0 && std::abs(next - worst) < whole.shape.m; next += step) {
                is_active[next] = true;
                sum += multipliers[next];
            }
        }
    }
    return !streaks.empty();
}

/// The times and multipliers of the whole network that follow from the small one's optimal `flow`.
Optimum expanded(const QuadraticNetwork& whole, const Contraction& small, const Flow& flow) {
    const std::vector<Rational> by_chain = divided(flow.amounts, flow.scale, *whole.meter);
    std::vector<Rational> amounts(whole.arcs.size());
    for (const int arc : whole.place_arcs()) {
        amounts[arc] = by_chain[small.chain_of[arc]];
    }
    const std::vector<Rational> levels = levels_of(small.network, flow.tensions, flow.scale);
    auto tensions = tensions_by_window<Rational>(whole, small, [&](const Slopes& slopes, int chain) {
        return (slopes.first * flow.scale) + (levels[chain] * width_of(slopes));
    });
    return {whole.times(amounts), divided(multipliers_of(whole, std::move(tensions)), flow.scale, *whole.meter)};
}

Optimum optimum_of_whole(const QuadraticNetwork& network) {
    Flow flow = exact_optimum(network, guess_optimum(network));
    // A slack arc runs against its window, so its tension is minus the multiplier.
    flow.tensions.resize(network.slack_count);
    std::ranges::transform(flow.tensions, flow.tensions.begin(), std::negate{});
    return {network.times(divided(std::move(flow.amounts), flow.scale, *network.meter)),
            divided(std::move(flow.tensions), flow.scale, *network.meter)};
}

} // namespace

Optimum optimum_by_chains(const QuadraticNetwork& network) {
    std::vector<bool> is_active(network.sink());
    for (const int k : network.meter->over(0, network.sink())) {
        is_active[k] = network.shape.is_at_end(network.shape.m + 1 + k) || !is_link(network, k);
    }
    // The rounds together may take about as much work as the whole network. An active window keeps up to two nodes.
    std::int64_t nodes_left = network.sink();
    for (int round = 0; round < tuning::max_rounds; ++round) {
        nodes_left -= 2 * std::ranges::count(is_active, true);
        if (nodes_left < 0) {
            break;
        }
        const Contraction small(network, is_active);
        Guess guess = guess_optimum(small.network);
        if (activate_by_guess(network, small, guess, is_active)) {
            continue;
        }
        Optimum optimum = expanded(network, small, exact_optimum(small.network, std::move(guess)));
        bool is_optimal = true;
        for (int k = 0; k < network.sink(); ++k) {
            if (optimum.multipliers[k].sign() < 0) {
                assert(!is_active[k]);
                is_active[k] = true;
                is_optimal = false;
            }
        }
        if (is_optimal) {
            return optimum;
        }
    }
    return optimum_of_whole(network);
}

} // namespace unitshop::detail::active_set
