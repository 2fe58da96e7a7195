// usage: lemon simplex|scaling FILE
// Solves F2 with LEMON, as the flow form of the paper's model (16). FILE holds m and then the weights, heaviest first.
// Prints the optimum, and the seconds that LEMON's run() took.

#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

namespace {

using Graph = lemon::StaticDigraph;

/// Node k stands between the windows m + k and m + k + 1. Every unit by which a place can be late is one arc.
struct Model {
    std::vector<std::pair<int, int>> arcs;
    std::vector<std::int64_t> costs;
    std::vector<int> capacities;
    std::vector<int> supplies;
    std::int64_t constant = 0;
};

Model model_of(const std::vector<std::int64_t>& weights, int m) {
    const int n = static_cast<int>(weights.size());
    const int units = m * (m - 1) / 2;
    Model model;
    const auto add = [&](int tail, int head, std::int64_t cost, int capacity) {
        model.arcs.emplace_back(tail, head);
        model.costs.push_back(cost);
        model.capacities.push_back(capacity);
    };
    for (int place = 1; place <= n; ++place) {
        const int tail = std::max(place - 1 - m, 0);
        const int earliest = std::max(place, m);
        model.constant += weights[place - 1] * earliest * earliest;
        for (int time = earliest; time < place + m - 1; ++time) {
            add(tail, std::min(place - 1, n - m), weights[place - 1] * ((2 * time) + 1), 1);
        }
        if (tail > 0) {
            add(tail, tail - 1, 0, units);
        }
    }
    add(n - m, n - m - 1, 0, units);
    model.supplies.resize(n - m + 1);
    for (int node = 0; node < std::min(m, n - m); ++node) {
        model.supplies[node] = m - 1 - node;
        model.supplies.back() -= m - 1 - node;
    }
    return model;
}

template <class Method> int solve(const Model& model) {
    Graph graph;
    graph.build(static_cast<int>(model.supplies.size()), model.arcs.begin(), model.arcs.end());
    Graph::ArcMap<std::int64_t> costs(graph);
    Graph::ArcMap<int> capacities(graph);
    Graph::NodeMap<int> supplies(graph);
    for (int k = 0; k < graph.arcNum(); ++k) {
        costs[Graph::arc(k)] = model.costs[k];
        capacities[Graph::arc(k)] = model.capacities[k];
    }
    for (int k = 0; k < graph.nodeNum(); ++k) {
        supplies[Graph::node(k)] = model.supplies[k];
    }
    Method method(graph);
    method.costMap(costs).upperMap(capacities).supplyMap(supplies);
    const auto start = std::chrono::steady_clock::now();
    if (method.run() != Method::OPTIMAL) {
        return 1;
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::cout << model.constant + method.totalCost() << ' ' << seconds.count() << '\n';
    return 0;
}

} // namespace

int main(int count, char** words) {
    std::ifstream file(count == 3 ? words[2] : "");
    int m = 0;
    if (!(file >> m)) {
        std::cerr << "usage: lemon simplex|scaling FILE\n";
        return 2;
    }
    const Model model = model_of({std::istream_iterator<std::int64_t>(file), {}}, m);
    return std::string(words[1]) == "simplex" ? solve<lemon::NetworkSimplex<Graph, int, std::int64_t>>(model)
                                              : solve<lemon::CostScaling<Graph, int, std::int64_t>>(model);
}
