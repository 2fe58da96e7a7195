// The flow over all windows, found from flows over a few.
//
// Few windows are slack at an optimum, and between tight windows the places i and i + m share their offset. So only
// the *active* windows get a slack arc, and every chain of places between them becomes one arc. Once that small
// network is optimal, each chain's tension is spread over its places. If no window then has a negative multiplier, the
// flow is optimal in the whole network. Otherwise the worst windows become active, and the next round starts from here.

#include "solve/flow/active_windows.hpp"

#include "solve/flow/integers.hpp"

#include <limits>
#include <utility>

namespace unitshop::detail::flow {
namespace {

/// Most instances need no more rounds than this.
constexpr int early_rounds = 2;
/// After this many rounds every window becomes active, which bounds the worst case.
constexpr int max_rounds = 64;

template <class Number> class Rounds {
public:
    Rounds(Flow<Number>& flow, const Slopes<Number>& slopes)
        : flow_(flow), shape_(flow.shape), offsets_(flow.offsets), potentials_(flow.potentials),
          is_active_(flow.is_active), slopes_(slopes), index_(offsets_.size()) {}

    /// The network of the active windows.
    Network<Number> contract() {
        const auto [n, m] = shape_;
        Network<Number> network;
        nodes_.clear();
        std::int64_t slack = flow_.first_slack();
        for (int node = m; node <= n; ++node) {
            slack += node > m ? offsets_[node] - offsets_[node - m] : 0;
            if (!is_kept(node)) {
                continue;
            }
            const int index = index_[node] = static_cast<int>(nodes_.size());
            nodes_.push_back(node);
            if (is_active_[node]) {
                potentials_[node] = std::max(potentials_[node], potentials_[node - 1]);
                network.arcs.push_back({.tail = index, .head = index - 1, .high = unbounded, .flow = slack});
            }
            guard(potentials_[node]);
            network.potentials.push_back(potentials_[node]);
        }
        // Going backwards, a chain ends where the one after it began.
        std::vector<int> last(m);
        for (int place = n - m + 1; place <= n; ++place) {
            last[place % m] = place;
        }
        const auto add_chain = [&](int first) {
            const int end = std::exchange(last[first % m], first - m);
            if (first < flow_.first_free || first > flow_.last_free) {
                return;
            }
            network.arcs.push_back({.tail = index_[shape_.tail(first)],
                                    .head = index_[shape_.head(end)],
                                    .chain = {.first = first, .count = ((end - first) / m) + 1},
                                    .low = shape_.low(first),
                                    .high = shape_.high(),
                                    .flow = offsets_[first]});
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
                offsets_[arc.chain.first + (k * shape_.m)] = static_cast<int>(arc.flow);
            }
            if (arc.chain.count > 1) {
                spread(arc.chain, static_cast<int>(arc.flow));
            }
        }
    }

    /// Activates the worst window of each stretch with negative multipliers, or returns false if there is none. That
    /// alone can creep along a stretch, so a late round adds its middle, or all of these windows if they are few.
    bool activate(bool is_late) {
        const auto [n, m] = shape_;
        std::vector<std::vector<int>> stretches(m); // Of such windows μ, μ + m, … since the last active one.
        std::vector<int> negative;
        std::vector<int> chosen;
        const auto close = [&](std::vector<int>& stretch) {
            if (!stretch.empty()) {
                chosen.push_back(worst_of(stretch));
                if (is_late) {
                    chosen.push_back(stretch[stretch.size() / 2]);
                }
                stretch.clear();
            }
        };
        for (int window = m + 1; window <= n; ++window) {
            if (is_active_[window]) {
                close(stretches[window % m]);
            } else if (potentials_[window] < potentials_[window - 1]) {
                stretches[window % m].push_back(window);
                negative.push_back(window);
            }
        }
        std::ranges::for_each(stretches, close);
        const bool are_few = 4 * negative.size() <= nodes_.size();
        for (const int window : is_late&& are_few ? negative : chosen) {
            activate_around(window);
        }
        return !negative.empty();
    }

private:
    static constexpr std::int64_t unbounded = std::numeric_limits<std::int64_t>::max() / 2;

    [[nodiscard]] bool is_kept(int node) const { return node == shape_.n || is_active_[node] || is_active_[node + 1]; }

    [[nodiscard]] int worst_of(std::span<const int> windows) const {
        return *std::ranges::min_element(
            windows, {}, [&](int window) -> Number { return potentials_[window] - potentials_[window - 1]; });
    }

    /// Mending `window` draws its two potentials together, past those of its neighbours that lie between them.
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
        std::fill(is_active_.begin() + first, is_active_.begin() + last + 1, true);
    }

    /// Sets the potentials inside a chain, so that each place's tension lies equally far between its two slopes.
    void spread(Chain chain, int offset) {
        if (std::ssize(lows_) < chain.count) {
            lows_.resize(chain.count);
            widths_.resize(chain.count);
        }
        const std::span<Number> lows(lows_.data(), chain.count);
        const std::span<Number> widths(widths_.data(), chain.count);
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
        // `rest` is still to be given out, and `width` is the room for it in the places to come.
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

    const Flow<Number>& flow_;
    Shape shape_;
    std::vector<int>& offsets_;
    std::vector<Number>& potentials_;
    std::vector<char>& is_active_;
    const Slopes<Number>& slopes_;

    std::vector<int> nodes_; ///< The nodes of the small network.
    std::vector<int> index_; ///< Their positions there.
    std::vector<Number> lows_;
    std::vector<Number> widths_;
};

} // namespace

template <class Number> Flow<Number> block_flow(Shape shape) {
    const auto [n, m] = shape;
    Flow<Number> flow{.shape = shape,
                      .offsets = std::vector<int>(n + 1),
                      .potentials = std::vector<Number>(n + 1),
                      .is_active = std::vector<char>(n + 1)};
    for (int place = 1; place <= n; ++place) {
        flow.offsets[place] = m - 1 - ((place - 1) % m);
        flow.is_active[place] = shape.is_at_end(place);
    }
    return flow;
}

template <class Number> void optimise(Flow<Number>& flow, const Slopes<Number>& slopes, Meter& meter) {
    Rounds<Number> rounds(flow, slopes);
    int round = 0;
    do {
        ++round;
        // Once many windows are active, the rest cost less than further rounds. In late rounds, fewer count as many.
        const int share = std::max(round - 3, 2);
        if (round == max_rounds || share * std::ranges::count(flow.is_active, 1) > flow.shape.n) {
            std::fill(flow.is_active.begin() + flow.shape.m + 1, flow.is_active.end(), true);
        }
        Network<Number> network = rounds.contract();
        minimise(network, slopes, meter);
        rounds.expand(std::move(network));
    } while (rounds.activate(round > early_rounds));
}

template Flow<Word> block_flow(Shape);
template Flow<Wide> block_flow(Shape);
template Flow<Big> block_flow(Shape);
template void optimise(Flow<Word>&, const Slopes<Word>&, Meter&);
template void optimise(Flow<Wide>&, const Slopes<Wide>&, Meter&);
template void optimise(Flow<Big>&, const Slopes<Big>&, Meter&);

} // namespace unitshop::detail::flow
