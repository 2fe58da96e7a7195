// What the checker has found, in words and as data.

#include "message/reasons.hpp"

#include <unitshop/clock.hpp>
#include <unitshop/text.hpp>

namespace unitshop::why {
namespace {

constexpr std::size_t longest_exact = 60;

/// A time on the user's clock.
std::string on_clock(const Instance& instance, const Rational& time) {
    std::string number = brief(time * instance.time_unit);
    if (!instance.start) {
        return number;
    }
    const std::string time_of_day = number.starts_with('~') ? "" : clock_of(instance).show(time);
    return time_of_day.find(':') != std::string::npos ? time_of_day : number + " min from the start";
}

std::string as_length(const Instance& instance, const Rational& length) {
    return brief(length * instance.time_unit) + (instance.start ? " min" : "");
}

Violation at_piece(Rule rule, const Piece& piece, std::string message) {
    return {rule, std::move(message), {piece.job}, piece.machine, piece.start, piece.end};
}

Violation misplaced(const Instance& instance, Rule rule, const Piece& piece, std::string_view cause) {
    return at_piece(rule, piece,
                    say("{} is on {} from {} to {}, but {}", describe_job(instance, piece.job),
                        describe_machine(instance, piece.machine), on_clock(instance, piece.start),
                        on_clock(instance, piece.end), cause));
}

/// How `said` is contradicted. Two long numbers may begin alike, and then their difference is given too.
std::string but(const Real& said, std::string_view finding, const Real& known, Rounding rounding = Rounding::up) {
    const std::string text = say("but {} {}", finding, brief(known, rounding));
    const bool look_alike = said != known && brief(said, rounding) == brief(known, rounding);
    return look_alike ? say("{} (a difference of {})", text, said - known) : text;
}

std::string but_known(const Real& said, const Real& known, bool by_certificate) {
    return by_certificate ? but(said, "its certificate proves only", known, Rounding::down)
                          : but(said, "a schedule costs", known);
}

std::string list_jobs(std::span<const int> jobs) {
    constexpr std::size_t most = 12;
    std::string text = jobs.size() == 1 ? "job " : "jobs ";
    for (std::size_t i = 0; i < std::min(jobs.size(), most); ++i) {
        if (i > 0) {
            text += i + 1 == jobs.size() ? " and " : ", ";
        }
        text += std::to_string(jobs[i] + 1);
    }
    return jobs.size() > most ? fmt::format("{} and {} more", text, jobs.size() - most) : text;
}

} // namespace

std::string brief(const Real& value, Rounding rounding) {
    // Writing out a million digits only to count them would take a second, so GMP's estimate comes first.
    const mpq_class part = value.rational_part().to_mpq();
    const bool is_huge = mpz_sizeinbase(part.get_num_mpz_t(), 10) + mpz_sizeinbase(part.get_den_mpz_t(), 10) > 99;
    const std::string exact = !value.is_rational() ? value.to_string(rounding)
                              : is_huge            ? ""
                                                   : text::number(value.rational_part());
    return !exact.empty() && exact.size() <= longest_exact ? exact : '~' + value.to_decimal(20, rounding);
}

Violation bad_piece(const Instance& instance, Rule rule, const Piece& piece) {
    const std::string too_early = "nothing may start before " + on_clock(instance, 0);
    const std::string_view cause = rule == Rule::unknown_job       ? "there is no such job"
                                   : rule == Rule::unknown_machine ? "there is no such machine"
                                   : rule == Rule::negative_start  ? std::string_view(too_early)
                                                                   : "a piece must end after it starts";
    return misplaced(instance, rule, piece, cause);
}

Violation overlap(const Instance& instance, Rule rule, const Piece& earlier, const Piece& later) {
    const Rational& end = std::min(earlier.end, later.end);
    const std::string job = describe_job(instance, earlier.job);
    const std::string machine = describe_machine(instance, earlier.machine);
    const std::string when = say("from {} to {}", on_clock(instance, later.start), on_clock(instance, end));
    const bool is_repeated = earlier.job == later.job && earlier.machine == later.machine;
    if (rule == Rule::machine_overlap) {
        const std::string text =
            is_repeated ? say("{} runs {} twice {}: a row is repeated, or two overlap", machine, job, when)
                        : say("{} runs both {} and {} {}", machine, job, describe_job(instance, later.job), when);
        return {rule, text, {earlier.job, later.job}, earlier.machine, later.start, end};
    }
    const std::string text =
        is_repeated ? say("{} is on {} twice {}", job, machine, when)
                    : say("{} is on both {} and {} {}", job, machine, describe_machine(instance, later.machine), when);
    return {rule, text, {earlier.job}, std::nullopt, later.start, end};
}

Violation wrong_work(const Instance& instance, int job, int operation, const Rational& work, int needed) {
    const auto machine = instance.shop == Shop::open ? std::optional(operation) : std::nullopt;
    const std::string text =
        say("{} is processed for {} {}, but needs {}", describe_job(instance, job), as_length(instance, work),
            machine ? "on " + describe_machine(instance, *machine) : "in all", as_length(instance, needed));
    return {Rule::work, text, {job}, machine};
}

Violation interruption(const Instance& instance, const Piece& before, const Piece& after) {
    const bool at_integers = instance.shop == Shop::parallel && instance.preemption == Preemption::integer;
    return at_piece(Rule::preemption, after,
                    say("{} stops on {} at {} and resumes on {} at {}, but preemption is {}",
                        describe_job(instance, after.job), describe_machine(instance, before.machine),
                        on_clock(instance, before.end), describe_machine(instance, after.machine),
                        on_clock(instance, after.start),
                        at_integers ? "allowed at integer times only" : "not allowed"));
}

Violation while_closed(const Instance& instance, Rule rule, const Piece& piece, const TimeInterval& closed) {
    const std::string from = on_clock(instance, closed.from);
    const std::string to = on_clock(instance, closed.to);
    const std::string cause = rule == Rule::release       ? say("its release is at {}", from)
                              : rule == Rule::deadline    ? say("its deadline is at {}", to)
                              : rule == Rule::unavailable ? say("it is unavailable from {} to {}", from, to)
                                                          : say("there is a break from {} to {}", from, to);
    return misplaced(instance, rule, piece, cause);
}

Violation waits_too_long(const Instance& instance, int job, const Rational& waited, const Rational& from,
                         const Rational& to) {
    const std::string text = say("{} waits for {} between {} and {}, but the limit is {}", describe_job(instance, job),
                                 as_length(instance, waited), on_clock(instance, from), on_clock(instance, to),
                                 as_length(instance, instance.max_wait.value_or(0)));
    return {Rule::waiting, text, {job}, std::nullopt, from, to};
}

Violation unmet_deadlines(const Instance& instance, std::span<const Rational> times,
                          const std::optional<Witness>& witness) {
    if (!witness) {
        return {Rule::deadlines, say(time_count, times.size(), instance.jobs.size())};
    }
    const bool rounded = instance.has_integer_times() && !std::ranges::all_of(times, &Rational::is_integer);
    const std::string_view aside = rounded ? ", which round down without free preemption" : "";
    const std::string measure = instance.start ? " (in minutes from " + on_clock(instance, 0) + ")" : "";
    return {Rule::deadlines,
            say("no schedule meets these times{}{}: {}", measure, aside, to_string(*witness, instance.time_unit)),
            witness->jobs};
}

Violation wrong_completion(const Instance& instance, std::span<const Rational> said, std::span<const Rational> actual) {
    if (said.size() != actual.size()) {
        return {Rule::claimed_completion, say("it states {} completion times for {} jobs", said.size(), actual.size())};
    }
    const auto job = static_cast<int>(std::ranges::mismatch(said, actual).in1 - said.begin());
    const std::string text =
        say("it states that {} completes at {}, but its last piece ends at {}", describe_job(instance, job),
            on_clock(instance, said[job]), on_clock(instance, actual[job]));
    return {Rule::claimed_completion, text, {job}};
}

Violation wrong_objective(const Real& said, const Real& cost) {
    return {Rule::claimed_objective, say("it states the objective {}, {}", said, but(said, "costs", cost))};
}

Violation wrong_bound(const Real& said, const Real& known, bool by_certificate) {
    return {Rule::claimed_bound, say("it states the lower bound {}, {}", said, but_known(said, known, by_certificate))};
}

Violation wrong_status(Status said, const Real& cost, const Real& known, bool by_certificate) {
    return {Rule::claimed_status, say("it is said to be {} at a cost of {}, {}", to_string(said), cost,
                                      but_known(cost, known, by_certificate))};
}

} // namespace unitshop::why

std::string unitshop::to_string(const Witness& witness, const Rational& time_unit) {
    const std::string jobs = why::list_jobs(witness.jobs);
    const std::string actual = why::brief(witness.actual * time_unit);
    const std::string required = why::brief(witness.required * time_unit);
    switch (witness.rule) {
    case Witness::Rule::order:
        return fmt::format("the times are not sorted: {} completes at {}, and the one before it at {}", jobs, actual,
                           required);
    case Witness::Rule::lower_bound:
        return fmt::format("{} is to complete by {}, but place {} cannot complete before {}", jobs, actual,
                           witness.place, required);
    case Witness::Rule::window:
        return fmt::format(
            "window {} is broken: the completion times of {} must add up to at least {}, and add up to {}",
            witness.place, jobs, required, actual);
    case Witness::Rule::block:
        return fmt::format("{} is to complete by {}, but without preemption {} jobs cannot be complete before {}", jobs,
                           actual, witness.place, required);
    case Witness::Rule::tie: break;
    }
    return fmt::format("{} all complete at {}, but each machine can complete only one job at a time", jobs, actual);
}
