// If job a may precede job b, a's cost rises at least as much as b's between m and the horizon, and by the same amount
// only if the two differ by a constant. So sorting by that rise finds an agreeable order whenever there is one.

#include "solve/start/first_answer.hpp"

#include <unitshop/polyhedra.hpp>
#include <unitshop/solve.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>

namespace unitshop {
namespace {

/// F6 is always agreeable, in the order of weight·e^(−alpha·due). Logarithms settle all but close comparisons.
std::vector<int> exponential_order(const Costs& costs) {
    const Instance& instance = costs.instance();
    struct Key {
        double logarithm;
        int job;
    };
    std::vector<Key> keys;
    keys.reserve(instance.jobs.size());
    for (const Job& job : instance.jobs) {
        const double weight = job.weight.to_double();
        const double discount = (instance.objective.alpha * job.due.value_or(0)).to_double();
        keys.push_back(
            {std::isnormal(weight) ? std::log(weight) - discount : std::nan(""), static_cast<int>(keys.size())});
    }
    std::ranges::stable_sort(keys, [&](const Key& a, const Key& b) {
        if (const double lead = a.logarithm - b.logarithm; std::abs(lead) > 1e-6) {
            return lead > 0;
        }
        const Job& first = instance.jobs[a.job];
        const Job& second = instance.jobs[b.job];
        return first.weight == second.weight ? first.weight > 0 && first.due < second.due
                                             : !costs.may_precede(b.job, a.job);
    });
    std::vector<int> order;
    order.reserve(keys.size());
    std::ranges::transform(keys, std::back_inserter(order), &Key::job);
    return order;
}

} // namespace

std::optional<std::vector<int>> agreeable_order(const Costs& costs) {
    const Instance& instance = costs.instance();
    if (instance.objective.type == ObjectiveType::exponential_lateness) {
        return exponential_order(costs);
    }
    const bool common_shape = costs.differ_by_weight_only();
    std::vector<Rational> falls; // With one shape, the weights order the jobs as the rises do.
    falls.reserve(common_shape ? instance.jobs.size() : 0);
    for (int job = 0; common_shape && job < instance.job_count(); ++job) {
        falls.push_back(-instance.jobs[job].weight);
    }
    std::vector<int> order = common_shape ? completion_order(falls) : detail::order_by_rise(costs);
    const auto clash = [&](int a, int b) { return !costs.may_precede(a, b); };
    if (!common_shape && std::ranges::adjacent_find(order, clash) != order.end()) {
        return std::nullopt;
    }
    return order;
}

} // namespace unitshop
