// The steps that make an instance simpler, and greedy shrinking by them.

#include "generate/shrink.hpp"

#include <unitshop/error.hpp>
#include <unitshop/hunt.hpp>

#include <algorithm>
#include <array>
#include <set>

namespace unitshop {
namespace {

using Change = detail::Simplification;

void remove_jobs(Instance& instance, int first, int count) {
    instance.jobs.erase(instance.jobs.begin() + first, instance.jobs.begin() + first + count);
    if (std::vector<Curve>& curves = instance.objective.curves; curves.size() > 1) {
        curves.erase(curves.begin() + first, curves.begin() + first + count);
    }
}

void add_size_changes(const Instance& instance, std::vector<Change>& changes) {
    const int n = instance.job_count();
    for (int count = n / 2; count >= 1; count /= 2) {
        for (int first = 0; first + count <= n; first += count) {
            changes.emplace_back([=](Instance& smaller) { remove_jobs(smaller, first, count); });
        }
    }
    for (int machines = 1; machines < instance.machines; ++machines) {
        changes.emplace_back([=](Instance& smaller) {
            smaller.machines = machines;
            smaller.machine_names.clear();
        });
    }
}

void add_problem_changes(const Instance& instance, std::vector<Change>& changes) {
    for (const ObjectiveType type : {ObjectiveType::completion, ObjectiveType::squared_completion}) {
        if (type < instance.objective.type) {
            changes.emplace_back([=](Instance& simpler) { simpler.objective = {.type = type}; });
        }
    }
    changes.emplace_back([](Instance& simpler) { simpler.preemption = Preemption::none; });
    changes.emplace_back([](Instance& simpler) { simpler.shop = Shop::open; });
    changes.emplace_back([](Instance& simpler) { simpler.start.reset(); });
    changes.emplace_back([](Instance& simpler) { simpler.time_unit = 1; });
    changes.emplace_back([](Instance& simpler) {
        simpler.machine_names.clear();
        for (Job& job : simpler.jobs) {
            job.name.clear();
        }
    });
    if (!uses_due_dates(instance.objective.type)) {
        changes.emplace_back([](Instance& simpler) {
            for (Job& job : simpler.jobs) {
                job.due.reset();
            }
        });
    }
}

/// The curve without breakpoint k and the piece after it: the piece before it runs on instead.
Curve without_breakpoint(const Curve& curve, int k) {
    std::vector<Rational> breakpoints = curve.breakpoints();
    std::vector<Quadratic> pieces = curve.pieces();
    breakpoints.erase(breakpoints.begin() + k);
    pieces.erase(pieces.begin() + k + 1);
    return {std::move(breakpoints), std::move(pieces)};
}

void add_objective_changes(const Instance& instance, std::vector<Change>& changes) {
    const Objective& objective = instance.objective;
    if (objective.rate > 0 || objective.alpha > 0) {
        changes.emplace_back([](Instance& simpler) {
            simpler.objective.rate = simpler.objective.rate.sign();
            simpler.objective.alpha = simpler.objective.alpha.sign();
        });
    }
    if (objective.coefficients.size() > 1) {
        changes.emplace_back([](Instance& simpler) { simpler.objective.coefficients.pop_back(); });
    }
    for (int k = 0; k < std::ssize(objective.coefficients); ++k) {
        changes.emplace_back([=](Instance& simpler) { simpler.objective.coefficients[k] = 0; });
    }
    for (int k = 0; k < std::ssize(objective.points); ++k) {
        changes.emplace_back(
            [=](Instance& simpler) { simpler.objective.points.erase(simpler.objective.points.begin() + k); });
    }
    if (objective.curves.size() > 1) {
        changes.emplace_back([](Instance& simpler) { simpler.objective.curves.resize(1); });
    }
    for (int j = 0; j < std::ssize(objective.curves); ++j) {
        for (int k = 0; k < std::ssize(objective.curves[j].breakpoints()); ++k) {
            changes.emplace_back([=](Instance& simpler) {
                simpler.objective.curves[j] = without_breakpoint(simpler.objective.curves[j], k);
            });
        }
    }
}

/// Simpler values for a weight or a due date: integers, nearer to 1.
std::vector<Rational> simpler_than(const Rational& value) {
    if (!value.is_integer()) {
        return {value.floor()};
    }
    if (value <= 1) {
        return {1};
    }
    constexpr int much_smaller = 1000;
    std::vector<Rational> values{1, 2, (value / much_smaller).ceil(), (value / 2).floor()};
    if (value <= 10) {
        values.push_back(value - 1);
    }
    return values;
}

void add_data_changes(const Instance& instance, std::vector<Change>& changes) {
    // A near-tie survives only if all weights move together.
    const Rational lightest = std::ranges::min(instance.jobs, {}, &Job::weight).weight;
    for (const Rational& drop : {lightest.floor() - 1, (lightest * 9 / 10).floor(), (lightest / 2).floor()}) {
        if (drop > 0) {
            changes.emplace_back([=](Instance& simpler) {
                for (Job& job : simpler.jobs) {
                    job.weight -= drop;
                }
            });
        }
    }
    for (int j = 0; j < instance.job_count(); ++j) {
        const Job& job = instance.jobs[j];
        for (const Rational& weight : simpler_than(job.weight)) {
            changes.emplace_back([=](Instance& simpler) { simpler.jobs[j].weight = weight; });
        }
        for (const Rational& due : job.due ? simpler_than(*job.due) : std::vector<Rational>()) {
            changes.emplace_back([=](Instance& simpler) { simpler.jobs[j].due = due; });
        }
    }
}

/// Calls `visit` on each release and deadline, and on both ends of each absence and break.
template <class AnyInstance> void for_each_time(AnyInstance& instance, const auto& visit) {
    const auto visit_ends = [&](auto& intervals) {
        for (auto& [from, to] : intervals) {
            visit(from);
            visit(to);
        }
    };
    visit_ends(instance.breaks);
    for (auto& job : instance.jobs) {
        for (auto* time : {&job.release, &job.deadline}) {
            if (*time) {
                visit(**time);
            }
        }
        visit_ends(job.unavailable);
    }
}

void add_availability_changes(const Instance& instance, std::vector<Change>& changes) {
    if (const std::optional<int> wait = instance.max_wait) {
        changes.emplace_back([](Instance& simpler) { simpler.max_wait.reset(); });
        for (const int shorter : std::set{0, *wait / 2}) {
            changes.emplace_back([=](Instance& simpler) { simpler.max_wait = shorter; });
        }
    }
    for (int k = 0; k < std::ssize(instance.breaks); ++k) {
        changes.emplace_back([=](Instance& simpler) { simpler.breaks.erase(simpler.breaks.begin() + k); });
    }
    for (int j = 0; j < instance.job_count(); ++j) {
        const Job& job = instance.jobs[j];
        if (job.release) {
            changes.emplace_back([=](Instance& simpler) { simpler.jobs[j].release.reset(); });
        }
        if (job.deadline) {
            changes.emplace_back([=](Instance& simpler) { simpler.jobs[j].deadline.reset(); });
        }
        for (int k = 0; k < std::ssize(job.unavailable); ++k) {
            changes.emplace_back([=](Instance& simpler) {
                std::vector<TimeInterval>& absences = simpler.jobs[j].unavailable;
                absences.erase(absences.begin() + k);
            });
        }
    }
}

/// Takes the time from `from` to `to` out of the day, so that everything after it comes earlier.
void cut_out(Instance& instance, int from, int to) {
    for_each_time(instance, [=](int& time) { time -= std::clamp(time, from, to) - from; });
    for (Job& job : instance.jobs) {
        if (job.due) {
            *job.due -= std::clamp<Rational>(*job.due, from, to) - from;
        }
    }
}

/// Stated times move towards 0: first all the later ones together, which keeps how they lie to each other, then singly.
void add_time_changes(const Instance& instance, std::vector<Change>& changes) {
    std::vector<int> times;
    for_each_time(instance, [&](int time) { times.push_back(time); });
    const int near = instance.horizon() + 10; // Up to here, times also move one by one.
    int from = 0;
    for (const int to : std::set(times.begin(), times.end())) {
        if (to <= from) {
            continue;
        }
        const int gap = to - from;
        for (const int kept : std::set{0, 1, gap / 2, std::min(gap - 1, near)}) {
            if (kept < gap) {
                changes.emplace_back([=](Instance& simpler) { cut_out(simpler, from + kept, to); });
            }
        }
        from = to;
    }
    for (int k = 0; k < std::ssize(times); ++k) {
        const int time = std::max(times[k], 0);
        for (const int nearer : std::set{time / 2, time <= near ? std::max(time - 1, 0) : 0}) {
            changes.emplace_back([=](Instance& simpler) {
                int skipped = k;
                for_each_time(simpler, [&](int& stated) { stated = skipped-- == 0 ? nearer : stated; });
            });
        }
    }
}

/// A fault that needs more jobs than machines survives only if a job and a machine go together.
void add_joint_changes(const Instance& instance, std::vector<Change>& changes) {
    for (int job = 0; job < instance.job_count() && instance.machines > 1; ++job) {
        changes.emplace_back([=](Instance& smaller) {
            remove_jobs(smaller, job, 1);
            --smaller.machines;
            smaller.machine_names.clear();
        });
    }
}

constexpr std::array kinds_of_change{add_size_changes,      add_availability_changes, add_problem_changes,
                                     add_objective_changes, add_time_changes,         add_data_changes,
                                     add_joint_changes};

} // namespace

std::vector<Change> detail::simplifications(const Instance& instance) {
    std::vector<Change> changes;
    for (const auto add_changes : kinds_of_change) {
        add_changes(instance, changes);
    }
    return changes;
}

std::optional<Instance> detail::simplified(const Instance& instance, const Change& step) {
    Instance candidate = instance;
    step(candidate);
    try {
        validate(candidate);
    } catch (const InvalidInput&) {
        return std::nullopt;
    }
    return candidate == instance ? std::nullopt : std::optional(std::move(candidate));
}

Instance shrink(Instance instance, const std::function<bool(const Instance&)>& still_fails, int max_attempts) {
    validate(instance);
    std::vector<Instance> tried{instance};
    const auto succeeds = [&](const Change& change) {
        if (std::ssize(tried) > max_attempts) {
            return false;
        }
        std::optional<Instance> candidate = detail::simplified(instance, change);
        if (!candidate || std::ranges::find(tried, *candidate) != tried.end()) {
            return false;
        }
        tried.push_back(*candidate);
        if (!still_fails(*candidate)) {
            return false;
        }
        instance = std::move(*candidate);
        return true;
    };
    // Each kind of change is used up before the next, and all are tried again until none helps.
    for (bool changed = true; std::exchange(changed, false);) {
        for (const auto add_changes : kinds_of_change) {
            for (bool again = true; again;) {
                std::vector<Change> changes;
                add_changes(instance, changes);
                again = std::ranges::any_of(changes, succeeds);
                changed = changed || again;
            }
        }
    }
    return instance;
}

} // namespace unitshop
