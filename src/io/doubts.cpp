#include "io/doubts.hpp"

#include "io/names.hpp"
#include "message/text.hpp"

#include <unitshop/clock.hpp>

#include <algorithm>
#include <climits>

namespace unitshop::detail {
namespace {

/// No job of an undominated schedule completes later.
int last_completion(const Instance& instance) {
    const int m = instance.machines;
    return instance.has_block_times() ? (instance.job_count() + m - 1) / m * m : instance.horizon();
}

void doubt_due_dates(Input& input, const Instance& instance) {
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
        input.warn(Doubt::units, fmt::format("no due date can be missed: the earliest in \"due\" is {}, and all jobs "
                                             "can be done by {}. {}",
                                             clock.show(earliest), clock.show(last_completion(instance)), remedy));
    } else if (latest < instance.machines) {
        input.warn(Doubt::units, fmt::format("no due date can be met: the latest in \"due\" is {}, and no job can be "
                                             "done before {}. {}",
                                             clock.show(latest), clock.show(instance.machines), remedy));
    } else if (instance.start && earliest < 0) {
        input.warn(Doubt::units,
                   fmt::format("{} is due at {}, before the start at {}. Write a later time with PM, or a time on the "
                               "next day like 25:30; or change --start, or add --accept units",
                               describe_job(instance, static_cast<int>(first - instance.jobs.begin())),
                               clock.show(earliest), clock.show(0)));
    }
}

/// "1:30" on a day that starts at 09:00 is read as half past one in the night, when the afternoon was probably meant.
void doubt_early_times(Input& input, const Instance& instance) {
    constexpr int earliest_likely = 7 * 60; // In minutes after midnight.
    const UserClock clock = clock_of(instance);
    const auto is_early = [&](int time) { return time < 0 && *clock.start + time * clock.unit < earliest_likely; };
    const auto warn = [&](const std::string& what, int time) {
        input.warn(Doubt::units, fmt::format("{} at {}, before the start at {}. Write a later time with PM, or a time "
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

void doubt_machine_names(Input& input, const Instance& instance) {
    Names machines = Names::of_machines(instance);
    machines.trim();
    for (const std::string_view name : machines.all()) {
        if (machines.find(name) == Names::several) {
            input.warn(
                Doubt::repeats,
                fmt::format("the machine name {} is repeated. That is not a second copy of the station: every "
                            "job visits both. Give each its own name in --machine-names, or add --accept repeats",
                            text::quote(name)));
            return;
        }
    }
}

} // namespace

void doubt_instance(Input& input, const Instance& instance) {
    if (uses_due_dates(instance.objective.type)) {
        doubt_due_dates(input, instance);
    }
    if (instance.start) {
        doubt_early_times(input, instance);
    }
    // Parallel machines are copies of one another.
    if (instance.shop == Shop::open && !instance.machine_names.empty()) {
        doubt_machine_names(input, instance);
    }
}

void doubt_schedule(Input& input, const Instance& instance, const Schedule& schedule) {
    std::pair jobs{INT_MAX, INT_MIN}; // The least and the greatest index.
    std::pair machines = jobs;
    const auto widen = [](std::pair<int, int>& range, int index) {
        range = {std::min(range.first, index), std::max(range.second, index)};
    };
    for (std::size_t i = 0; i < schedule.size(); ++i) {
        widen(jobs, schedule.job_of(i));
        widen(machines, schedule.machine_of(i));
    }
    if (jobs.first >= instance.job_count() && jobs.first < jobs.second) {
        input.warn(
            Doubt::numbering,
            fmt::format("none of its jobs is known: their numbers start at {}, and there are {}. If these are IDs, "
                        "add --column name=HEADER for the job list's column of IDs, and give the schedule as a table",
                        std::int64_t{jobs.first} + 1, instance.job_count()));
    }
    const bool jobs_from_zero = jobs.first == -1 && jobs.second < instance.job_count() - 1;
    const bool machines_from_zero = machines.first == -1 && machines.second < instance.machines - 1;
    if ((jobs_from_zero || machines_from_zero) && !input.options().from_zero) {
        const std::string_view one_kind = jobs_from_zero ? "jobs" : "machines";
        input.warn(Doubt::numbering,
                   fmt::format("its {} seem to be numbered from 0, but numbers count from 1, so the report names the "
                               "wrong ones. Add 1 to them, or add --from-zero if all its numbers count from 0",
                               jobs_from_zero && machines_from_zero ? "jobs and machines" : one_kind));
    }
}

} // namespace unitshop::detail
