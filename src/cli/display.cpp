#include "display.hpp"

#include <unitshop/availability.hpp>
#include <unitshop/clock.hpp>

#include <algorithm>
#include <numeric>

namespace unitshop::cli {
namespace {

/// Without the zeros that end the digits after the point.
std::string decimal(const Real& value, int digits, Rounding rounding) {
    std::string text = value.to_decimal(digits, rounding);
    if (text.find('.') != std::string::npos) {
        const std::size_t end = std::min(text.find('e'), text.size());
        const std::size_t last = text.find_last_not_of('0', end - 1);
        const std::size_t cut = text[last] == '.' ? last : last + 1;
        text.erase(cut, end - cut);
    }
    return text;
}

/// A decimal that is exact, or else the nearer one after "~".
std::string nearest_decimal(const Rational& value, int digits) {
    const std::string below = decimal(value, digits, Rounding::down);
    const std::string above = decimal(value, digits, Rounding::up);
    const auto exact = [](const std::string& text) {
        return Rational::parse(text, limits::digits, std::numeric_limits<int>::max());
    };
    return below == above ? below : '~' + (value * 2 < exact(below) + exact(above) ? below : above);
}

std::string counted(std::int64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// The gap as a percentage, such as "2.5%"; empty unless the objective is positive.
std::string share_of(const Real& gap, const Real& objective) {
    if (objective.sign() <= 0) {
        return "";
    }
    const auto leading = [](const Real& value) {
        return Rational::parse(value.to_decimal(12, Rounding::up), limits::digits, std::numeric_limits<int>::max());
    };
    return decimal(leading(gap) * 100 / leading(objective), 3, Rounding::up) + '%';
}

/// A makespan is a time too, so it is also shown as a time of day.
std::string show_cost(const Instance& instance, const Real& cost, Rounding rounding, std::string_view event) {
    if (instance.objective.type != ObjectiveType::makespan || !instance.start || !cost.is_rational()) {
        return show_value(cost, rounding);
    }
    const std::string time = clock_of(instance).show(cost.rational_part() / instance.time_unit);
    return show_value(cost, rounding) +
           (time.find(':') != std::string::npos ? fmt::format(" ({} {})", event, time) : "");
}

std::string show_bounds(const Instance& instance, const Real& objective, const std::optional<Real>& lower_bound) {
    std::string text = show_field("Objective", show_cost(instance, objective, Rounding::up, "the last job ends at"));
    if (lower_bound && *lower_bound != objective) {
        const Real gap = objective - *lower_bound;
        const std::string share = share_of(gap, objective);
        text += show_field("Lower bound", show_cost(instance, *lower_bound, Rounding::down, "no schedule ends before"));
        text += show_field("Gap", show_value(gap) + (share.empty() ? "" : ", or " + share + " of the objective"));
    }
    return text;
}

std::string show_problem(const Instance& instance) {
    const bool open = instance.shop == Shop::open;
    std::string text =
        fmt::format("{}, {}, {}", counted(instance.job_count(), "job"),
                    counted(instance.machines, open ? "machine" : "parallel machine"), open ? "open shop, " : "");
    if (instance.preemption == Preemption::any) {
        text += "free preemption";
    } else {
        text += open || instance.preemption == Preemption::none ? "no preemption" : "preemption at integer times";
    }
    text += fmt::format(", {}", to_string(instance.objective.type));
    if (instance.start) {
        const UserClock clock = clock_of(instance);
        return fmt::format("{}, time unit {}, from {}", text, clock.show_length(1), clock.show(0));
    }
    return instance.time_unit == 1 ? text : text + ", time unit " + show_number(instance.time_unit);
}

/// How many releases, deadlines, absences and breaks were read, so that one which was not meant is noticed.
std::string show_availability(const Instance& instance) {
    std::array<std::pair<std::int64_t, std::string_view>, 4> counts{
        {{0, "release"}, {0, "deadline"}, {0, "absence"}, {std::ssize(instance.breaks), "break"}}};
    for (const Job& job : instance.jobs) {
        counts[0].first += job.release ? 1 : 0;
        counts[1].first += job.deadline ? 1 : 0;
        counts[2].first += std::ssize(job.unavailable);
    }
    std::string text;
    for (const auto& [count, noun] : counts) {
        text += count == 0 ? "" : (text.empty() ? "" : ", ") + counted(count, noun);
    }
    return text.empty() ? "" : show_field("Availability", text);
}

/// Only where it is worth a line: on a day that people plan, and under a maximum, whose cost ignores most jobs.
std::string show_waiting(const Instance& instance, const Schedule& schedule) {
    if (!instance.has_availability() && !instance.max_wait && !is_maximum(instance.objective.type)) {
        return "";
    }
    const std::vector<Rational> waits = waiting_times(schedule, instance.job_count());
    const Rational longest = std::ranges::max(waits);
    if (longest == 0) {
        return show_field("Waiting", "none");
    }
    const Rational mean =
        std::accumulate(waits.begin(), waits.end(), Rational()) * instance.time_unit / instance.job_count();
    const int digits = std::max(3, static_cast<int>(mean.floor().to_string().size()));
    return show_field("Waiting", fmt::format("longest {}, mean {}{}", clock_of(instance).show_length(longest),
                                             nearest_decimal(mean, digits), instance.start ? " min" : ""));
}

std::string meaning_of(const Solution& solution) {
    switch (*solution.status) {
    case Status::optimal: return "certificate checked";
    case Status::within_tolerance: return "the optimum is irrational; certificate checked";
    case Status::infeasible: return "no schedule exists; certificate checked";
    default: return fmt::format("{}; the lower bound is proved", reason_for(solution.limit.value()));
    }
}

std::string_view meaning_of(const Report& report) {
    // Only an answer that denies all schedules can be without a cost and yet break no rule of the problem.
    if (!report.objective && report.verdict == Verdict::false_claim) {
        return "it says that there is no schedule, but something that it states does not hold";
    }
    if (!report.objective && report.verdict == Verdict::unproved) {
        return "it says that there is no schedule, and that was not decided";
    }
    switch (report.verdict) {
    case Verdict::proved_infeasible: return "it says that there is no schedule, and that is proved";
    case Verdict::infeasible: return "it breaks a rule of the problem";
    case Verdict::false_claim: return "it is feasible, but something that it states does not hold";
    case Verdict::optimal: return "feasible, and no schedule costs less";
    case Verdict::within_tolerance: return "feasible, and within the tolerance of an irrational optimum";
    case Verdict::suboptimal: return "feasible, but a better schedule exists";
    default: return "feasible, but optimality was not decided";
    }
}

} // namespace

int exit_code_for(Verdict verdict) {
    switch (verdict) {
    case Verdict::optimal:
    case Verdict::proved_infeasible:
    case Verdict::within_tolerance: return exit_code::success;
    case Verdict::suboptimal: return exit_code::suboptimal;
    case Verdict::unproved: return exit_code::unproved;
    default: return exit_code::rejected;
    }
}

std::string show_field(std::string_view label, std::string_view value) {
    return fmt::format("{:<12} {}\n", label, value);
}

std::string show_number(const Rational& value) {
    const std::string exact = value.to_string();
    return exact.size() <= 12 ? exact : nearest_decimal(value, 10);
}

std::string show_value(const Real& value, Rounding rounding) {
    if (!value.is_rational()) {
        return '~' + decimal(value, 20, rounding);
    }
    const Rational& number = value.rational_part();
    const std::string exact = number.to_string();
    if (exact.size() > 60) {
        return fmt::format("{} (--json gives all {} characters)", nearest_decimal(number, 20), exact.size());
    }
    return number.is_integer() ? exact : fmt::format("{} ({})", exact, nearest_decimal(number, 12));
}

std::string show_progress(const Activity& activity, const std::optional<Progress>& search) {
    std::string doing(to_string(activity.phase));
    if (search && activity.phase == Phase::solving) {
        const std::string share = share_of(search->objective - search->lower_bound, search->objective);
        doing = fmt::format("{} nodes, best {}, bound {}{}", search->nodes, decimal(search->objective, 8, Rounding::up),
                            decimal(search->lower_bound, 8, Rounding::down), share.empty() ? "" : ", gap " + share);
    } else if (activity.percent > 0) {
        doing += fmt::format(", {}%", activity.percent);
    }
    return fmt::format("{:.0f} s, {}; Ctrl-C stops", activity.elapsed.count(), doing);
}

std::string show_missing_schedule(Limit limit) {
    return fmt::format("not built ({}); the completion times are checked. {} If they are enough, add --no-schedule.",
                       reason_for(limit), advice_on(limit));
}

std::string conflict_of(const Instance& instance, const Solution& solution) {
    const auto conflict = solution.status == Status::infeasible ? conflict_in(instance, solution) : std::nullopt;
    return conflict ? describe_conflict(instance, *conflict) : "";
}

std::string show_summary(const Instance& instance, const Solution& solution) {
    return show_field("Problem", show_problem(instance)) + show_availability(instance) +
           show_field("Status", fmt::format("{} ({})", to_string(*solution.status), meaning_of(solution))) +
           (solution.objective ? show_bounds(instance, *solution.objective, solution.lower_bound) : "") +
           (solution.schedule ? show_waiting(instance, *solution.schedule) : "") +
           show_field("Method", solution.method) +
           (solution.limit ? show_field("Advice", advice_on(*solution.limit)) : "") +
           (solution.schedule_limit ? show_field("Schedule", show_missing_schedule(*solution.schedule_limit)) : "");
}

std::string show_report(const Instance& instance, const Report& report, const Schedule* schedule,
                        const std::string& offer) {
    std::string text = show_field("Verdict", fmt::format("{} ({})", to_string(report.verdict), meaning_of(report)));
    if (report.objective) {
        text += show_bounds(instance, *report.objective, report.lower_bound);
        text += schedule != nullptr ? show_waiting(instance, *schedule) : "";
    }
    if (report.better && report.better->objective) {
        text += show_field("Better", "a checked schedule costs " + show_value(*report.better->objective)) + offer;
    }
    if (report.limit) {
        text += show_field("Limit", reason_for(*report.limit)) + show_field("Advice", advice_on(*report.limit));
    }
    if (!report.violations.empty()) {
        const bool cut = report.violations.size() >= max_violations;
        text += fmt::format("\n{}{}:\n", cut ? "The first " : "", counted(std::ssize(report.violations), "violation"));
    }
    for (const Violation& violation : report.violations) {
        text += fmt::format("  {}\n", violation.message);
    }
    return text;
}

} // namespace unitshop::cli
