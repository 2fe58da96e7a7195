// The flow over all windows, found from flows over a few.
//
// Few windows are slack at an optimum, and between tight windows the places i and i + m share their offset. So only
// the *active* windows get a slack arc, and every chain of places between them becomes one arc. Once that small
// network is optimal, each chain's tension is spread over its places. If no window then has a negative multiplier, the
// flow is optimal in the whole network. Otherwise the worst windows become active, and the next round starts from here.
//
// There are at most tuning::max_rounds rounds, and the small network has at most 2n arcs. With the bound of network.cpp
// that makes O(n² log n log m) operations, counting one slope as one.

#include "solve/flow/active_windows.hpp"

#include "solve/flow/integers.hpp"
#include "solve/flow/tuning.hpp"

#include <cassert>
#include <limits>
#include <utility>

namespace unitshop::detail::flow {
namespace {

template <class Number> class Rounds {
public:
    Rounds(Flow<Number>& flow, const Slopes<Number>& slopes, Meter& meter)
        : flow_(flow), shape_(flow.shape), potentials_(flow.potentials), slopes_(slopes), meter_(meter),
          index_(potentials_.size()) {}

    /// The small network: the active windows, the nodes beside them, and the chains between those nodes.
    Network<Number> contract() {
        const int n = shape_.n;
        const int m = shape_.m;
        Network<Number> network{.potentials = {potentials_[m]}};
        nodes_.assign(1, m);
        flow_.for_each_slack([&](int node, std::int64_t slack) {
            if (!flow_.is_active[node] && !flow_.is_active[node + 1]) { // Window n is active, so this stays in range.
                return;
            }
            const int index = index_[node] = static_cast<int>(nodes_.size());
            nodes_.push_back(node);
            if (flow_.is_active[node]) {
                // A window that has just become active may have a negative multiplier, which `minimise` does not take.
                // Raising the potential moves the fault to the places' arcs, where its first phase finds it.
                potentials_[node] = std::max(potentials_[node], potentials_[node - 1]);
                network.arcs.push_back({.tail = index, .head = index - 1, .high = unbounded, .flow = slack});
            }
            guard(potentials_[node]);
            network.potentials.push_back(potentials_[node]);
        });
        // A chain begins at each node that is kept. Going backwards, it ends m places before the next one began.
        std::vector<int> last(m);
        for (int place = n - m + 1; place <= n; ++place) {
            last[place % m] = place;
        }
        const auto add_chain = [&](int first) {
            const int end = std::exchange(last[first % m], first - m);
            if (first < flow_.first_free || first > flow_.last_free) {
                return;
            }
            assert(flow_.offsets[end] == flow_.offsets[first]);
            network.arcs.push_back({.tail = index_[shape_.tail(first)],
                                    .head = index_[shape_.head(end)],
                                    .chain = {.first = first, .count = ((end - first) / m) + 1},
                                    .low = shape_.low(first),
                                    .high = shape_.high(),
                                    .flow = flow_.offsets[first]});
        };
        std::for_each(nodes_.rbegin() + 1, nodes_.rend(), [&](int node) { add_chain(node + 1); });
        for (int place = m; place > 1; --place) {
            add_chain(place);
        }
        return network;
    }

    /// Takes the flows and potentials of `network` back to all places and nodes.
    void expand(Network<Number> network) {
        for (std::size_t k = 0; k < nodes_.size(); ++k) {
            potentials_[nodes_[k]] = std::move(network.potentials[k]);
        }
        for (const Arc& arc : network.arcs) {
            for (int k = 0; k < arc.chain.count; ++k) {
                flow_.offsets[arc.chain.first + (k * shape_.m)] = static_cast<int>(arc.flow);
            }
            if (arc.chain.count > 1) {
                spread(arc.chain, static_cast<int>(arc.flow));
                meter_.charge(arc.chain.count);
            }
        }
    }

    /// Activates the worst window of each negative streak, or returns false if there is none. That alone can creep
    /// along a streak round by round, so a late round adds its middle, or the whole streak if negative windows are few.
    bool activate(bool is_late) {
        const auto is_negative = [&](int window) { return potentials_[window] < potentials_[window - 1]; };
        const auto streaks = negative_streaks(shape_.m + 1, shape_.n, shape_.m, is_negative,
                                              [&](int window) { return flow_.is_active[window]; });
        const auto negative = static_cast<std::size_t>(std::ranges::distance(streaks | std::views::join));
        const bool takes_all = is_late && tuning::few_negative * negative <= nodes_.size();
        for (const std::vector<int>& streak : streaks) {
            const int worst = std::ranges::min(streak, {}, [&](int window) { return flow_.multiplier(window); });
            for (const int window : streak) {
                if (window == worst || takes_all || (is_late && window == streak[streak.size() / 2])) {
                    activate_around(window);
                }
            }
        }
        return negative > 0;
    }

private:
    static constexpr std::int64_t unbounded = std::numeric_limits<std::int64_t>::max() / 2;

    /// Mending a negative multiplier draws its two potentials together. Neighbouring potentials that lie between the
    /// two would then be out of order in turn, so their windows are activated as well.
    void activate_around(int window) {
        const auto [n, m] = shape_;
        int first = window;
        int last = window;
        while (first > std::max(m + 1, window - m) && potentials_[first - 2] >= potentials_[window]) {
            --first;
        }
        while (last < std::min(n, window + m) && potentials_[last + 1] <= potentials_[window - 1]) {
            ++last;
        }
        std::fill(flow_.is_active.begin() + first, flow_.is_active.begin() + last + 1, true);
        meter_.charge(last + 1 - first);
    }

    /// Sets the potentials inside a chain, so that each place's tension lies equally far between its two slopes. With
    /// the slopes 10 … 14 and 3 … 5, a chain's tension of 16 is half way, and its places get 12 and 4.
    void spread(Chain chain, int offset) {
        scratch_.resize(std::max<std::size_t>(scratch_.size(), 2L * chain.count));
        const std::span<Number> lows = std::span(scratch_).first(chain.count);
        const std::span<Number> widths = std::span(scratch_).last(chain.count);
        slopes_.list(chain.first, offset - 1, lows);
        slopes_.list(chain.first, offset, widths);
        int node = shape_.tail(chain.first);
        Number rest = potentials_[shape_.head(chain.first + ((chain.count - 1) * shape_.m))] - potentials_[node];
        Number width = 0;
        for (int k = 0; k < chain.count; ++k) {
            widths[k] -= lows[k];
            width += widths[k];
            rest -= lows[k];
        }
        if (rest < 0 || rest > width) {
            widen(lows, widths, rest, width);
        }
        // `rest` is still to be given out, and `width` is the room for it in the places to come. Each place takes what
        // the later ones' share leaves, so errors of rounding do not add up.
        const Share<Number> share(rest, width == 0 ? Number(1) : width);
        Number given = 0;
        for (int k = 0; k + 1 < chain.count; ++k, node += shape_.m) {
            width -= widths[k];
            share.of(width, given);
            given = rest - given;
            if (given < 0) {
                given = 0;
            } else if (given > widths[k]) {
                given = widths[k];
            }
            rest -= given;
            given += lows[k];
            potentials_[node + shape_.m] = potentials_[node] + given;
        }
    }

    /// At a bound of its offset a chain's tension may lie beyond the slopes. Stretches their intervals to reach it.
    static void widen(std::span<Number> lows, std::span<Number> widths, Number& rest, Number& width) {
        if (width == 0) {
            std::ranges::fill(widths, 1);
            width = std::ssize(widths);
        }
        const bool is_below = rest < 0;
        const Number factor = ((is_below ? Number(-rest) : rest) / width) + 1;
        for (std::size_t k = 0; k < lows.size(); ++k) {
            widths[k] *= factor;
            if (is_below) {
                lows[k] -= widths[k];
            }
        }
        width *= factor;
        if (is_below) {
            rest += width;
        }
    }

    Flow<Number>& flow_;
    Shape shape_;
    std::vector<Number>& potentials_;
    const Slopes<Number>& slopes_;
    Meter& meter_;
    std::vector<int> nodes_; ///< The nodes of the small network.
    std::vector<int> index_; ///< Their positions there.
    std::vector<Number> scratch_;
};

} // namespace

template <class Number> void optimise(Flow<Number>& flow, const Slopes<Number>& slopes, Meter& meter) {
    Rounds<Number> rounds(flow, slopes, meter);
    int round = 0;
    do {
        ++round;
        // Once one window in `share` is active, activating the rest costs less than further rounds.
        const int share = 2 + std::max(round - tuning::patient_rounds, 0);
        if (round == tuning::max_rounds || share * std::ranges::count(flow.is_active, 1) > flow.shape.n) {
            std::fill(flow.is_active.begin() + flow.shape.m + 1, flow.is_active.end(), true);
        }
        Network<Number> network = rounds.contract();
        minimise(network, slopes, meter);
        rounds.expand(std::move(network));
    } while (rounds.activate(round > tuning::early_rounds));
}

template void optimise(Flow<Word>&, const Slopes<Word>&, Meter&);
template void optimise(Flow<Wide>&, const Slopes<Wide>&, Meter&);
template void optimise(Flow<Long>&, const Slopes<Long>&, Meter&);
template void optimise(Flow<Big>&, const Slopes<Big>&, Meter&);

} // namespace unitshop::detail::flow
