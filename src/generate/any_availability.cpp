// Drawing availability. Each kind of constraint has its own odds in each instance, so that some instances have a single
// constraint and others are dense with them.

#include "generate/recipe.hpp"
#include "generate/soonest.hpp"

namespace unitshop::testkit {
namespace {

/// In sixths: how many of the jobs get a constraint of one kind.
int any_share(Choices& choices) {
    return choices.pick({0, 1, 2, 3, 6});
}

bool is_among(Choices& choices, int share) {
    return choices.between(1, 6) > 6 - share;
}

/// They may touch, overlap and come in any order.
std::vector<TimeInterval> any_intervals(Choices& choices, int count, int earliest, int latest) {
    std::vector<TimeInterval> intervals(count);
    for (auto& [from, to] : intervals) {
        from = choices.between(earliest, latest);
        to = from + choices.pick({1, 1, 2, 3, 1, 1, 2, 3, 1, 1, 2, 3, 1, 4, 6, 9});
    }
    return intervals;
}

/// Opens a gap of about 10⁹ in the day, before a release or inside an absence or a break.
void add_far_time(Choices& choices, Instance& instance) {
    const int far = 1'000'000'000 + choices.between(0, 3);
    Job& job = instance.jobs[choices.between(0, instance.job_count() - 1)];
    switch (choices.between(0, 2)) {
    case 0: job.release = far; break;
    case 1: job.unavailable.push_back({choices.between(0, instance.machines), far}); break;
    default: instance.breaks.push_back({choices.between(0, instance.horizon()), far});
    }
}

/// 0 is easily taken for "none", and one just too early for a deadline that can be met.
int any_early_deadline(Choices& choices, int earliest, int latest, int soonest) {
    const int anywhere = choices.between(earliest, latest);
    return choices.pick({anywhere, 0, soonest - 1});
}

} // namespace

void add_availability(Choices& choices, Instance& instance, const Recipe& recipe) {
    const int day = instance.horizon();
    const int earliest = recipe.odd_times && choices.one_in(8) ? -2 : 0;
    const int last_release = choices.between(1, day);
    const int released = any_share(choices);
    const int absent = any_share(choices);
    for (Job& job : instance.jobs) {
        if (is_among(choices, released)) {
            job.release = choices.between(earliest, last_release);
        }
        if (is_among(choices, absent)) {
            job.unavailable = any_intervals(choices, choices.pick({1, 1, 2, 1, 3, 2}), earliest, day);
        }
    }
    instance.breaks = any_intervals(choices, choices.pick({0, 1, 1, 2, 0, 1, 3, 4}), earliest, day);
    if (recipe.odd_times && choices.one_in(12)) {
        add_far_time(choices, instance);
    }

    // Most deadlines could be met by their job alone, so that it is the competition which decides.
    const detail::ClosedTimes breaks(instance.breaks);
    const int bound = any_share(choices);
    const int most_slack = choices.between(0, instance.job_count());
    for (Job& job : instance.jobs) {
        const int soonest = detail::soonest_completion(job, breaks, instance);
        if (is_among(choices, bound)) {
            job.deadline = choices.one_in(32) ? any_early_deadline(choices, earliest, day, soonest)
                                              : soonest + choices.between(0, most_slack);
        }
        if (job.due && !recipe.options.agreeable_due_dates && choices.one_in(2)) {
            *job.due += soonest - instance.machines;
        }
    }
}

} // namespace unitshop::testkit
