#pragma once

#include <unitshop/unitshop.hpp>

#include <algorithm>
#include <numeric>

/// A scheduler for F4 that follows the paper's Lemma 1: heavier jobs complete first. It tries every undominated vector
/// of times in that order, so the lemma is the only thing that can be wrong with it.
inline unitshop::Solution heaviest_first(const unitshop::Instance& instance) {
    using namespace unitshop;
    std::vector<int> order(instance.jobs.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, [&](int a, int b) {
        const Job& first = instance.jobs[a];
        const Job& second = instance.jobs[b];
        return first.weight != second.weight ? first.weight > second.weight : first.due < second.due;
    });
    const Costs costs(instance);
    Solution best;
    for_each_undominated_point(instance.job_count(), instance.machines, [&](std::span<const int> times) {
        std::vector<Rational> completion(times.size());
        for (std::size_t place = 0; place < times.size(); ++place) {
            completion[order[place]] = times[place];
        }
        if (const Real cost = costs.total(completion); !best.objective || cost < *best.objective) {
            best = {.objective = cost, .completion = completion};
        }
        return true;
    });
    return best;
}
