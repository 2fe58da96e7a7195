#include "solve/classify.hpp"

#include "check/recursion.hpp"
#include "solve/restatement.hpp"

#include <unitshop/solve.hpp>

namespace unitshop::detail {
namespace {

/// A cost of 0 until `due`, and of `weight` after it.
struct OneStep {
    Rational weight;
    int due;
};

/// The cost of `job` at the integers from m to the horizon, if it is one step. A cost never falls, so bisection finds
/// the last time at which it is 0, and it is constant from the next on if it has reached its last value by then.
std::optional<OneStep> one_step_of(const Costs& costs, int job) {
    const int m = costs.instance().machines;
    const int horizon = costs.instance().horizon();
    const Rational first = costs.rational_value(job, m);
    const Rational last = costs.rational_value(job, horizon);
    if (first == last && last >= 0) {
        return OneStep{.weight = last, .due = m - 1};
    }
    if (!first.is_zero()) {
        return std::nullopt;
    }
    int due = m;
    for (int late = horizon; late - due > 1;) {
        const int middle = due + ((late - due) / 2);
        (costs.rational_value(job, middle).is_zero() ? due : late) = middle;
    }
    return costs.rational_value(job, due + 1) == last ? std::optional(OneStep{.weight = last, .due = due})
                                                      : std::nullopt;
}

bool has_one_step_costs(const Costs& costs) {
    const Instance& instance = costs.instance();
    if (instance.objective.type == ObjectiveType::late_jobs) {
        return true;
    }
    for (int job = 0; job < instance.job_count(); ++job) {
        if (!costs.is_rational() || !one_step_of(costs, job)) {
            return false;
        }
    }
    return true;
}

} // namespace

Classified classify(const Costs& costs) {
    using enum Feature;
    Features features = features_of(costs);
    auto restatement = is_worth_restating(costs, features) ? std::make_shared<const Restatement>(costs) : nullptr;
    // The shapes say how a sum behaves, so a maximum has no use for them.
    const bool is_sum = features.has(sum);
    std::optional<std::vector<int>> order = is_sum ? agreeable_order(costs) : std::nullopt;
    features.set(unordered_costs, !order);
    // Discounted costs are convex only if they are constant, and the convex methods know no exponential but F6.
    const bool is_discounted = costs.instance().objective.type == ObjectiveType::discounted;
    features.set(nonconvex_costs, !is_sum || is_discounted || !costs.is_convex());
    features.set(nonconcave_costs, !is_sum || !costs.is_concave());
    features.set(graded_costs, !is_sum || !has_one_step_costs(costs));
    features.set(many_machines, costs.instance().machines > recursion_limits::machines);
    return {.costs = &costs,
            .features = features,
            .order = std::move(order).value_or(std::vector<int>()),
            .restatement = std::move(restatement)};
}

Instance as_late_jobs(const Costs& costs) {
    const Instance& instance = costs.instance();
    Instance late{.machines = instance.machines,
                  .shop = instance.shop,
                  .preemption = instance.preemption,
                  .objective = {ObjectiveType::late_jobs}};
    late.jobs.reserve(instance.jobs.size());
    for (int job = 0; job < instance.job_count(); ++job) {
        OneStep step = one_step_of(costs, job).value();
        late.jobs.push_back({.weight = std::move(step.weight), .due = step.due});
    }
    return late;
}

} // namespace unitshop::detail
