#include "clock/slots.hpp"
#include "generate/soonest.hpp"
#include "generate/weights.hpp"
#include "message/names.hpp"
#include "message/text.hpp"

#include <unitshop/generate.hpp>

#include <algorithm>
#include <array>
#include <numeric>

namespace unitshop {
namespace {

using detail::ClosedTimes;
using detail::Random;
using detail::soonest_completion;

constexpr auto family_names = std::to_array<std::string_view>({"uniform", "ties", "near-ties", "wide", "near-square"});

/// Due dates lie in the first three quarters of the horizon, so that some jobs have to be late.
void draw_due_dates(Random& random, const GenerateOptions& options, Instance& instance) {
    const int span = instance.job_count() * 3 / 4;
    const int step = options.family == InstanceFamily::ties ? std::max(1, span / 2) : 1;
    std::vector<int> dates(instance.jobs.size());
    for (int& date : dates) {
        date = instance.machines - 1 + (random.between(0, span) / step * step);
    }
    std::vector<int> order(dates.size());
    std::iota(order.begin(), order.end(), 0);
    if (!options.free_due_dates) {
        std::ranges::sort(dates);
        std::ranges::stable_sort(order,
                                 [&](int a, int b) { return instance.jobs[a].weight > instance.jobs[b].weight; });
    }
    for (std::size_t k = 0; k < order.size(); ++k) {
        instance.jobs[order[k]].due = dates[k];
    }
}

/// A day of n + m − 1 periods of work, with a break in the middle. Jobs arrive over its first three quarters, which is
/// faster than they can be served, so a queue builds up. A deadline or a due date leaves its job time for all its
/// operations, and up to a quarter of the day more.
void draw_availability(Random& random, Instance& instance) {
    const int m = instance.machines;
    const int day = instance.horizon();
    const int most_slack = std::max(2, day / 4);
    instance.breaks = {{day / 2, (day / 2) + std::max(1, day / 12)}};
    const ClosedTimes breaks(instance.breaks);
    for (Job& job : instance.jobs) {
        job.release = random.between(0, day * 3 / 4);
        if (random.between(1, 5) == 1) {
            const int from = *job.release + random.between(1, most_slack);
            job.unavailable = {{from, from + random.between(1, m)}};
        }
        const bool has_deadline = random.between(1, 5) == 1;
        if (!has_deadline && !job.due) {
            continue;
        }
        const int soonest = soonest_completion(job, breaks, instance);
        if (has_deadline) {
            job.deadline = soonest + random.between(0, most_slack);
        }
        if (job.due) {
            job.due = soonest + random.between(0, most_slack);
        }
    }
}

/// Three pieces over the horizon. They are convex, unless the search that other shapes need is sure to be short.
std::vector<Point> draw_points(Random& random, const Instance& instance) {
    const bool convex = instance.job_count() > 12 || random.pick({true, false});
    std::vector<Point> points{{instance.machines, 0}};
    int slope = 0;
    for (int piece = 0; piece < 3; ++piece) {
        const int length = random.between(1, std::max(1, instance.job_count() / 2));
        slope = (convex ? slope : 0) + random.between(0, 4);
        points.push_back({points.back().x + length, points.back().y + (slope * length)});
    }
    return points;
}

Objective draw_objective(Random& random, const InstanceOverrides& settings, const Instance& instance) {
    Objective objective{.type = settings.objective.value_or(ObjectiveType::completion)};
    switch (objective.type) {
    case ObjectiveType::discounted: objective.rate = {random.between(1, 3), instance.horizon()}; break;
    case ObjectiveType::exponential_lateness: objective.alpha = {random.between(1, 3), instance.horizon()}; break;
    case ObjectiveType::polynomial:
        objective.coefficients = {random.between(0, 3), random.between(0, 3), random.between(0, 3),
                                  random.between(0, 1)};
        break;
    case ObjectiveType::piecewise_linear: objective.points = draw_points(random, instance); break;
    case ObjectiveType::custom: detail::refuse("objective: custom costs cannot be generated");
    default: break;
    }
    objective.rate = settings.rate.value_or(objective.rate);
    objective.alpha = settings.alpha.value_or(objective.alpha);
    objective.coefficients = settings.coefficients.value_or(objective.coefficients);
    objective.points = settings.points.value_or(objective.points);
    return objective;
}

int machines_for(Random& random, const GenerateOptions& options) {
    if (options.settings.machines) {
        return *options.settings.machines;
    }
    if (options.settings.machine_names) {
        return static_cast<int>(options.settings.machine_names->size());
    }
    if (options.family != InstanceFamily::near_square) {
        detail::refuse("machines: their number is needed (--machines)");
    }
    return std::max(1, options.jobs - random.between(0, 3));
}

} // namespace

Rational detail::draw_weight(Random& random, InstanceFamily family, int digits) {
    switch (family) {
    case InstanceFamily::ties: return random.pick({0, 1, 1, 1, 2, 2, 2, 3});
    case InstanceFamily::near_ties: return pow(Rational(10), digits) + random.between(0, 3);
    case InstanceFamily::wide: {
        Rational weight = random.between(1, 9);
        for (int more = random.between(0, digits - 1); more > 0; --more) {
            weight = (weight * 10) + random.between(0, 9);
        }
        return weight;
    }
    case InstanceFamily::uniform:
    case InstanceFamily::near_square: break;
    }
    return random.between(1, 100);
}

Instance generate(const GenerateOptions& options) {
    if (options.jobs < 1 || options.jobs > limits::jobs) {
        detail::refuse("jobs: there must be from 1 to the limit of {}, not {}", limits::jobs, options.jobs);
    }
    if (options.digits < 1 || options.digits > limits::weight_digits) {
        detail::refuse("digits: must be from 1 to {}, not {}", limits::weight_digits, options.digits);
    }
    Random random(options.seed, 0);
    const InstanceOverrides& settings = options.settings;
    Instance instance{.machines = machines_for(random, options),
                      .shop = settings.shop.value_or(Shop::open),
                      .preemption = settings.preemption.value_or(Preemption::none),
                      .jobs = {Job{}},
                      .machine_names = settings.machine_names.value_or(std::vector<std::string>())};
    if (settings.max_wait) {
        instance.max_wait = detail::wait_in_slots(*settings.max_wait, {});
    }
    validate(instance);
    instance.jobs.resize(options.jobs);
    for (Job& job : instance.jobs) {
        job.weight = detail::draw_weight(random, options.family, options.digits);
    }
    instance.objective = draw_objective(random, settings, instance);
    if (uses_due_dates(instance.objective.type)) {
        draw_due_dates(random, options, instance);
    }
    if (options.availability) {
        draw_availability(random, instance);
    }
    validate(instance);
    return instance;
}

std::string_view to_string(InstanceFamily family) {
    return detail::name_of(family, family_names);
}

std::optional<InstanceFamily> instance_family_named(std::string_view name) {
    return detail::value_named<InstanceFamily>(name, family_names);
}

} // namespace unitshop
