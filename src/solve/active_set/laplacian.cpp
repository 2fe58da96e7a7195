#include "solve/active_set/laplacian.hpp"

#include <cassert>
#include <queue>

namespace unitshop::detail::active_set {
namespace {

using Adjacency = std::vector<std::vector<int>>;

/// The sorted neighbours of every node but the ground.
Adjacency adjacency_of(int ground, std::span<const Edge> edges) {
    Adjacency adjacent(ground + 1);
    for (const auto& [tail, head] : edges) {
        adjacent[tail].push_back(head);
        adjacent[head].push_back(tail);
    }
    adjacent.pop_back();
    for (std::vector<int>& list : adjacent) {
        std::ranges::sort(list);
        list.erase(std::unique(list.begin(), list.end()), list.end());
    }
    return adjacent;
}

/// Eliminates every node but the ground, and leaves each with the neighbours that it had at its turn.
std::vector<int> eliminate_by_least_degree(Adjacency& adjacent, Meter& meter) {
    const int ground = static_cast<int>(adjacent.size());
    using Candidate = std::pair<std::size_t, int>;
    std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> candidates;
    for (int node = 0; node < ground; ++node) {
        candidates.emplace(adjacent[node].size(), node);
    }
    std::vector<int> order;
    std::vector<bool> gone(ground);
    std::vector<int> merged;
    while (std::ssize(order) < ground) {
        const std::size_t degree = candidates.top().first;
        const int node = candidates.top().second;
        candidates.pop();
        if (gone[node] || degree != adjacent[node].size()) { // A change of degree leaves the old candidate behind.
            continue;
        }
        gone[node] = true;
        order.push_back(node);
        for (const int neighbour : adjacent[node]) {
            if (neighbour == ground) {
                continue;
            }
            std::vector<int>& list = adjacent[neighbour];
            merged.resize(list.size() + degree);
            merged.erase(std::ranges::set_union(list, adjacent[node], merged.begin()).out, merged.end());
            merged.erase(std::ranges::lower_bound(merged, node));
            merged.erase(std::ranges::lower_bound(merged, neighbour));
            if (merged.size() != list.size()) {
                candidates.emplace(merged.size(), neighbour);
            }
            list = merged;
            meter.charge(list.size());
        }
    }
    return order;
}

} // namespace

Elimination::Elimination(int ground, std::span<const Edge> edges, Meter& work)
    : meter(&work), ranks(ground + 1, ground), starts{0} {
    Adjacency adjacent = adjacency_of(ground, edges);
    const std::vector<int> order = eliminate_by_least_degree(adjacent, work);
    for (int rank = 0; rank < ground; ++rank) {
        ranks[order[rank]] = rank;
    }
    for (const int node : order) {
        std::vector<int> later = std::move(adjacent[node]);
        std::ranges::transform(later, later.begin(), [&](int neighbour) { return ranks[neighbour]; });
        std::ranges::sort(later);
        work.charge(later.size());
        neighbours.insert(neighbours.end(), later.begin(), later.end());
        starts.push_back(neighbours.size());
    }
    entries.reserve(edges.size());
    for (const auto& [tail, head] : edges) {
        assert(tail != head);
        const auto [first, second] = std::minmax(ranks[tail], ranks[head]);
        const std::span<const int> later(neighbours.data() + starts[first], starts[first + 1] - starts[first]);
        entries.push_back(starts[first] + (std::ranges::lower_bound(later, second) - later.begin()));
    }
}

} // namespace unitshop::detail::active_set
