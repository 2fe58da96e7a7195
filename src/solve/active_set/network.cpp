#include "solve/active_set/network.hpp"

#include <cassert>

namespace unitshop::detail::active_set {

Network::Network(const Instance& instance, Meter& work)
    : shape{instance.job_count(), instance.machines}, meter(&work), slack_count(shape.n - shape.m),
      supplies(slack_count + 1) {
    for (int node = 0; node < sink(); ++node) {
        // With every place at its earliest time, each window lacks this much more than the one before.
        supplies[node] = std::max(shape.m - 1 - node, 0);
        supplies[sink()] -= supplies[node];
        arcs.push_back({.tail = node + 1, .head = node});
        capacities.emplace_back(std::int64_t{shape.m} * shape.m);
        places.push_back(0);
    }
}

void Network::add_arc(int place, Rational capacity) {
    assert(place > 1 && place >= places.back() && capacity > 0);
    arcs.push_back(arc_of(shape, place));
    capacities.push_back(std::move(capacity));
    places.push_back(place);
}

std::vector<Rational> Network::times(std::span<const Rational> amounts) const {
    assert(amounts.size() == arcs.size());
    std::vector<Rational> result(shape.n);
    for (int place = 1; place <= shape.n; ++place) {
        result[place - 1] = earliest_completion(place, shape.m);
    }
    for (const int arc : place_arcs()) {
        result[places[arc] - 1] += amounts[arc];
    }
    return result;
}

} // namespace unitshop::detail::active_set
