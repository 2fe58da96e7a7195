#include "solve/active_set/network.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>

namespace unitshop::detail::continuous {

Network::Network(int job_count, int machine_count)
    : jobs(job_count), machines(machine_count), slack_count(jobs - machines), supplies(slack_count + 1) {
    for (int node = 0; node < sink(); ++node) {
        supplies[node] = std::max(machines - 1 - node, 0);
        supplies[sink()] -= supplies[node];
        arcs.push_back({.tail = node + 1, .head = node});
        capacities.emplace_back(std::int64_t{machines} * machines);
        places.push_back(0);
    }
}

void Network::add_arc(int place, Rational capacity) {
    arcs.push_back({.tail = std::max(place - machines - 1, 0), .head = std::min(place - 1, sink())});
    capacities.push_back(std::move(capacity));
    places.push_back(place);
}

std::vector<Rational> Network::times(std::span<const Rational> flow) const {
    std::vector<Rational> result;
    result.reserve(jobs);
    for (int place = 1; place <= jobs; ++place) {
        result.emplace_back(earliest_completion(place, machines));
    }
    for (int arc = first_offset_arc(); arc < arc_count(); ++arc) {
        result[places[arc] - 1] += flow[arc];
    }
    return result;
}

// Pooling adjacent violators replaces the prefix sums S by their greatest convex minorant T. The windows survive:
// μ ↦ T[μ−m] + μm is convex and at most S, so it is at most T. Time moves only from a later-completing place to an
// earlier-completing one behind it, which costs nothing more.
std::vector<Rational> sorted_deadlines(std::span<const Rational> times, std::span<const int> order) {
    struct Pool {
        Rational mean;
        int size;
    };
    std::vector<Pool> pools;
    for (const Rational& time : times) {
        Pool pool{.mean = time, .size = 1};
        for (; !pools.empty() && pools.back().mean > pool.mean; pools.pop_back()) {
            pool.size += pools.back().size;
            pool.mean += (pools.back().mean - pool.mean) * Rational(pools.back().size, pool.size);
        }
        pools.push_back(std::move(pool));
    }
    std::vector<Rational> deadlines(times.size());
    auto job = order.begin();
    for (Pool& pool : pools) {
        for (int k = 1; k < pool.size; ++k) {
            deadlines[*job++] = pool.mean;
        }
        deadlines[*job++] = std::move(pool.mean);
    }
    return deadlines;
}

} // namespace unitshop::detail::continuous
