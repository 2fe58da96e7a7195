// The verdict on a solution: feasibility first, then its claims, then how near it is proved to be to the optimum.

#include "check/check.hpp"
#include "check/bounds.hpp"
#include "check/restated.hpp"
#include "message/restating.hpp"
#include "proof/adapter.hpp"

namespace unitshop {
namespace detail {
namespace {

/// Whether `times` can be met under availability or a limit on waiting. They are refused unless `evidence` settles it.
bool can_be_met(const Costs& costs, std::span<const Rational> times, const Evidence* evidence) {
    const Instance& instance = costs.instance();
    if (const auto* schedule = std::get_if<Schedule>(evidence)) {
        refuse_unless(
            broken_rules(instance, *schedule).empty() &&
                std::ranges::equal(completion_times(*schedule, instance.job_count()), times, std::less_equal()),
            why::times_alone);
        return true;
    }
    refuse_unless(evidence != nullptr && rules_out(costs, std::get<proof::PeriodTree>(*evidence), times),
                  why::times_alone);
    return false;
}

std::vector<Violation> unmet_deadlines(const Costs& costs, std::span<const Rational> times, const Evidence* evidence) {
    const Instance& instance = costs.instance();
    if (times.size() != instance.jobs.size()) {
        return {why::unmet_deadlines(instance, times, std::nullopt)};
    }
    if (restricts_work(instance)) {
        return can_be_met(costs, times, evidence) ? std::vector<Violation>() : std::vector{Violation{Rule::deadlines}};
    }
    const auto witness = deadline_violation(times, instance.machines, instance.shop, instance.preemption);
    return witness ? std::vector{why::unmet_deadlines(instance, times, witness)} : std::vector<Violation>();
}

/// Whether `cost` is `optimum`, or above an irrational `optimum` by no more than the tolerance.
bool is_near(const Costs& costs, const Real& cost, const Real& optimum, const Rational& tolerance) {
    return cost == optimum || (costs.optimum_can_be_irrational() && cost - optimum <= optimum * tolerance);
}

/// What a proof proves.
struct NoSchedule {};
using Proved = std::variant<Real, Violation, NoSchedule>;

Violation broken_proof(std::string_view reason) {
    return {Rule::certificate, why::say(why::broken_certificate, reason)};
}

void require_taken(const Costs& costs, const Part& part) {
    if (const std::optional<Feature> feature = features_of(costs).first_outside(part.takes)) {
        throw BrokenCertificate(why::say(why::kind_refuses, part.name, why::not_taken(*feature)));
    }
}

/// Finds what a proof of any kind proves.
struct Examiner {
    const Costs* costs;
    const Poll* poll;

    Proved operator()(const proof::Mixed& mixed) const { return broken_proof(mixed.reason); }
    template <class Kind> Proved operator()(const Kind& kind) const {
        try {
            if (says_restated(kind)) {
                const Instance instance = restated();
                return by_its_rules(Costs(instance), kind);
            }
            return by_its_rules(*costs, kind);
        } catch (const BrokenCertificate& broken) {
            return broken_proof(broken.what());
        }
    }

    [[nodiscard]] Instance restated() const {
        require_taken(*costs, supported::restated_proof);
        require(costs->instance().has_integer_times() || steps_at_whole_times(*costs, *poll), why::restated_steps);
        refuse_unless(!is_too_large_to_restate(*costs), why::restated_size, most_restated_pieces);
        return restated_instance(*costs, *poll);
    }

