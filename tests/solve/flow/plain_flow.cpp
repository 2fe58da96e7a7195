// Every place starts at its earliest time, which leaves window μ short by some amount. The nodes are m+1 … n+1, and
// node μ supplies the shortage of window μ less that of window μ − 1. Arcs have no upper bounds.

#include "plain_flow.hpp"

#include <unitshop/testkit/enumerator.hpp>

#include <algorithm>
#include <deque>
#include <numeric>
#include <optional>
#include <vector>

namespace unitshop::test {

using namespace testkit;
namespace {

/// The jobs by falling rise in cost, which is an agreeable order if there is one.
std::vector<int> by_rise(const Instance& instance) {
    std::vector<Real> rises;
    rises.reserve(instance.jobs.size());
    for (int job = 0; job < instance.job_count(); ++job) {
        rises.push_back(plain_cost(instance, job, instance.horizon()) - plain_cost(instance, job, instance.machines));
    }
    std::vector<int> order(rises.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, [&](int a, int b) { return rises[a] > rises[b]; });
    return order;
}

class PlainFlow {
public:
    explicit PlainFlow(const Instance& instance) : instance_(instance), exits_(instance.jobs.size() + 2) {
        const int n = instance.job_count();
        const int m = instance.machines;
        const std::vector<int> order = by_rise(instance);
        for (int place = 2; place <= n; ++place) {
            add(std::max(place, m + 1), std::min(place + m, n + 1), order[place - 1], std::max(place, m));
        }
        for (int window = m + 1; window <= n; ++window) {
            add(window + 1, window, no_job, 0);
        }
        first_cost_ = plain_cost(instance, order.front(), m);
    }

    /// Sends one unit from `source` to the last node, by the method of Bellman and Ford.
    void send(int source) {
        std::vector<std::optional<Real>> distances(exits_.size());
        std::vector<int> parents(exits_.size());
        distances[source] = 0;
        for (std::deque<int> open{source}; !open.empty(); open.pop_front()) {
            for (const int index : exits_[open.front()]) {
                const Move& move = moves_[index];
                if (!move.cost) {
                    continue;
                }
                Real distance = *distances[open.front()] + *move.cost;
                if (!distances[move.to] || distance < *distances[move.to]) {
                    distances[move.to] = std::move(distance);
                    parents[move.to] = index;
                    if (std::find(open.begin() + 1, open.end(), move.to) == open.end()) {
                        open.push_back(move.to);
                    }
                }
            }
        }
        for (int node = instance_.job_count() + 1; node != source; node = moves_[parents[node] ^ 1].to) {
            arcs_[parents[node] / 2].flow += parents[node] % 2 == 0 ? 1 : -1;
            price(parents[node] / 2);
        }
    }

    [[nodiscard]] Real cost() const {
        Real total = first_cost_;
        for (const Arc& arc : arcs_) {
            total += cost_at(arc, arc.flow);
        }
        return total;
    }

private:
    static constexpr int no_job = -1;
    struct Arc {
        int job;
        int earliest;
        int flow;
    };
    /// Arc a is raised by move 2a and lowered by move 2a + 1.
    struct Move {
        int to;
        std::optional<Real> cost;
    };

    [[nodiscard]] Real cost_at(const Arc& arc, int flow) const {
        return arc.job == no_job ? 0 : plain_cost(instance_, arc.job, arc.earliest + flow);
    }
    void add(int tail, int head, int job, int earliest) {
        for (const auto& [from, to] : {std::pair(tail, head), std::pair(head, tail)}) {
            exits_[from].push_back(static_cast<int>(moves_.size()));
            moves_.push_back({.to = to, .cost = std::nullopt});
        }
        arcs_.push_back({.job = job, .earliest = earliest, .flow = 0});
        price(static_cast<int>(arcs_.size()) - 1);
    }
    void price(std::size_t index) {
        const Arc& arc = arcs_[index];
        const Real now = cost_at(arc, arc.flow);
        // Nothing is known of the costs past the horizon.
        const bool can_rise = arc.job == no_job || arc.earliest + arc.flow < instance_.horizon();
        moves_[2 * index].cost = can_rise ? std::optional(cost_at(arc, arc.flow + 1) - now) : std::nullopt;
        moves_[(2 * index) + 1].cost = arc.flow > 0 ? std::optional(cost_at(arc, arc.flow - 1) - now) : std::nullopt;
    }

    const Instance& instance_;
    std::vector<std::vector<int>> exits_;
    std::vector<Arc> arcs_;
    std::vector<Move> moves_;
    Real first_cost_;
};

} // namespace

Real plain_flow_optimum(const Instance& instance) {
    PlainFlow flow(instance);
    const int m = instance.machines;
    for (int window = m + 1; window <= std::min(instance.job_count(), (2 * m) - 1); ++window) {
        for (int unit = 0; unit < (2 * m) - window; ++unit) {
            flow.send(window);
        }
    }
    return flow.cost();
}

} // namespace unitshop::test
