// Tarjan's method, without recursion.

#include "solve/flow/rounded/rounded.hpp"

namespace unitshop::detail::flow {

std::vector<int> strong_components(const std::vector<std::vector<int>>& successors) {
    struct Visit {
        int node;
        int position; ///< In `pending`.
        std::size_t next = 0;
    };
    constexpr int none = -1;
    std::vector<int> labels(successors.size(), none);
    std::vector<int> pending;                         // Visited, and not yet labelled.
    std::vector<int> lowest(successors.size(), none); // The first position there that a node is known to reach.
    std::vector<Visit> path;
    int components = 0;
    const auto enter = [&](int node) {
        lowest[node] = static_cast<int>(pending.size());
        path.push_back({.node = node, .position = lowest[node]});
        pending.push_back(node);
    };
    for (int root = 0; root < std::ssize(successors); ++root) {
        if (lowest[root] == none) {
            enter(root);
        }
        while (!path.empty()) {
            auto& [node, position, next] = path.back();
            if (next == successors[node].size()) {
                for (; lowest[node] == position && std::ssize(pending) > position; pending.pop_back()) {
                    labels[pending.back()] = components;
                }
                components += static_cast<int>(lowest[node] == position);
                path.pop_back();
            } else if (const int other = successors[node][next]; lowest[other] == none) {
                enter(other); // `next` stays, so the branch below sees this edge once `other` is done.
            } else {
                lowest[node] = labels[other] == none ? std::min(lowest[node], lowest[other]) : lowest[node];
                ++next;
            }
        }
    }
    return labels;
}

} // namespace unitshop::detail::flow
