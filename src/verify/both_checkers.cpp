#include "verify/both_checkers.hpp"

#include "external/judge/tolerances.hpp"
#include "message/text.hpp"
#include "problem/features.hpp"
#include "proof/adapter.hpp"
#include "solve/finish.hpp"
#include "solve/periods/periods.hpp"
#include "verify/own_bytes.hpp"

#include <unitshop/io.hpp>

namespace unitshop::detail {
namespace {

/// Rational values must be equal. An irrational one must be rounded in the stated direction.
bool is_same_value(const std::optional<Real>& ours, const std::optional<Rational>& theirs, Rounding rounding) {
    if (!ours || !theirs) {
        return !ours && !theirs;
    }
    if (ours->is_rational()) {
        return *ours == *theirs;
    }
    return look_alike(*ours, *theirs) && (rounding == Rounding::up ? *ours <= *theirs : *ours >= *theirs);
}

std::string in_brief(const std::optional<Real>& value) {
    if (!value) {
        return "none";
    }
    const std::string whole = value->to_string();
    return whole.size() <= 60 ? whole : '~' + value->to_decimal(40, Rounding::up);
}

/// How the costs or the bounds differ; empty if they do not.
std::string difference_in_values(const Report& ours, const Opinion& theirs) {
    const auto differ = [](std::string_view noun, const std::optional<Real>& a, const std::optional<Real>& b) {
        return fmt::format("the {} is {} for the C++ checker, and {} for the extracted one", noun, in_brief(a),
                           in_brief(b));
    };
    if (!is_same_value(ours.objective, theirs.objective, Rounding::up)) {
        return differ("cost", ours.objective, theirs.objective);
    }
    if (!is_same_value(ours.lower_bound, theirs.bound, Rounding::down)) {
        return differ("lower bound", ours.lower_bound, theirs.bound);
    }
    return "";
}

Instance without_availability(Instance instance) {
    instance.breaks.clear();
    instance.max_wait.reset();
    for (Job& job : instance.jobs) {
        job = {.name = std::move(job.name), .weight = std::move(job.weight), .due = std::move(job.due)};
    }
    return instance;
}

/// The instance in which every job must complete by its time, rounded down. A time past the limit binds no job.
Instance with_deadlines(Instance instance, std::span<const Rational> times) {
    for (std::size_t k = 0; k < times.size(); ++k) {
        std::optional<int>& deadline = instance.jobs[k].deadline;
        if (const Rational time = std::max<Rational>(times[k].floor(), 0); time <= deadline.value_or(limits::time)) {
            deadline = static_cast<int>(*time.to_int64());
        }
    }
    return instance;
}

} // namespace

bool look_alike(const Real& a, const Real& b) {
    return magnitude(a - b) <= magnitude(a) * pow(Rational(10), -digits_compared);
}

BothCheckers::BothCheckers(const Instance& instance, const VerifyOptions& options)
    : costs_(instance), options_(&options), has_own_instance_(states_instance(options.instance_bytes, instance)),
      extracted_(options, [&, is_own = has_own_instance_](std::ostream& out) {
          is_own ? void(out << options.instance_bytes) : write_instance(out, instance);
      }) {}

std::string_view BothCheckers::own_bytes_of(const Solution& solution) const {
    const bool is_own = has_own_instance_ && !needs_witness(solution) &&
                        states_solution(options_->solution_bytes, costs_.instance(), solution);
    return is_own ? options_->solution_bytes : std::string_view();
}

Report BothCheckers::ours(const Solution& solution, const Evidence* witness) const {
    const SolveOptions limits{.tolerance = options_->tolerance, .stop = options_->stop, .hard_limits = true};
    Budget budget(limits);
    Report report = report_in_time(costs_, solution, budget, witness);
    if (options_->stop.stop_requested()) {
        throw was_stopped();
    }
    return report;
}

bool BothCheckers::needs_witness(const Solution& solution) const {
    const Instance& instance = costs_.instance();
    return !solution.schedule && solution.completion && solution.completion->size() == instance.jobs.size() &&
           restricts_work(instance);
}

Report BothCheckers::agree_on(const Solution& solution, std::string_view name, std::string_view bytes) {
    return needs_witness(solution) ? agree_by_witness(solution, name) : agree_directly(solution, name, bytes);
}

Report BothCheckers::agree_by_witness(const Solution& solution, std::string_view name) {
    const Instance& instance = costs_.instance();
    const std::vector<Rational>& times = *solution.completion;
    const SolveOptions no_limits;
    const Evidence witness = decide_times(instance, times, Budget(no_limits)).evidence;
    Report report = ours(solution, &witness);
    if (const auto* tree = std::get_if<proof::PeriodTree>(&witness)) {
        const Instance tighter = with_deadlines(instance, times);
        const Solution denial{.status = Status::infeasible, .certificate = as_certificate(*tree)};
        if (BothCheckers(tighter, *options_).agree_directly(denial, name).verdict != Verdict::proved_infeasible) {
            throw NoOpinion{Confirmation::undecided, "these completion times are too late to be stated as deadlines"};
        }
        return report;
    }
    // The schedule shows that the times can be met, and brings the certificate. Availability does not change their
    // price.
    const Schedule& schedule = std::get<Schedule>(witness);
    const Report met = agree_directly({.completion = completion_times(schedule, instance.job_count()),
                                       .schedule = schedule,
                                       .certificate = solution.certificate},
                                      name);
    const Instance plain = without_availability(instance);
    const Report priced = BothCheckers(plain, *options_).agree_directly({.completion = times}, name);
    if (!met.objective || report.lower_bound != met.lower_bound || report.objective != priced.objective) {
        extracted_.disagree(name,
                            "the schedule that meets the completion times does not bear out their cost and bound");
    }
    return report;
}

Report BothCheckers::agree_directly(const Solution& solution, std::string_view name, std::string_view bytes) {
    Report report = ours(solution);
    const auto write = [&](std::ostream& out) {
        bytes.empty() ? write_solution(out, costs_.instance(), solution) : void(out << bytes);
    };
    const Opinion theirs = extracted_.opinion_of(name, write, report.verdict);
    const std::string difference = difference_in_values(report, theirs);
    // It gives up on comparing irrational numbers that share 61,000 digits, where the C++ goes on.
    const ObjectiveType type = costs_.instance().objective.type;
    const bool may_give_up = type == ObjectiveType::discounted || type == ObjectiveType::exponential_lateness;
    if (may_give_up && report.verdict != Verdict::unproved && theirs.verdict == to_string(Verdict::unproved) &&
        difference.empty()) {
        throw NoOpinion{Confirmation::undecided,
                        "the extracted checker finds the same cost and bound, but leaves the verdict open, as it "
                        "does when a comparison needs more than 61,000 digits"};
    }
    extracted_.require_agreement(name, report.verdict, theirs, difference);
    return report;
}

} // namespace unitshop::detail
