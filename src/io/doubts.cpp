#include "io/doubts.hpp"

#include "clock/wrong_units.hpp"
#include "io/names.hpp"
#include "message/text.hpp"

#include <algorithm>
#include <climits>

namespace unitshop::detail {
namespace {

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
    for (const std::string& sign : signs_of_wrong_units(instance)) {
        input.warn(Doubt::units, sign);
    }
    // Its name promises a planner something else, but the objective is well defined, so --strict lets it pass.
    if (instance.objective.type == ObjectiveType::squared_waiting &&
        std::ranges::any_of(instance.jobs, [](const Job& job) { return job.release > 0; })) {
        input.report(
            "squared-waiting counts from the start of the day, and not from a job's release, so a job that "
            "comes late has a cost though it never waits. To limit the waiting between visits, add --max-wait");
    }
    // Parallel machines are copies of one another.
    if (instance.shop == Shop::open && !instance.machine_names.empty()) {
        doubt_machine_names(input, instance);
    }
}

void doubt_times(Input& input, const TimeReader& times) {
    for (const std::string& doubt : times.doubts()) {
        input.warn(Doubt::units, doubt);
    }
    const std::string roundings = times.roundings();
    if (times.rounding_may_cost() && !input.accepts(Doubt::grid)) {
        input.warn(Doubt::grid, roundings + "; one off the grid may be better. Mend the times, or add --accept grid");
    } else if (!roundings.empty()) {
        input.report(roundings);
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
