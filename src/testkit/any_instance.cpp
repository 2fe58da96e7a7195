#include "oracle/generators.hpp"

#include <algorithm>
#include <sstream>

namespace unitshop::test {
namespace {

Rational any_weight(Choices& choices, int style) {
    switch (style) {
    case 0: return choices.between(1, 3);
    case 1: return 1;
    case 2: return choices.between(0, 2);
    case 3: return choices.between(1, 100);
    case 4: return {choices.between(0, 30), choices.between(1, 7)};
    case 5: return pow(Rational(2), choices.between(0, 66));
    default: {
        const Rational huge = pow(Rational(10), 25) * choices.between(0, 2);
        return huge + choices.between(0, 3);
    }
    }
}

std::vector<Point> any_points(Choices& choices, int horizon, bool convex) {
    std::vector<int> slopes(choices.between(1, 5));
    std::ranges::generate(slopes, [&] { return choices.pick({1, 0, 2, 7, 20}); });
    if (convex) {
        std::ranges::sort(slopes);
    }
    std::vector<Point> points{{.x = choices.between(0, 3), .y = choices.between(-1, 1)}};
    for (const int slope : slopes) {
        const Rational run(choices.between(1, horizon), 2);
        points.push_back({.x = points.back().x + run, .y = points.back().y + (run * slope)});
    }
    return points;
}

Objective any_objective(Choices& choices, const Family& family, const Instance& instance) {
    Objective objective;
    objective.type = family.types.empty()
                         ? static_cast<ObjectiveType>(choices.between(0, static_cast<int>(ObjectiveType::custom)))
                         : family.types[choices.between(0, static_cast<int>(family.types.size()) - 1)];
    if (objective.type == ObjectiveType::discounted) {
        objective.rate = Rational(choices.between(1, 9), 10);
    } else if (objective.type == ObjectiveType::exponential_lateness) {
        objective.alpha = choices.pick<Rational>({1, {1, 10}, {1, 2}, 3});
    } else if (objective.type == ObjectiveType::polynomial) {
        objective.coefficients.resize(choices.between(1, 5));
        std::ranges::generate(objective.coefficients, [&] { return choices.pick<Rational>({1, 0, 3, {1, 2}}); });
    } else if (objective.type == ObjectiveType::piecewise_linear) {
        objective.points = any_points(choices, instance.horizon(), family.convex_points);
    } else if (objective.type == ObjectiveType::custom) {
        for (int job = 0; job < instance.job_count(); ++job) {
            int cost = 0;
            const auto next = [&](int /*time*/) { return Rational(cost += choices.pick({0, 0, 1, 2, 5, 13})); };
            objective.curves.push_back(Curve::sample(next, instance.machines, instance.horizon()));
        }
    }
    return objective;
}

void add_due_dates(Choices& choices, Instance& instance, bool agreeable) {
    const int denominator = choices.pick({1, 1, 2, 3});
    const int latest = choices.between(instance.machines, instance.horizon());
    std::vector<Rational> dates(instance.jobs.size());
    std::ranges::generate(dates, [&] {
        return Rational(choices.between((instance.machines - 1) * denominator, latest * denominator), denominator);
    });
    std::vector<Job*> jobs;
    jobs.reserve(dates.size());
    for (Job& job : instance.jobs) {
        jobs.push_back(&job);
    }
    if (agreeable) {
        std::ranges::sort(dates);
        std::ranges::stable_sort(jobs, std::greater{}, &Job::weight);
    }
    for (std::size_t k = 0; k < jobs.size(); ++k) {
        jobs[k]->due = dates[k];
    }
}

} // namespace

Instance any_instance(Choices& choices, const Family& family) {
    Instance instance;
    const bool crowded =
        family.more_jobs_than_machines || (family.max_jobs >= 3 && family.max_machines >= 2 && !choices.one_in(4));
    instance.machines = crowded ? choices.between(2, std::min(family.max_machines, family.max_jobs - 1))
                                : choices.between(1, family.max_machines);
    instance.jobs.resize(choices.between(crowded ? instance.machines + 1 : 1, family.max_jobs));
    instance.shop = family.shop.value_or(choices.pick({Shop::open, Shop::parallel}));
    instance.preemption =
        family.preemption.value_or(choices.pick({Preemption::none, Preemption::integer, Preemption::any}));
    instance.objective = any_objective(choices, family, instance);
    const int style = choices.between(0, 6);
    for (Job& job : instance.jobs) {
        job.weight = any_weight(choices, style);
    }
    if (uses_due_dates(instance.objective.type)) {
        add_due_dates(choices, instance, family.agreeable_due_dates);
    }
    return instance;
}

std::vector<Rational> any_times(Choices& choices, int jobs, int machines, int denominator) {
    const int earliest_offset = choices.between(-1, machines / 2) * denominator;
    std::vector<Rational> times;
    for (int place = 1; place <= jobs; ++place) {
        const Rational time =
            place + Rational(choices.between(earliest_offset, (machines + 1) * denominator), denominator);
        times.push_back(choices.one_in(32) ? time : std::max<Rational>(time, machines));
        std::swap(times.back(), times[choices.between(0, place - 1)]);
    }
    return times;
}

std::string show(const Instance& instance) {
    const Objective& objective = instance.objective;
    std::ostringstream out;
    out << "m=" << instance.machines << ' ' << to_string(instance.shop) << ' ' << to_string(instance.preemption) << ' '
        << to_string(objective.type) << " rate=" << objective.rate << " alpha=" << objective.alpha;
    for (const Rational& coefficient : objective.coefficients) {
        out << ' ' << coefficient;
    }
    for (const Point& point : objective.points) {
        out << " (" << point.x << ',' << point.y << ')';
    }
    for (const Curve& curve : objective.curves) {
        out << " [";
        for (int time = instance.machines; time <= instance.horizon(); ++time) {
            out << ' ' << curve(time);
        }
        out << " ]";
    }
    out << " weight@due:";
    for (const Job& job : instance.jobs) {
        out << ' ' << job.weight << (job.due ? '@' + job.due->to_string() : "");
    }
    return out.str();
}

} // namespace unitshop::test
