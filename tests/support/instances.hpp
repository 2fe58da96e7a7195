#pragma once

#include <unitshop/instance.hpp>

#include <vector>

namespace unitshop::test {

using Times = std::vector<Rational>;

/// An open shop with these weights and, if any are given, due dates.
inline Instance open_shop(int machines, Objective objective, const std::vector<Rational>& weights,
                          const Times& due = {}, Preemption preemption = Preemption::none) {
    Instance instance{.machines = machines, .preemption = preemption, .objective = std::move(objective)};
    for (std::size_t job = 0; job < weights.size(); ++job) {
        instance.jobs.push_back({.weight = weights[job], .due = due.empty() ? std::nullopt : std::optional(due[job])});
    }
    return instance;
}

inline Instance with(Instance instance, Shop shop, Preemption preemption) {
    instance.shop = shop;
    instance.preemption = preemption;
    return instance;
}

/// The same, without the jobs' own releases, deadlines and absences.
inline Instance with_only_breaks(Instance instance) {
    for (Job& job : instance.jobs) {
        job = {.name = job.name, .weight = job.weight, .due = job.due};
    }
    return instance;
}

} // namespace unitshop::test
