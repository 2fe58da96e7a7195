// The verdict on a solution: feasibility first, then its claims, then how near it is proved to be to the optimum.

#include "check/check.hpp"
#include "check/bounds.hpp"

namespace unitshop {
namespace detail {
namespace {

std::vector<Violation> unmet_deadlines(const Instance& instance, std::span<const Rational> times) {
    if (times.size() != instance.jobs.size()) {
        return {why::unmet_deadlines(instance, times, std::nullopt)};
    }
    const auto witness = deadline_violation(times, instance.machines, instance.shop, instance.preemption);
    return witness ? std::vector{why::unmet_deadlines(instance, times, witness)} : std::vector<Violation>();
}

/// Whether `cost` is `optimum`, or above an irrational `optimum` by no more than the tolerance.
bool is_near(const Costs& costs, const Real& cost, const Real& optimum, const Rational& tolerance) {
    return cost == optimum || (costs.optimum_can_be_irrational() && cost - optimum <= optimum * tolerance);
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
    if (solution.certificate) {
        auto proof = bound_or_violation(costs, *solution.certificate, poll);
        if (Real* bound = std::get_if<Real>(&proof)) {
            report.lower_bound = std::move(*bound);
        } else {
            report.violations.push_back(std::get<Violation>(std::move(proof)));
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

    if (said.status.value_or(Status::feasible) == Status::feasible) {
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

} // namespace

std::variant<Real, Violation> bound_or_violation(const Costs& costs, const Certificate& certificate, const Poll& poll) {
    try {
        return std::visit([&](const auto& kind) { return bound_of(costs, kind, poll); }, certificate);
    } catch (const BrokenCertificate& broken) {
        return Violation{Rule::certificate, why::say(why::broken_certificate, broken.what())};
    }
}

Report check_with(const Costs& costs, const Solution& solution, const Rational& tolerance, const Report* known,
                  const Poll& poll) {
    refuse_unless(solution.schedule || solution.completion, why::no_answer);
    refuse_unless(tolerance >= 0, why::negative_tolerance, tolerance);
    std::vector<Violation> violations = solution.schedule ? broken_rules(costs.instance(), *solution.schedule)
                                                          : unmet_deadlines(costs.instance(), *solution.completion);
    if (!violations.empty()) {
        return {.verdict = Verdict::infeasible, .violations = std::move(violations)};
    }
    Report report = priced(costs, solution, poll);
    const Real& best = known != nullptr ? std::min(*report.objective, *known->objective) : *report.objective;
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
    if (report.objective && *known.objective < *report.objective) {
        report.better = reference;
    } else {
        report.reference_certificate = reference.certificate;
    }
    return report;
}

} // namespace unitshop
