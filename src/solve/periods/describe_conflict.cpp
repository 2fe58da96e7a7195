// A conflict in words, on the user's clock.

#include "message/text.hpp"
#include "problem/closed_times.hpp"
#include "solve/periods/conflict.hpp"

#include <unitshop/clock.hpp>

namespace unitshop {
namespace {

constexpr std::size_t most_jobs_listed = 12;
constexpr std::size_t most_in_a_sentence = 4;

/// "a", "a and b" or "a, b and c". A long list ends in "and 5 more " and then `rest`.
std::string listed(const auto& items, std::string_view rest, const auto& words_for) {
    const std::size_t shown = items.size() > most_in_a_sentence + 1 ? most_in_a_sentence : items.size();
    std::string text;
    for (std::size_t k = 0; k < shown; ++k) {
        const char* separator = k + 1 == items.size() ? " and " : ", ";
        text += (k == 0 ? "" : separator) + words_for(items[k]);
    }
    return shown == items.size() ? text : fmt::format("{} and {} more {}", text, items.size() - shown, rest);
}

/// What the instance states about `job`, such as "arrives at 09:00; must finish by 10:00".
std::string availability_of(const Job& job, const UserClock& clock) {
    std::string text;
    const auto add = [&](const std::string& part) { text += (text.empty() ? "" : "; ") + part; };
    if (job.release) {
        add("arrives at " + clock.show(*job.release));
    }
    if (const detail::ClosedTimes absences(job.unavailable); !absences.intervals().empty()) {
        add("is away " + listed(absences.intervals(), "times", [&](const TimeInterval& time) {
                return fmt::format("from {} to {}", clock.show(time.from), clock.show(time.to));
            }));
    }
    if (job.deadline) {
        add("must finish by " + clock.show(*job.deadline));
    }
    return text;
}

/// The breaks between the arrival and the deadline of `job`, such as "there is a break from 12:00 to 13:00".
std::string breaks_for(const Instance& instance, const Job& job) {
    const detail::ClosedTimes all(instance.breaks);
    std::vector<TimeInterval> breaks(all.intervals().begin(), all.intervals().end());
    std::erase_if(breaks, [&](const TimeInterval& time) {
        return time.to <= std::max(job.release.value_or(0), 0) || time.from >= job.deadline.value_or(limits::time);
    });
    const UserClock clock = clock_of(instance);
    const std::string times = listed(breaks, "times", [&](const TimeInterval& time) {
        return fmt::format("from {} to {}", clock.show(time.from), clock.show(time.to));
    });
    return breaks.empty() ? "" : (breaks.size() == 1 ? "there is a break " : "there are breaks ") + times;
}

std::string with_capital(std::string text) {
    text.front() = static_cast<char>(text.front() - 'a' + 'A');
    return text;
}

/// What follows the first sentence about a job that does not fit even alone.
std::string hours_of(const Instance& instance, const Job& job) {
    const std::string stated = availability_of(job, clock_of(instance));
    const std::string breaks = breaks_for(instance, job);
    return (stated.empty() ? "" : " It " + stated + '.') + (breaks.empty() ? "" : ' ' + with_capital(breaks) + '.');
}

/// A line for each of the first jobs.
std::string lines_for(const Instance& instance, const Conflict& conflict) {
    const std::size_t count = conflict.jobs.size();
    const std::size_t shown = count > most_jobs_listed + 1 ? most_jobs_listed : count;
    std::string text;
    for (std::size_t k = 0; k < shown; ++k) {
        const std::string stated = availability_of(instance.jobs[conflict.jobs[k]], clock_of(instance));
        const std::string need = conflict.is_due_to_waiting ? "" : fmt::format(" needs {}", conflict.needs[k]);
        text += fmt::format("\n  {}{}{}", describe_job(instance, conflict.jobs[k]), need,
                            stated.empty() ? "" : ": it " + stated);
    }
    return shown == count ? text : fmt::format("{}\n  and {} more jobs", text, count - shown);
}

std::string blame_on_waiting(const Instance& instance, const Conflict& conflict) {
    const bool is_unbroken = instance.shop == Shop::parallel && instance.preemption == Preemption::none;
    const std::string_view remedy =
        is_unbroken ? R"(With "integer" preemption and no limit on waiting there would be a schedule.)"
                    : "The limit on waiting is to blame: without it there would be a schedule.";
    const std::string limit = detail::limit_in_words(instance);
    if (const int job = conflict.jobs.front(); conflict.jobs.size() == 1) {
        return fmt::format("{} has no time for its work {}.{} {}", with_capital(describe_job(instance, job)), limit,
                           hours_of(instance, instance.jobs[job]), remedy);
    }
    return fmt::format("These {} jobs do not all fit {}. {}{}", conflict.jobs.size(), limit, remedy,
                       lines_for(instance, conflict));
}

} // namespace

std::string detail::limit_in_words(const Instance& instance) {
    if (instance.shop == Shop::parallel && instance.preemption == Preemption::none) {
        return "without an interruption";
    }
    const int wait = instance.max_wait.value_or(0);
    return wait == 0 ? "without waiting"
                     : fmt::format("with a wait of at most {}", clock_of(instance).show_length(wait));
}

std::string detail::summary_of(const Instance& instance, const Conflict& conflict, bool names_jobs) {
    const UserClock clock = clock_of(instance);
    if (conflict.times.empty()) {
        const int present = instance.machines - conflict.needs.front();
        return fmt::format("{} needs {} of work, but {}", describe_job(instance, conflict.jobs.front()),
                           clock.show_length(instance.machines) + (instance.start ? "" : " units"),
                           present == 0 ? "has no time for any" : "has time for only " + clock.show_length(present));
    }
    const std::string times = listed(conflict.times, "stretches of time", [&](const TimeInterval& time) {
        return fmt::format("between {} and {}", clock.show(time.from), clock.show(time.to));
    });
    const std::string jobs = names_jobs
                                 ? listed(conflict.jobs, "jobs", [&](int job) { return describe_job(instance, job); })
                                 : fmt::format("these {} jobs", conflict.jobs.size());
    return fmt::format("{} need {} places {}, and there {} {}", jobs, conflict.needed, times,
                       conflict.places == 1 ? "is" : "are", conflict.places);
}

std::string describe_conflict(const Instance& instance, const Conflict& conflict) {
    validate(instance);
    const auto is_job = [&](int job) { return job >= 0 && job < instance.job_count(); };
    if (conflict.jobs.empty() || (!conflict.is_due_to_waiting && conflict.needs.size() != conflict.jobs.size()) ||
        !std::ranges::all_of(conflict.jobs, is_job)) {
        detail::refuse("the conflict must name jobs of this instance, and a need for each");
    }
    if (conflict.is_due_to_waiting) {
        return blame_on_waiting(instance, conflict);
    }
    const std::string text = with_capital(detail::summary_of(instance, conflict, false));
    if (conflict.times.empty()) {
        return text + '.' + hours_of(instance, instance.jobs[conflict.jobs.front()]);
    }
    return fmt::format(
        "{}: {} too few. A place is one job on one machine for {}.{}", text, conflict.needed - conflict.places,
        instance.start ? clock_of(instance).show_length(1) : "one operation", lines_for(instance, conflict));
}

} // namespace unitshop
