// Greedy shrinking. Every step makes the instance simpler in a well-founded sense, so it ends; the boldest come first.

#include <unitshop/error.hpp>
#include <unitshop/hunt.hpp>

#include <algorithm>

namespace unitshop {
namespace {

using Change = std::function<void(Instance&)>;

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
            changes.emplace_back([=](Instance& simpler) {
                simpler.objective = {.type = type};
                for (Job& job : simpler.jobs) {
                    job.due.reset();
                }
            });
        }
    }
    changes.emplace_back([](Instance& simpler) { simpler.preemption = Preemption::none; });
}

/// Simpler values for a weight or a due date: integers, nearer to 1.
std::vector<Rational> simpler_than(const Rational& value) {
    if (!value.is_integer()) {
        return {value.floor()};
    }
    if (value <= 1) {
        return {1};
    }
    std::vector<Rational> values{1, (value / 2).floor()};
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

bool is_valid(const Instance& instance) {
    try {
        validate(instance);
        return true;
    } catch (const InvalidInput&) {
        return false;
    }
}

} // namespace

Instance shrink(Instance instance, const std::function<bool(const Instance&)>& still_fails, int max_attempts) {
    validate(instance);
    std::vector<Instance> tried{instance};
    const auto succeeds = [&](const Change& change) {
        Instance candidate = instance;
        change(candidate);
        if (std::ssize(tried) > max_attempts || std::ranges::find(tried, candidate) != tried.end() ||
            !is_valid(candidate)) {
            return false;
        }
        tried.push_back(candidate);
        if (!still_fails(candidate)) {
            return false;
        }
        instance = std::move(candidate);
        return true;
    };
    // Each kind of change is used up before the next, and all are tried again until none helps.
    for (bool changed = true; std::exchange(changed, false);) {
        for (const auto add_changes : {add_size_changes, add_problem_changes, add_data_changes}) {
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
