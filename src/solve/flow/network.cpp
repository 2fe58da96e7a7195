// Minimum-cost flow with convex arcs, by capacity scaling.
//
// A phase changes flow in steps of one size. It first steps every arc to suit its tension, which leaves nodes with
// excesses and deficits, and then restores the balance along shortest paths. The next phase halves the step. By
// convexity that puts each arc off by at most one step, so no phase has much to do.
//
// With many machines the groups of residual.hpp are large, and many parallel arcs join them. A forest of shortest paths
// holds only one of those, so a group that lacks 50 steps would need 50 runs. A run *in bulk* avoids that: it takes
// such an arc at once, and goes on as if it had not reached the group. Only the last step enters the forest.
//
// The worst case, for A arcs: there are O(log m) phases, and each starts with a total excess of at most A steps. A
// plain run lowers that total. A run in bulk can double it, so those are allowed only among a phase's first A runs, and
// only while the total is at most A. So a phase has at most 3A runs. Each takes O(A log A) for its heap, and O(n) to
// price chains.

#include "solve/flow/network.hpp"

#include "solve/flow/integers.hpp"
#include "solve/flow/residual.hpp"

#include <cassert>
#include <limits>
#include <utility>

namespace unitshop::detail::flow {
namespace {

/// Dijkstra's method on reduced costs. With the direction 1 it runs from all excesses at once along the moves, and the
/// groups with a deficit are *needy*. With −1 it runs from the deficits against the moves, and those with an excess
/// are.
template <class Number> class ShortestPaths {
public:
    ShortestPaths(Residual<Number>& residual, std::vector<Number>& potentials)
        : residual_(residual), potentials_(potentials), needs_(potentials.size()), parents_(potentials.size()),
          reached_by_(potentials.size()), is_settled_(potentials.size()), is_spent_(residual.move_count()), labels_(1) {
    }

    /// Grows a forest of shortest paths until it holds every needy group, and sends flow along it. That lowers the
    /// total excess, but brings a group only one step along each arc of the forest. A run `in_bulk` also lets it draw
    /// on the parallel arcs, and can at worst double the total. Requires gathered groups, some of them needy.
    void run(int direction, bool in_bulk) {
        start(direction, in_bulk);
        for (std::size_t next = 0; next < settled_.size() || needy_groups_ > 0;) {
            if (next < settled_.size()) {
                scan(settled_[next++]);
            } else {
                advance();
            }
        }
        update_potentials();
        // Each node passes its need on to its parent, as far as the move between them has room.
        std::for_each(settled_.rbegin(), settled_.rend(), [&](int node) {
            if (parents_[node] != none && need_of(node) > 0) {
                residual_.take(parents_[node], need_of(node));
            }
        });
    }

private:
    static constexpr int none = -1;

    /// A way to the node `to`, which ends with `move`.
    struct Label {
        Number distance = 0;
        int move = none;
        int to = none;
    };

    [[nodiscard]] std::int64_t need_of(int node) const { return -residual_.excess(node) * direction_; }
    [[nodiscard]] const Number& distance(int node) const { return labels_[reached_by_[node]].distance; }
    [[nodiscard]] auto is_farther() const {
        return [this](int a, int b) { return labels_[a].distance > labels_[b].distance; };
    }

    void start(int direction, bool in_bulk) {
        direction_ = direction;
        needy_groups_ = 0;
        settled_.clear();
        heap_.clear();
        std::ranges::fill(needs_, 0);
        used_labels_ = 1;
        std::ranges::fill(reached_by_, none);
        std::ranges::fill(is_settled_, 0);
        std::ranges::fill(is_spent_, !in_bulk);
        for (int node = 0; node < residual_.node_count(); ++node) {
            if (need_of(node) > 0) {
                needs_[residual_.group(node)] = need_of(node);
                ++needy_groups_;
            } else if (need_of(node) < 0) {
                settle(node, none, 0);
            }
        }
    }

    void settle(int node, int move, int label) {
        reached_by_[node] = label;
        is_settled_[node] = 1;
        parents_[node] = move;
        settled_.push_back(node);
        needy_groups_ -= static_cast<int>(std::exchange(needs_[residual_.group(node)], 0) > 0);
    }

    void enqueue(int label) {
        heap_.push_back(label);
        std::ranges::push_heap(heap_, is_farther());
    }

    void scan(int node) {
        for (const auto [exit, to] : residual_.exits(node)) {
            const int move = direction_ > 0 ? exit : exit ^ 1;
            if (is_settled_[to] || !residual_.has_room(move)) {
                continue;
            }
            if (used_labels_ == std::ssize(labels_)) {
                labels_.emplace_back();
            }
            Label& label = labels_[used_labels_];
            Number& key = label.distance;
            key = direction_ > 0 ? potentials_[node] - potentials_[to] : potentials_[to] - potentials_[node];
            if (!residual_.is_free(move)) {
                key += residual_.cost(move);
            }
            assert(key >= 0);
            const bool needs_many = needs_[residual_.group(to)] > 1;
            if (!needs_many && key == 0) { // It is as near as `node`, so nothing in the heap is nearer.
                settle(to, move, reached_by_[node]);
                continue;
            }
            key += distance(node);
            if (needs_many || reached_by_[to] == none || key < distance(to)) {
                label.move = move;
                label.to = to;
                reached_by_[to] = needs_many ? reached_by_[to] : used_labels_;
                enqueue(used_labels_++);
            }
        }
    }

    /// Follows the nearest move. There is one, since the steps that unbalanced the nodes can be taken back.
    void advance() {
        assert(!heap_.empty());
        std::ranges::pop_heap(heap_, is_farther());
        const int label = heap_.back();
        heap_.pop_back();
        auto& [key, move, to] = labels_[label];
        if (is_settled_[to]) {
            return;
        }
        std::int64_t& need = needs_[residual_.group(to)];
        if (need <= 1 || residual_.is_free(move) || is_spent_[move]) {
            settle(to, move, label);
            return;
        }
        // In bulk: the group needs more than this move brings, so it is taken now, and the group settles later.
        --need;
        is_spent_[move] = 1;
        key -= residual_.cost(move);
        residual_.take(move, 1);
        if (residual_.has_room(move)) {
            key += residual_.cost(move);
            enqueue(label);
        }
    }

    /// Brings the reduced costs in the forest to zero. Node 0 keeps its potential, so that the others do not drift.
    void update_potentials() {
        // A node that was not reached is at least as far as the last one settled. Moving it by that distance leaves no
        // reduced cost negative.
        const auto reach = [&](int node) -> const Number& {
            return distance(is_settled_[node] ? node : settled_.back());
        };
        Number change = 0;
        for (int node = 1; node < residual_.node_count(); ++node) {
            change = direction_ > 0 ? reach(node) - reach(0) : reach(0) - reach(node);
            potentials_[node] += change;
            guard(potentials_[node]);
        }
    }

    Residual<Number>& residual_;
    std::vector<Number>& potentials_;
    int direction_ = 1;
    int needy_groups_ = 0;

    std::vector<std::int64_t> needs_; ///< By group, until it is reached.
    std::vector<int> parents_;        ///< By settled node, the move to it.
    std::vector<int> reached_by_;     ///< By node, a label with its least distance so far.
    std::vector<char> is_settled_;
    std::vector<int> settled_;   ///< By distance.
    std::vector<char> is_spent_; ///< By move: it may not be taken in bulk during this run.

    /// In the order of their making, so that those in use lie together in memory. The first has the distance zero.
    std::vector<Label> labels_;
    int used_labels_ = 1;   ///< The others are left from earlier runs, and spare allocations.
    std::vector<int> heap_; ///< Of labels, so that long integers stay in place.
};

} // namespace

template <class Number> void minimise(Network<Number>& network, const Slopes<Number>& slopes, Meter& meter) {
    assert(
        std::ranges::all_of(network.arcs, [](const Arc& arc) { return arc.low <= arc.flow && arc.flow <= arc.high; }));
    Residual<Number> residual(network, slopes, meter);
    ShortestPaths<Number> paths(residual, network.potentials);
    const std::int64_t arcs = std::ssize(network.arcs);
    // The first phase has the smallest step at which the arcs are off by no more than after a halving.
    std::int64_t step = 1;
    while (!residual.start_phase(step, arcs)) {
        step *= 2;
    }
    while (true) {
        for (std::int64_t runs = 0, excess = residual.gather(); excess > 0; ++runs, excess = residual.gather()) {
            paths.run(runs % 2 == 0 ? 1 : -1, runs < arcs && excess <= arcs);
            meter.charge(network.arcs.size());
        }
        if (step == 1) {
            return;
        }
        step /= 2;
        residual.start_phase(step, std::numeric_limits<std::int64_t>::max());
    }
}

template void minimise(Network<Word>&, const Slopes<Word>&, Meter&);
template void minimise(Network<Wide>&, const Slopes<Wide>&, Meter&);
template void minimise(Network<Long>&, const Slopes<Long>&, Meter&);
template void minimise(Network<Big>&, const Slopes<Big>&, Meter&);

} // namespace unitshop::detail::flow
