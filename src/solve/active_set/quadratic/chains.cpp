// The optimum of the whole network, found from networks in which only some windows may be slack.
//
// Between tight windows the places i and i + m share their offset, so a chain of them acts as one arc with the sum of
// their slopes. The small network's optimum is that of the whole if no window gets a negative multiplier when each
// chain's tension is spread over its places. Otherwise the worst windows are opened, and the next round begins.
// The rounds look at guesses until one seems right, and only that is made exact.

#include "solve/active_set/quadratic/chains.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <type_traits>

namespace unitshop::detail::continuous {
namespace {

constexpr int max_rounds = 40;

/// Whether `node` only passes the flow of one strictly convex arc on to another of the same capacity.
bool is_link(const QuadraticNetwork& network, int node) {
    const std::vector<int>& arcs = network.incident[node]; // The two slacks come first.
    return network.supplies[node] == 0 && arcs.size() == 4 &&
           network.capacities[arcs[2]] == network.capacities[arcs[3]] &&
           std::ranges::all_of(std::span(arcs).subspan(2), [&](int arc) {
               const Slopes& slopes = network.slopes[arc];
               const double size = slopes.last.to_double(); // The rounds look at doubles.
               return !slopes.is_linear() && size > 1e-250 && size < 1e250;
           });
}

/// The windows that are open from the start: the m at each end, and one beside every node that no chain can pass.
std::vector<bool> first_open_windows(const QuadraticNetwork& network) {
    std::vector<bool> open(network.sink());
    for (int node = 0; node < network.sink(); ++node) {
        open[node] = node < network.machines || node >= network.sink() - network.machines || !is_link(network, node);
    }
    return open;
}

/// The network of the open windows and the chains between them. The block vector is always a flow in it.
struct Contraction {
    Contraction(const QuadraticNetwork& whole, const std::vector<bool>& open) : chain_of(whole.arcs.size(), -1) {
        std::vector<int> kept(whole.supplies.size(), -1);
        for (int node = 0; node <= whole.sink(); ++node) {
            if (node == whole.sink() || open[node] || open[node - 1]) {
                kept[node] = static_cast<int>(network.supplies.size());
                network.supplies.push_back(whole.supplies[node]);
            }
        }
        std::vector<int> arriving(kept.size()); // By node: the last chain to reach it.
        for (int arc = 0; arc < whole.arc_count(); ++arc) {
            if (arc < whole.first_offset_arc() && !open[arc]) {
                continue;
            }
            const auto [tail, head] = whole.arcs[arc];
            const int chain = chain_of[arc] = arriving[head] = kept[tail] < 0 ? arriving[tail] : network.arc_count();
            if (kept[tail] < 0) {
                network.arcs[chain].head = kept[head];
                network.slopes[chain].first += whole.slopes[arc].first;
                network.slopes[chain].last += whole.slopes[arc].last;
            } else {
                network.arcs.push_back({.tail = kept[tail], .head = kept[head]});
                network.capacities.push_back(whole.capacities[arc]);
                network.places.push_back(whole.places[arc]);
                network.slopes.push_back(whole.slopes[arc]);
            }
        }
        network.machines = whole.machines;
        network.slack_count = static_cast<int>(std::ranges::count(open, true));
        network.complete();
    }