    [[nodiscard]] Proved by_its_rules(const Costs& subject, const auto& kind) const {
        require_taken(subject, declared(kind));
        return bound_of(subject, kind, *poll);
    }
    [[nodiscard]] Proved by_its_rules(const Costs& subject, const proof::PeriodTree& tree) const {
        require_taken(subject, declared(tree));
        std::optional<Real> bound = bound_of(subject, tree, *poll);
        return bound ? Proved(std::move(*bound)) : NoSchedule();
    }
};

std::variant<Real, Violation> as_bound(Proved proved) {
    if (Real* bound = std::get_if<Real>(&proved)) {
        return std::move(*bound);
    }
    auto* violation = std::get_if<Violation>(&proved);
    return violation != nullptr ? std::move(*violation) : Violation{Rule::certificate, why::proves_no_schedule};
}

/// The report on a feasible solution, as far as its cost and the bound of its certificate.
Report priced(const Costs& costs, const Solution& solution, const Poll& poll) {
    Report report;
    if (solution.schedule) {
        const std::vector<Rational> actual = completion_times(*solution.schedule, costs.instance().job_count());
        report.objective = costs.total(actual);
        if (solution.completion && *solution.completion != actual) {
            report.violations.push_back(why::wrong_completion(costs.instance(), *solution.completion, actual));
        }
    } else {
        report.objective = costs.total(*solution.completion);
    }
    if (has_proof(solution)) {
        auto proved = as_bound(visit_kind(solution, poll, Examiner{&costs, &poll}));
        if (Real* bound = std::get_if<Real>(&proved)) {
            report.lower_bound = std::move(*bound);
        } else {
            report.violations.push_back(std::get<Violation>(std::move(proved)));
        }
    }
    return report;
}

/// Adds the false claims to `report`. A stated bound or status must follow from the solution's own certificate, if it
/// has a valid one, and in any case may not contradict `best`, the least cost of a schedule that is known.
void check_claims(const Costs& costs, const Solution& said, const Rational& tolerance, const Real& best,
                  Report& report) {
    const Real& cost = *report.objective;
    const std::optional<Real>& proved = report.lower_bound;
    if (said.objective && *said.objective != cost) {
        const Real error = *said.objective - cost;
        const Real allowed = cost.is_rational() ? Real() : cost * tolerance;
        if (error > allowed || -error > allowed) {
            report.violations.push_back(why::wrong_objective(*said.objective, cost));
        }
    }

    if (said.lower_bound && proved && *said.lower_bound > *proved) {
        report.violations.push_back(why::wrong_bound(*said.lower_bound, *proved, true));
    } else if (said.lower_bound && *said.lower_bound > best) {
        report.violations.push_back(why::wrong_bound(*said.lower_bound, best, false));
    }

    if (!said.status || said.status == Status::feasible || said.status == Status::undecided) {
        return;
    }
    if (said.status == Status::infeasible) {
        report.violations.push_back({Rule::claimed_status, why::say(why::schedule_exists, cost)});
        return;
    }
    const Rational gap = said.status == Status::optimal ? 0 : said.tolerance.value_or(tolerance);
    if (gap < 0) {
        report.violations.push_back({Rule::claimed_status, why::say(why::negative_claim, gap)});
    } else if (!is_near(costs, cost, best, gap)) {
        report.violations.push_back(why::wrong_status(*said.status, cost, best, false));
    } else if (proved && !is_near(costs, cost, *proved, gap)) {
        report.violations.push_back(why::wrong_status(*said.status, cost, *proved, true));
    }
}

/// The report on a solution that has no times, and says that the instance has no schedule.
Report report_on_denial(const Costs& costs, const Solution& said, const Report* known, const Poll& poll) {
    Report report;
    if (said.objective) {
        report.violations.push_back({Rule::claimed_objective, why::say(why::cost_of_nothing, *said.objective)});
    }
    if (known != nullptr && known->objective) {
        report.violations.push_back({Rule::claimed_status, why::say(why::schedule_exists, *known->objective)});
    }
    if (has_proof(said)) {
        Proved proved = visit_kind(said, poll, Examiner{&costs, &poll});
        if (const Real* bound = std::get_if<Real>(&proved)) {
            report.violations.push_back({Rule::claimed_status, why::say(why::only_a_bound, *bound)});
        } else if (auto* violation = std::get_if<Violation>(&proved)) {
            report.violations.push_back(std::move(*violation));
        }
    }
    if (!report.violations.empty()) {
        report.verdict = Verdict::false_claim;
    } else if (has_proof(said) || (known != nullptr && known->verdict == Verdict::proved_infeasible)) {
        report.verdict = Verdict::proved_infeasible;
    }
    return report;
}

} // namespace

Verdict verdict_of(const Costs& costs, const Report& report, const Rational& tolerance, const Real& best) {
    const Real& cost = *report.objective;
    if (!report.violations.empty()) {
        return Verdict::false_claim;
    }
    if (report.lower_bound == cost) {
        return Verdict::optimal;
    }
    // With integer times the optimum is the cost of a schedule, so the tolerance does not excuse missing a known one.
    const bool is_beaten = best < cost;
    const bool is_within = report.lower_bound && is_near(costs, cost, *report.lower_bound, tolerance);
    if (is_within && !(is_beaten && costs.instance().has_integer_times())) {
        return Verdict::within_tolerance;
    }
    return is_beaten ? Verdict::suboptimal : Verdict::unproved;
}

std::variant<Real, Violation> bound_or_violation(const Costs& costs, const Certificate& certificate, const Poll& poll) {
    return as_bound(visit_kind(certificate, poll, Examiner{&costs, &poll}));
}

std::variant<Real, Violation> bound_or_violation(const Costs& costs, const proof::Any& any, const Poll& poll) {
    return as_bound(std::visit(Examiner{&costs, &poll}, any));
}

Report check_with(const Costs& costs, const Solution& solution, const Rational& tolerance, const Report* known,
                  const Poll& poll, const Evidence* evidence) {
    const bool has_times = solution.schedule || solution.completion;
    refuse_unless(has_times || solution.status == Status::infeasible, why::no_answer);
    refuse_unless(tolerance >= 0, why::negative_tolerance, tolerance);
    if (!has_times) {
        return report_on_denial(costs, solution, known, poll);
    }
    std::vector<Violation> violations = solution.schedule ? broken_rules(costs.instance(), *solution.schedule)
                                                          : unmet_deadlines(costs, *solution.completion, evidence);
    if (!violations.empty()) {
        return {.verdict = Verdict::infeasible, .violations = std::move(violations)};
    }
    Report report = priced(costs, solution, poll);
    const Real& best =
        known != nullptr && known->objective ? std::min(*report.objective, *known->objective) : *report.objective;
    check_claims(costs, solution, tolerance, best, report);
    if (known != nullptr) {
        report.lower_bound = std::max(report.lower_bound, known->lower_bound);
    }
    report.verdict = verdict_of(costs, report, tolerance, best);
    return report;
}

} // namespace detail

std::vector<Violation> schedule_violations(const Instance& instance, const Schedule& schedule) {
    validate(instance);
    return detail::broken_rules(instance, schedule);
}

std::variant<Real, Violation> proved_bound(const Instance& instance, const Certificate& certificate) {
    return detail::bound_or_violation(Costs(instance), certificate);
}

Report check(const Instance& instance, const Solution& solution, const Rational& tolerance) {
    return detail::check_with(Costs(instance), solution, tolerance);
}

Report check_against(const Instance& instance, const Solution& solution, const Solution& reference,
                     const Rational& tolerance) {
    const Costs costs(instance);
    const Report known = detail::check_with(costs, reference, tolerance);
    if (!known.violations.empty()) {
        detail::refuse(why::bad_reference, known.violations.front().message);
    }
    Report report = detail::check_with(costs, solution, tolerance, &known);
    const bool denies = !solution.schedule && !solution.completion;
    if (known.objective && (denies || known.objective < report.objective)) {
        report.better = reference;
    } else {
        report.reference_certificate = reference.certificate;
        report.reference_proof = reference.proof;
    }
    return report;
}

} // namespace unitshop
