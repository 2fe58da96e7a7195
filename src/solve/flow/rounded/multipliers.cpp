// Short, exact multipliers from an optimum for rounded slopes.
//
// A tension is a sum of multipliers, and none is negative. So rounding each by a tiny share changes a tension by no
// larger a share, and its margin allows that. But at a tie there is no margin, and the tension must follow the true
// slope. Take the windows and the ties as the edges of a graph, each with an exact part and a small or large *gap*:
//
//   window:  multiplier = 0 + gap                  tie:  tension = true slope + gap
//
// The optimality condition asks only for the right sign of each gap. The gaps on a spanning tree are rounded, which
// fixes all potentials and so the other gaps. With the tree of least gaps, an edge outside it has the largest gap on
// its cycle, so the rounding errors on that cycle are too small to change its sign.

#include "solve/flow/rounded/rounded.hpp"

#include <cassert>
#include <limits>
#include <numeric>

namespace unitshop::detail::flow {
namespace {

struct Edge {
    int tail;
    int head;
    const Binary* gap;
    const Tie* tie; ///< Null for the window `head`.
};

/// Kruskal's method. The argument above has room for gaps that are least only within a factor of two, so they are
/// compared by their lengths. Among equal ones it prefers the earlier edge.
std::vector<bool> least_tree(std::span<const Edge> edges, int last_node, Meter& meter) {
    std::vector<std::pair<long, int>> by_gap;
    for (const int e : meter.over(0, static_cast<int>(edges.size()))) {
        const Binary& gap = *edges[e].gap;
        by_gap.emplace_back(gap.mantissa == 0 ? std::numeric_limits<long>::min() : gap.magnitude(), e);
    }
    std::ranges::sort(by_gap);
    std::vector<int> leaders(last_node + 1);
    std::iota(leaders.begin(), leaders.end(), 0);
    const auto leader = [&](int node) {
        while (leaders[node] != node) {
            node = leaders[node] = leaders[leaders[node]];
        }
        return node;
    };
    std::vector<bool> is_chosen(edges.size());
    for (const int e : by_gap | std::views::values) {
        const int tail = leader(edges[e].tail);
        const int head = leader(edges[e].head);
        is_chosen[e] = tail != head;
        leaders[tail] = head;
    }
    return is_chosen;
}

/// A tree with exact differences of potential along its edges.
class Tree {
public:
    explicit Tree(int last_node) : links_(last_node + 1), steps_(last_node + 1) {}

    void add(int tail, int head, Real rise) {
        links_[head].push_back({.to = tail, .rise = -rise});
        links_[tail].push_back({.to = head, .rise = std::move(rise)});
    }
    /// Call it once all edges are added.
    void hang_from(int root) {
        for (std::vector<int> pending{root}; !pending.empty();) {
            const int node = pending.back();
            pending.pop_back();
            for (const Link& link : links_[node]) {
                if (link.to != steps_[node].parent) {
                    steps_[link.to] = {.parent = node, .depth = steps_[node].depth + 1, .rise = &link.rise};
                    pending.push_back(link.to);
                }
            }
        }
    }
    /// Calls visit(rise, is_forward) for each edge of the path.
    template <class Visit> void walk(int from, int to, Visit visit) const {
        while (from != to) {
            const bool is_forward = steps_[to].depth > steps_[from].depth;
            int& deeper = is_forward ? to : from;
            visit(*steps_[deeper].rise, is_forward);
            deeper = steps_[deeper].parent;
        }
    }

private:
    struct Link {
        int to;
        Real rise;
    };
    struct Step {
        int parent = -1;
        int depth = 0;
        const Real* rise = nullptr; ///< From the parent.
    };
    std::vector<std::vector<Link>> links_;
    std::vector<Step> steps_;
};

} // namespace

std::vector<Real> rounded_multipliers(const RoundedOptimum& optimum, const RoundedSlopes& rounded) {
    std::vector<Real> multipliers;
    for (const int window : rounded.meter.over(optimum.shape.m + 1, optimum.shape.n + 1)) {
        multipliers.push_back(rounded.value_of(optimum.multipliers[window]));
    }
    return multipliers;
}

std::optional<std::vector<Real>> exact_multipliers(const RoundedOptimum& optimum, const RoundedSlopes& rounded,
                                                   const Costs& costs, std::span<const int> order) {
    const auto [n, m] = optimum.shape;
    std::vector<Real> multipliers = rounded_multipliers(optimum, rounded);
    const std::vector<Tie> ties = find_ties(optimum, rounded, 2, n);
    if (ties.empty()) {
        return multipliers;
    }
    std::vector<Edge> edges;
    for (int window = m + 1; window <= n; ++window) {
        edges.push_back({.tail = window - 1, .head = window, .gap = &optimum.multipliers[window], .tie = nullptr});
    }
    for (const Tie& tie : ties) {
        edges.push_back({optimum.shape.tail(tie.place), optimum.shape.head(tie.place), &tie.gap, &tie});
    }

    const std::vector<bool> in_tree = least_tree(edges, n, rounded.meter);
    assert(std::ranges::count(in_tree, true) == n - m); // The windows alone join all the nodes m … n.
    Tree tree(n);
    std::vector<int> settled_by_tree; // The windows outside it. Only their multipliers have several terms.
    for (const int e : rounded.meter.over(0, static_cast<int>(edges.size()))) {
        const auto& [tail, head, gap, tie] = edges[e];
        if (tie == nullptr && in_tree[e]) {
            tree.add(tail, head, multipliers[e]);
        } else if (tie == nullptr) {
            settled_by_tree.push_back(head);
        } else if (in_tree[e]) {
            const int job = order[tie->place - 1];
            const int time = tie->place + tie->offset;
            const Real slope = costs.value(job, time + 1) - costs.value(job, time);
            tree.add(tail, head, slope + rounded.value_of(*gap));
        }
    }
    tree.hang_from(m);

    // A tie along k places can need k² terms, so they are counted before any is added.
    long terms_left = tuning::tie_terms + (tuning::tie_terms_by_job * n);
    for (const int window : settled_by_tree) {
        tree.walk(window - 1, window, [&](const Real& /*rise*/, bool /*is_forward*/) { --terms_left; });
        if (terms_left < 0) {
            return std::nullopt;
        }
    }
    for (const int window : settled_by_tree) {
        Sum multiplier;
        tree.walk(window - 1, window, [&](const Real& rise, bool is_forward) {
            multiplier += is_forward ? rise : -rise;
            rounded.meter.charge(1 + rise.terms().size());
        });
        multipliers[window - m - 1] = multiplier.total();
    }
    return multipliers;
}

} // namespace unitshop::detail::flow