    QuadraticNetwork network;
    std::vector<int> chain_of; ///< By arc of the whole; −1 for a closed window.
};

/// The distance between an arc's slopes, or 1 if there is none.
Rational width_of(const Slopes& slopes) {
    return slopes.is_linear() ? 1 : slopes.last - slopes.first;
}

/// By arc: how many widths its tension lies above its first slope. The places of a chain all get the chain's level.
/// Tensions and levels are both multiplied by `scale`.
std::vector<Rational> levels_of(const QuadraticNetwork& network, std::vector<Rational> tensions,
                                const Rational& scale) {
    for (int arc = 0; arc < network.arc_count(); ++arc) {
        tensions[arc] = (tensions[arc] - (network.slopes[arc].first * scale)) / width_of(network.slopes[arc]);
    }
    return tensions;
}

/// By node but the sink: `tension(slopes, chain)` for the last arc that leaves it.
template <class Tension> auto by_node(const QuadraticNetwork& whole, const Contraction& small, Tension tension) {
    std::vector<std::invoke_result_t<Tension, Slopes, int>> result(whole.sink());
    for (int arc = whole.first_offset_arc(); arc < whole.arc_count(); ++arc) {
        result[whole.arcs[arc].tail] = tension(whole.slopes[arc], small.chain_of[arc]);
    }
    return result;
}

/// Turns such tensions into the windows' multipliers: two neighbours differ by one window at each end.
template <class Number> std::vector<Number> multipliers_of(std::vector<Number> values, std::size_t machines) {
    for (std::size_t k = 0; k + 1 < values.size(); ++k) {
        values[k] -= values[k + 1];
    }
    for (std::size_t k = values.size(); k-- > machines;) {
        values[k - machines] += values[k];
    }
    return values;
}

/// Opens `window`, and on each side as many neighbours as it takes to make up for its negative multiplier.
void open_around(int window, std::span<const double> multipliers, int machines, std::vector<bool>& open) {
    for (const int step : {-1, 1}) {
        double sum = 0;
        for (int next = window; sum <= 0 && std::abs(next - window) < machines; next += step) {
            open[next] = true;
            sum += multipliers[next];
        }
    }
}

/// Opens the worst window of each run μ, μ + m, … whose guessed multipliers are negative. False if there is none.
bool open_worst_windows(const QuadraticNetwork& whole, const Contraction& small, const Guess& guess,
                        std::vector<bool>& open) {
    constexpr double noise = 1e-8;
    std::vector<double> levels;
    for (const Rational& level : levels_of(small.network, small.network.tensions(guess.potentials), 1)) {
        levels.push_back(level.to_double());
    }
    const std::vector<double> tensions = by_node(whole, small, [&](const Slopes& slopes, int chain) {
        return slopes.first.to_double() + (levels[chain] * width_of(slopes).to_double());
    });
    const std::vector<double> multipliers = multipliers_of(tensions, whole.machines);
    std::vector<int> chosen;
    for (int first = 0; first < whole.machines; ++first) {
        int worst = -1;
        // The last window of each residue is open, and ends its last run.
        for (int window = first; window < whole.sink(); window += whole.machines) {
            if (!open[window] && multipliers[window] < -noise * std::abs(tensions[window])) {
                worst = worst < 0 || multipliers[window] < multipliers[worst] ? window : worst;
            } else if (worst >= 0) {
                chosen.push_back(std::exchange(worst, -1));
            }
        }
    }
    for (const int window : chosen) {
        open_around(window, multipliers, whole.machines, open);
    }
    return !chosen.empty();
}

/// Opens every window whose multiplier is negative. False if there is none.
bool open_negative_windows(std::span<const Rational> multipliers, std::vector<bool>& open) {
    bool opened = false;
    for (std::size_t window = 0; window < open.size(); ++window) {
        if (multipliers[window].sign() < 0) {
            open[window] = opened = true;
        }
    }
    return opened;
}

Optimum expanded(const QuadraticNetwork& whole, const Contraction& small, const Flow& flow) {
    const std::vector<Rational> amounts = flow.true_amounts();
    std::vector<Rational> times = whole.times(std::vector<Rational>(whole.arcs.size()));
    for (int arc = whole.first_offset_arc(); arc < whole.arc_count(); ++arc) {
        times[whole.places[arc] - 1] += amounts[small.chain_of[arc]];
    }
    const std::vector<Rational> levels = levels_of(small.network, flow.tensions, flow.scale);
    const auto scaled_tension = [&](const Slopes& slopes, int chain) {
        return (slopes.first * flow.scale) + (levels[chain] * width_of(slopes));
    };
    return {.times = std::move(times),
            .multipliers = divided(multipliers_of(by_node(whole, small, scaled_tension), whole.machines), flow.scale)};
}

std::optional<Optimum> optimum_of_whole(const QuadraticNetwork& network, Pace& pace) {
    std::optional<Guess> guess = guess_optimum(network, pace);
    const std::optional<Flow> flow = guess ? exact_optimum(network, std::move(*guess), pace) : std::nullopt;
    if (!flow) {
        return std::nullopt;
    }
    std::vector<Rational> multipliers(network.first_offset_arc());
    std::transform(flow->tensions.begin(), flow->tensions.begin() + network.first_offset_arc(), multipliers.begin(),
                   std::negate{});
    return Optimum{.times = network.times(flow->true_amounts()),
                   .multipliers = divided(std::move(multipliers), flow->scale)};
}

} // namespace

std::optional<Optimum> optimum_by_chains(const QuadraticNetwork& network, Pace& pace) {
    std::vector<bool> open = first_open_windows(network);
    // The rounds together may take about as much work as the whole network.
    std::int64_t allowance = network.sink();
    for (int round = 0; round < max_rounds; ++round) {
        allowance -= 2 * std::ranges::count(open, true);
        if (allowance < 0 || pace.expired_after(network)) {
            break;
        }
        const Contraction small(network, open);
        std::optional<Guess> guess = guess_optimum(small.network, pace);
        if (guess && open_worst_windows(network, small, *guess, open)) {
            continue;
        }
        const std::optional<Flow> flow = guess ? exact_optimum(small.network, std::move(*guess), pace) : std::nullopt;
        if (!flow) {
            return std::nullopt;
        }
        if (Optimum optimum = expanded(network, small, *flow); !open_negative_windows(optimum.multipliers, open)) {
            return optimum;
        }
    }
    return optimum_of_whole(network, pace);
}

} // namespace unitshop::detail::continuous
