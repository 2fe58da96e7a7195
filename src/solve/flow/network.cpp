// Minimum-cost flow with convex arcs, by capacity scaling.
//
// An arc's *tension* is the potential of its head less that of its tail. A flow is optimal when every tension lies
// between the slope just below the arc's flow and the slope just above it.
//
// A phase moves flow in steps of one size, priced at the slope in their middle. It first steps every arc to suit its
// tension, which unbalances the nodes, and then restores the balance along shortest paths. Each search starts from all
// nodes with an excess, or in turn from all with a deficit, and serves many paths of its forest at once. Halving the
// step puts each arc off by at most one step, so a phase needs no more searches than there are arcs.

#include "solve/flow/network.hpp"

#include "solve/flow/integers.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace unitshop::detail::flow {
namespace {

/// A binary heap of nodes by their distance, which is kept outside so that long integers are never moved.
template <class Number> class NodeHeap {
public:
    explicit NodeHeap(const std::vector<Number>& distances) : distances_(&distances), slots_(distances.size(), -1) {}

    [[nodiscard]] bool empty() const { return nodes_.empty(); }
    void clear() {
        for (const int node : nodes_) {
            slots_[node] = -1;
        }
        nodes_.clear();
    }
    /// Adds `node`, or moves it up after its distance has fallen.
    void lift(int node) {
        if (slots_[node] < 0) {
            slots_[node] = static_cast<int>(nodes_.size());
            nodes_.push_back(node);
        }
        int slot = slots_[node];
        for (; slot > 0 && is_nearer(node, nodes_[(slot - 1) / 2]); slot = (slot - 1) / 2) {
            put(nodes_[(slot - 1) / 2], slot);
        }
        put(node, slot);
    }
    int pop() {
        const int nearest = nodes_.front();
        const int node = nodes_.back();
        nodes_.pop_back();
        const int size = static_cast<int>(nodes_.size());
        int slot = 0;
        for (int child = 1; child < size; slot = child, child = (2 * child) + 1) {
            child += static_cast<int>(child + 1 < size && is_nearer(nodes_[child + 1], nodes_[child]));
            if (!is_nearer(nodes_[child], node)) {
                break;
            }
            put(nodes_[child], slot);
        }
        if (size > 0) {
            put(node, slot);
        }
        slots_[nearest] = -1;
        return nearest;
    }

private:
    [[nodiscard]] bool is_nearer(int a, int b) const { return (*distances_)[a] < (*distances_)[b]; }
    void put(int node, int slot) {
        nodes_[slot] = node;
        slots_[node] = slot;
    }

    const std::vector<Number>* distances_;
    std::vector<int> slots_;
    std::vector<int> nodes_;
};

/// Arc a has two *moves*: 2a raises its flow by a step and leads to its head, and 2a + 1 lowers it and leads back.
template <class Number> class Scaling {
public:
    Scaling(Network<Number>& network, const Slopes<Number>& slopes, Meter& meter)
        : arcs_(network.arcs), potentials_(network.potentials), slopes_(slopes), meter_(meter),
          starts_(potentials_.size() + 1), exits_(2 * arcs_.size()), costs_(exits_.size()), is_open_(exits_.size()),
          excess_(potentials_.size()), distances_(potentials_.size()), states_(potentials_.size()),
          parents_(potentials_.size()), wanted_(potentials_.size()) {
        for (const Arc& arc : arcs_) {
            ++starts_[arc.tail];
            ++starts_[arc.head];
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        for (int a = 0; a < std::ssize(arcs_); ++a) {
            exits_[--starts_[arcs_[a].tail]] = {.move = 2 * a, .to = arcs_[a].head};
            exits_[--starts_[arcs_[a].head]] = {.move = (2 * a) + 1, .to = arcs_[a].tail};
        }
    }

    void run() {
        const int div = 8;
        [[maybe_unused]] long searches = 0;
        [[maybe_unused]] std::int64_t first = 0;
        // Start with the smallest step at which the arcs are few steps off.
        for (step_ = 1; !settle_arcs(std::max<std::int64_t>(std::ssize(arcs_) / div, 8)); step_ *= 2) {
        }
        first = step_;
        while (true) {
            for (int direction = 1; std::ranges::any_of(excess_, std::identity{}); direction = -direction) {
                search(direction);
                serve(direction);
                ++searches;
            }
            if (step_ == 1) {
                break;
            }
            step_ /= 2;
            settle_arcs(std::numeric_limits<std::int64_t>::max());
        }
    }

private:
    long total_ = 0, evals_ = 0;
    int mode_ = 0;
    int frac_ = 100;
    struct Exit {
        int move;
        int to;
    };
    enum class State : char { unseen, seen, settled };

    /// How many steps `move` can take at its present cost.
    [[nodiscard]] std::int64_t room(int move) const {
        const Arc& arc = arcs_[move / 2];
        const std::int64_t steps = (move % 2 == 0 ? arc.high - arc.flow : arc.flow - arc.low) / step_;
        return arc.chain.count == 0 ? steps : std::min<std::int64_t>(steps, 1);
    }

    void price(int move) {
        const Arc& arc = arcs_[move / 2];
        is_open_[move] = room(move) > 0;
        if (is_open_[move] && arc.chain.count > 0) {
            const auto middle = static_cast<int>(arc.flow + (step_ / 2));
            costs_[move] = move % 2 == 0 ? slopes_.sum(arc.chain, middle)
                                         : -slopes_.sum(arc.chain, middle - static_cast<int>(step_));
            meter_.charge(arc.chain.count);
            evals_ += arc.chain.count;
        }
    }

    void shift(int move, std::int64_t steps) {
        Arc& arc = arcs_[move / 2];
        const std::int64_t rise = move % 2 == 0 ? steps : -steps;
        arc.flow += rise * step_;
        excess_[arc.tail] -= rise;
        excess_[arc.head] += rise;
        costs_[move ^ 1] = -costs_[move];
        is_open_[move ^ 1] = true;
        price(move);
    }

    /// Steps every arc to suit its tension. If that takes more than `limit` steps, it changes nothing and returns
    /// false.
    bool settle_arcs(std::int64_t limit) {
        std::vector<int> taken;
        Number tension = 0;
        for (int move = 0; move < std::ssize(costs_); ++move) {
            const Arc& arc = arcs_[move / 2];
            tension = move % 2 == 0 ? potentials_[arc.head] - potentials_[arc.tail]
                                    : potentials_[arc.tail] - potentials_[arc.head];
            for (price(move); is_open_[move] && costs_[move] < tension; shift(move, 1)) {
                if (std::ssize(taken) == limit) {
                    for (const int undone : taken) {
                        arcs_[undone / 2].flow += undone % 2 == 0 ? -step_ : step_;
                    }
                    std::ranges::fill(excess_, 0);
                    return false;
                }
                taken.push_back(move);
            }
        }
        return true;
    }

    /// Dijkstra's method, from the excesses along the moves (`direction` 1) or from the deficits against them (−1).
    /// It then changes the potentials so that the moves of its forest cost exactly their tension.
    void search(int direction) {
        std::int64_t goals = 0;
        settled_.clear();
        for (int node = 0; node < std::ssize(excess_); ++node) {
            states_[node] = State::unseen;
            goals += static_cast<int>(excess_[node] * direction < 0);
            if (excess_[node] * direction > 0) {
                distances_[node] = 0;
                parents_[node] = {.move = -1, .to = node};
                settle(node);
            }
        }
        goals = std::max<std::int64_t>(1, goals * frac_ / 100);
        for (std::size_t next = 0; goals > 0; ++next) {
            if (next == settled_.size()) {
                settle(nearest_seen());
            }
            const int node = settled_[next];
            goals -= static_cast<int>(excess_[node] * direction < 0);
            scan(node, direction);
        }
        heap_.clear();
        meter_.charge(states_.size());
        total_ += settled_.size();

        // Node 0 keeps its potential, so that the others do not drift.
        const Number& radius = distances_[settled_.back()];
        const auto distance = [&](int node) -> const Number& {
            return states_[node] == State::settled ? distances_[node] : radius;
        };
        for (int node = 1; node < std::ssize(potentials_); ++node) {
            scratch_ = direction > 0 ? distance(node) - distance(0) : distance(0) - distance(node);
            potentials_[node] += scratch_;
            guard(potentials_[node]);
        }
    }

    void settle(int node) {
        states_[node] = State::settled;
        settled_.push_back(node);
    }

    /// There is one, since the steps that unbalanced the nodes can be taken back.
    int nearest_seen() {
        int node = heap_.pop();
        while (states_[node] == State::settled) {
            node = heap_.pop();
        }
        return node;
    }

    void scan(int node, int direction) {
        for (int k = starts_[node]; k < starts_[node + 1]; ++k) {
            const int to = exits_[k].to;
            const int move = direction > 0 ? exits_[k].move : exits_[k].move ^ 1;
            if (states_[to] == State::settled || !is_open_[move]) {
                continue;
            }
            scratch_ = direction > 0 ? potentials_[node] - potentials_[to] : potentials_[to] - potentials_[node];
            scratch_ += costs_[move];
            const bool is_tight = scratch_ == 0;
            scratch_ += distances_[node];
            if (states_[to] == State::unseen || scratch_ < distances_[to]) {
                std::swap(distances_[to], scratch_);
                parents_[to] = {.move = move, .to = node};
                if (!is_tight || states_[to] == State::seen) {
                    states_[to] = State::seen;
                    heap_.lift(to);
                } else {
                    settle(to);
                }
            }
        }
    }

    /// Sends as much as the forest can carry between its roots and the nodes that are out of balance the other way.
    void serve(int direction) {
        if (mode_ == 1) {
            for (auto node = settled_.rbegin(); node != settled_.rend(); ++node) {
                const auto [move, parent] = parents_[*node];
                if (move >= 0 && excess_[*node] * direction < 0) {
                    shift(move, std::min(room(move), -excess_[*node] * direction));
                }
            }
            return;
        }
        for (const int node : settled_) {
            wanted_[node] = std::max<std::int64_t>(-excess_[node] * direction, 0);
        }
        for (auto node = settled_.rbegin(); node != settled_.rend(); ++node) {
            if (const auto [move, parent] = parents_[*node]; move >= 0 && wanted_[*node] > 0) {
                wanted_[*node] = std::min(wanted_[*node], room(move));
                wanted_[parent] += wanted_[*node];
            }
        }
        for (const int node : settled_) {
            if (const auto [move, parent] = parents_[node]; move >= 0) {
                if (const std::int64_t steps = mode_ == 2 && arcs_[move / 2].chain.count == 0
                                                   ? wanted_[node]
                                                   : std::min(wanted_[node], excess_[parent] * direction);
                    steps > 0) {
                    shift(move, steps);
                }
            }
        }
    }

    std::vector<Arc>& arcs_;
    std::vector<Number>& potentials_;
    const Slopes<Number>& slopes_;
    Meter& meter_;
    std::int64_t step_ = 1;

    std::vector<int> starts_; ///< Where each node's moves begin in exits_.
    std::vector<Exit> exits_;
    std::vector<Number> costs_; ///< By move, for one unit of flow.
    std::vector<char> is_open_;
    std::vector<std::int64_t> excess_; ///< By node, in steps.

    std::vector<Number> distances_;
    std::vector<State> states_;
    std::vector<Exit> parents_;
    std::vector<std::int64_t> wanted_;
    std::vector<int> settled_;
    NodeHeap<Number> heap_{distances_};
    Number scratch_ = 0;
};

} // namespace

template <class Number> void minimise(Network<Number>& network, const Slopes<Number>& slopes, Meter& meter) {
    Scaling<Number>(network, slopes, meter).run();
}

template void minimise(Network<Word>&, const Slopes<Word>&, Meter&);
template void minimise(Network<Wide>&, const Slopes<Wide>&, Meter&);
template void minimise(Network<Big>&, const Slopes<Big>&, Meter&);

} // namespace unitshop::detail::flow
