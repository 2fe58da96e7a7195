#include "clock/wrong_units.hpp"

#include "message/text.hpp"

#include <unitshop/clock.hpp>

#include <algorithm>

namespace unitshop::detail {
namespace {

/// No job of an undominated schedule completes later.
int last_completion(const Instance& instance) {
    const int m = instance.machines;
    return instance.has_block_times() ? (instance.job_count() + m - 1) / m * m : instance.horizon();
}

void doubt_due_dates(const Instance& instance, std::vector<std::string>& doubts) {
    const auto by_due = [](const Job& job) -> const Rational& { return *job.due; };
    const auto [first, last] = std::ranges::minmax_element(instance.jobs, {}, by_due);
    const Rational& earliest = *first->due;
    const Rational& latest = *last->due;
    const UserClock clock = clock_of(instance);
    const std::string remedy =
        fmt::format("An operation takes {}: if the units are wrong, set --time-unit{}; if not, add --accept units",
                    clock.show_length(1), instance.start ? "" : ", and --start for times of day such as 9:30");
    // Due dates that only just allow for the whole schedule are loose, but plainly in the right units.
    if (earliest >= last_completion(instance) && latest > instance.horizon() && !instance.has_availability()) {
        doubts.push_back(fmt::format("no due date can be missed: the earliest in \"due\" is {}, and all jobs "
                                     "can be done by {}. {}",
                                     clock.show(earliest), clock.show(last_completion(instance)), remedy));
    } else if (latest < instance.machines) {
        doubts.push_back(fmt::format("no due date can be met: the latest in \"due\" is {}, and no job can be "
                                     "done before {}. {}",
                                     clock.show(latest), clock.show(instance.machines), remedy));
    } else if (instance.start && earliest < 0) {
        doubts.push_back(
            fmt::format("{} is due at {}, before the start at {}. Write a later time with PM, or a time on the "
                        "next day like 25:30; or change --start, or add --accept units",
                        describe_job(instance, static_cast<int>(first - instance.jobs.begin())), clock.show(earliest),
                        clock.show(0)));
    }
}

/// "1:30" on a day that starts at 09:00 is read as half past one in the night, when the afternoon was probably meant.
void doubt_early_times(const Instance& instance, std::vector<std::string>& doubts) {
    constexpr int earliest_likely = 7 * 60; // In minutes after midnight.
    const UserClock clock = clock_of(instance);
    const auto is_early = [&](int time) { return time < 0 && *clock.start + time * clock.unit < earliest_likely; };
    const auto warn = [&](const std::string& what, int time) {
        doubts.push_back(fmt::format("{} at {}, before the start at {}. Write a later time with PM, or a time "
                                     "on the next day like 25:30; or change --start, or add --accept units",
                                     what, clock.show(time), clock.show(0)));
    };
    if (const auto early = std::ranges::find_if(instance.breaks, is_early, &TimeInterval::from);
        early != instance.breaks.end()) {
        warn("a break begins", early->from);
    }
    for (int j = 0; j < instance.job_count(); ++j) {
        const Job& job = instance.jobs[j];
        const auto absence = std::ranges::find_if(job.unavailable, is_early, &TimeInterval::from);
        if (job.release && is_early(*job.release)) {
            return warn(describe_job(instance, j) + " is released", *job.release);
        }
        if (job.deadline && *job.deadline < 0) {
            return warn(describe_job(instance, j) + " has its deadline", *job.deadline);
        }
        if (absence != job.unavailable.end()) {
            return warn(describe_job(instance, j) + " has an absence that begins", absence->from);
        }
    }
}

} // namespace

std::vector<std::string> signs_of_wrong_units(const Instance& instance) {
    std::vector<std::string> doubts;
    if (uses_due_dates(instance.objective.type)) {
        doubt_due_dates(instance, doubts);
    }
    if (instance.start) {
        doubt_early_times(instance, doubts);
    }
    return doubts;
}

} // namespace unitshop::detail
