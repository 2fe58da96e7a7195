#include "solve/periods/periods.hpp"

#include "solve/periods/conflict.hpp"
#include "solve/periods/stays.hpp"
#include "solve/periods/waiting.hpp"

namespace unitshop::detail {
namespace {

/// An empty placement in which each job j must complete by times[j].
Placement placement_by(const Calendar& calendar, std::span<const Rational> times) {
    Placement placement(calendar);
    for (int job = 0; job < calendar.jobs(); ++job) {
        placement.set_deadline(job, calendar.slot_by(times[job]));
    }
    return placement;
}

/// For times that could be met if the jobs could wait for any length of time.
TimesDecided decide_within_limit(const Calendar& calendar, std::span<const Rational> times, const Budget& budget) {
    std::vector<Slot> deadlines;
    for (const Rational& time : times) {
        deadlines.push_back(calendar.slot_by(time));
    }
    Fit fit = fit_within_limit(calendar, deadlines, budget);
    if (const Limit* limit = std::get_if<Limit>(&fit)) {
        throw NoAnswer(*limit);
    }
    if (const auto* placement = std::get_if<Placement>(&fit)) {
        return {.evidence = schedule_from(*placement), .conflict = {}};
    }
    const std::string message = "the completion times cannot be met " + limit_in_words(calendar.instance());
    return {.evidence = std::get<proof::PeriodTree>(std::move(fit)), .conflict = Violation{Rule::deadlines, message}};
}

} // namespace

Answer answer_from(Placement placement) {
    placement.calendar().limits_waiting() ? pack_stays(placement) : placement.shift_left();
    Schedule schedule = schedule_from(placement);
    return {.completion = completion_times(schedule, placement.calendar().jobs()),
            .certificate = {},
            .schedule = std::move(schedule)};
}

Answer solve_by_periods(const Costs& costs, const Calendar& calendar, Budget& budget) {
    Placement first(calendar);
    if (!first.place_all(by_arrival(calendar))) {
        return {.completion = {},
                .certificate = proof::PeriodTree{.nodes = {crowded_leaf(calendar, small_crowd(first, budget))}}};
    }
    if (calendar.limits_waiting()) {
        return solve_within_limit(costs, calendar, budget);
    }
    return is_maximum(costs.instance().objective.type) ? minimise_maximum(costs, std::move(first), budget)
                                                       : minimise_sum(costs, std::move(first), budget);
}

std::optional<Answer> answer_meeting(const Instance& instance, std::span<const Rational> times, const Budget& budget) {
    const Calendar calendar(instance);
    Placement placement = placement_by(calendar, times);
    for (int job = 0; job < calendar.jobs() && calendar.limits_waiting(); ++job) {
        placement.set_window(job, calendar.window(calendar.last_open_by(job, placement.deadline(job))));
    }
    if (!placement.place_all(by_arrival(calendar), &budget)) {
        return std::nullopt;
    }
    return answer_from(std::move(placement));
}

TimesDecided decide_times(const Instance& instance, std::span<const Rational> times, const Budget& budget) {
    const Calendar calendar(instance);
    Placement placement = placement_by(calendar, times);
    if (placement.place_all(by_arrival(calendar))) {
        return calendar.limits_waiting() ? decide_within_limit(calendar, times, budget)
                                         : TimesDecided{.evidence = schedule_from(placement), .conflict = {}};
    }
    const std::vector<Slot> slots = small_crowd(placement, budget);
    const Conflict conflict = conflict_at(placement, slots).value();
    Violation violation{.rule = Rule::deadlines,
                        .message = "the completion times cannot be met: " + summary_of(instance, conflict, true),
                        .jobs = conflict.jobs};
    if (!conflict.times.empty()) {
        violation.from = conflict.times.front().from;
        violation.to = conflict.times.back().to;
    }
    return {.evidence = proof::PeriodTree{.nodes = {crowded_leaf(calendar, slots)}}, .conflict = std::move(violation)};
}

} // namespace unitshop::detail
