// Turns a schedule into the periods of each job, with the freedom that its cost leaves; has the waiting lessened; and
// finds machines again. Like any method it is not trusted: the new schedule is checked and priced.

#include "solve/compact/compact.hpp"

#include "problem/closed_times.hpp"
#include "problem/features.hpp"
#include "solve/compact/circuits.hpp"
#include "solve/compact/less_waiting.hpp"
#include "solve/finish.hpp"

namespace unitshop::detail {
namespace {

using compact::Attendance;

/// One job on one machine in period t, which runs from t − 1 to t.
struct Visit {
    int job = 0;
    std::int64_t period = 0;
    int machine = 0;

    friend auto operator<=>(const Visit&, const Visit&) = default;
};

/// m to a job, by job and then by time.
std::vector<Visit> visits_in(const Schedule& schedule) {
    std::vector<Visit> visits;
    for (const Piece& piece : schedule) {
        const std::int64_t end = piece.end.to_int64().value();
        for (std::int64_t period = piece.start.to_int64().value() + 1; period <= end; ++period) {
            visits.push_back({.job = piece.job, .period = period, .machine = piece.machine});
        }
    }
    std::ranges::sort(visits);
    return visits;
}

/// Those near a visit and outside the breaks, from the first release to the end of the day. Times may lie 10⁹ apart.
std::vector<std::int64_t> periods_near(std::span<const Visit> visits, const Instance& instance, int reach) {
    std::vector<std::int64_t> used(visits.size());
    std::ranges::transform(visits, used.begin(), &Visit::period);
    std::ranges::sort(used);
    const ClosedTimes breaks(instance.breaks);
    const auto release_of = [](const Job& job) { return std::max(job.release.value_or(0), 0); };
    std::int64_t next = std::int64_t{release_of(*std::ranges::min_element(instance.jobs, {}, release_of))} + 1;
    std::vector<std::int64_t> periods;
    for (const std::int64_t centre : used) {
        for (next = std::max(next, centre - reach); next <= std::min(centre + reach, used.back()); ++next) {
            if (breaks.met_by(next - 1, next) == nullptr) {
                periods.push_back(next);
            }
        }
    }
    return periods;
}

/// The first slot that starts at or after `time`.
int slot_after(const Attendance& day, std::int64_t time) {
    return static_cast<int>(std::ranges::upper_bound(day.periods, time) - day.periods.begin());
}

/// The slots before `end` in which the job is there.
std::vector<Attendance::Run> runs_of(const Attendance& day, const Job& job, int end) {
    end = job.deadline ? std::min(end, slot_after(day, *job.deadline)) : end;
    int begin = slot_after(day, job.release.value_or(0));
    std::vector<Attendance::Run> runs;
    const auto add_until = [&](int stop) {
        if (begin < stop) {
            runs.push_back({.begin = begin, .end = stop});
        }
    };
    const ClosedTimes absences(job.unavailable);
    for (const auto& [from, to] : absences.intervals()) {
        add_until(std::min(end, slot_after(day, from)));
        begin = std::max(begin, slot_after(day, to));
    }
    add_until(end);
    return runs;
}

/// Under a sum each job keeps its own cost. Under a maximum it may cost anything up to that. If the maximum is not
/// proved least, the jobs that reach it stay there, so that it does not change.
Attendance attendance_of(std::span<const Visit> visits, const Solution& solution, const Costs& costs) {
    const Instance& instance = costs.instance();
    const bool is_sum = !is_maximum(instance.objective.type);
    Attendance day{.machines = instance.machines};
    day.periods = periods_near(visits, instance, day.reach());
    const std::optional<int> limit = longest_wait(instance);
    day.max_wait = limit ? *limit : day.periods.back();
    day.guests.resize(instance.jobs.size());
    for (const Visit& visit : visits) {
        day.guests[visit.job].slots.push_back(slot_after(day, visit.period - 1));
    }
    for (int job = 0; job < instance.job_count(); ++job) {
        Attendance::Guest& guest = day.guests[job];
        const auto last = day.periods.begin() + guest.slots.back();
        const Real own = costs.value(job, *last);
        const Real& allowed = is_sum ? own : *solution.objective;
        const auto too_late = std::partition_point(
            last + 1, day.periods.end(), [&](std::int64_t period) { return costs.value(job, period) <= allowed; });
        guest.open = runs_of(day, instance.jobs[job], static_cast<int>(too_late - day.periods.begin()));
        if (is_sum || (own == allowed && solution.status != Status::optimal)) {
            const auto earliest =
                std::partition_point(day.periods.begin() + instance.machines - 1, last,
                                     [&](std::int64_t period) { return costs.value(job, period) < own; });
            guest.earliest_last = static_cast<int>(earliest - day.periods.begin());
        }
    }
    return day;
}

Schedule on_stations(const Attendance& day, std::span<const int> machine_of_visit) {
    Schedule schedule;
    for (int job = 0; job < std::ssize(day.guests); ++job) {
        for (const int slot : day.guests[job].slots) {
            schedule.add({job, machine_of_visit[schedule.size()], day.periods[slot] - 1, day.periods[slot]});
        }
    }
    return schedule;
}

/// Each unbroken run of a job takes the machine that has been free for longest. At most m runs overlap, so it is free.
Schedule on_parallel_machines(const Attendance& day) {
    std::vector<Piece> runs;
    for (int job = 0; job < std::ssize(day.guests); ++job) {
        for (const int slot : day.guests[job].slots) {
            if (runs.empty() || runs.back().job != job || runs.back().end != day.periods[slot] - 1) {
                runs.push_back({.job = job, .start = day.periods[slot] - 1});
            }
            runs.back().end = day.periods[slot];
        }
    }
    std::ranges::stable_sort(runs, {}, &Piece::start);
    std::vector<Rational> busy_until(day.machines);
    Schedule schedule;
    for (Piece& run : runs) {
        run.machine = static_cast<int>(std::ranges::min_element(busy_until) - busy_until.begin());
        busy_until[run.machine] = run.end;
        schedule.add(run);
    }
    return schedule;
}

/// Nothing if the schedule that `visits` come from is as good.
std::optional<Schedule> better_schedule(std::span<const Visit> visits, Attendance day, const Instance& instance,
                                        const std::function<bool()>& must_stop) {
    const int patience = is_maximum(instance.objective.type) ? compact::tuning::patience_under_maximum
                                                             : compact::tuning::patience_under_sum;
    const bool has_moved = lessen_waiting(day, patience, must_stop);
    if (instance.shop == Shop::parallel) {
        return has_moved ? std::optional(on_parallel_machines(day)) : std::nullopt;
    }
    std::vector<int> given(visits.size());
    std::ranges::transform(visits, given.begin(), &Visit::machine);
    const std::vector<int> found = machines_in_circuits(day);
    const bool is_better = compact::out_of_order(found, day.machines) < compact::out_of_order(given, day.machines);
    return has_moved || is_better ? std::optional(on_stations(day, found)) : std::nullopt;
}

bool is_worth_compacting(const Instance& instance, const SolveOptions& options) {
    return options.build_schedule && instance.machines > 1 && instance.machines <= compact::tuning::most_machines &&
           std::int64_t{instance.job_count()} * instance.machines <= compact::tuning::most_operations &&
           instance.has_integer_times() && needs_periods(instance);
}

} // namespace

Seconds time_for_compacting(const Instance& instance, const SolveOptions& options) {
    return options.time_limit && is_worth_compacting(instance, options)
               ? std::min(*options.time_limit / 20, Seconds(0.1))
               : Seconds();
}

void make_compact(Solution& solution, const Costs& costs, const Budget& budget) {
    const Instance& instance = costs.instance();
    const SolveOptions& options = budget.options();
    // Budget::expired says yes early, to keep time back for this very step.
    const auto must_stop = [&] {
        return options.stop.stop_requested() || (options.time_limit && budget.elapsed() >= *options.time_limit);
    };
    if (!solution.schedule || !is_worth_compacting(instance, options) || must_stop()) {
        return;
    }
    const std::vector<Visit> visits = visits_in(*solution.schedule);
    std::optional<Schedule> schedule =
        better_schedule(visits, attendance_of(visits, solution, costs), instance, must_stop);
    if (!schedule) {
        return;
    }
    if (const std::vector<Violation> broken = broken_rules(instance, *schedule, {}); !broken.empty()) {
        report_fault(broken.front().message);
    }
    solution.completion = completion_times(*schedule, instance.job_count());
    if (costs.total(*solution.completion) != solution.objective) {
        report_fault("the compact schedule has another cost than the one that it replaces");
    }
    solution.schedule = std::move(schedule);
}

} // namespace unitshop::detail
