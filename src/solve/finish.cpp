#include "solve/finish.hpp"

#include "check/check.hpp"
#include "construct/steps.hpp"
#include "message/text.hpp"
#include "proof/adapter.hpp"

#include <unitshop/polyhedra.hpp>

#include <stdexcept>
#include <utility>

namespace unitshop::detail {
namespace {

Solution unchecked(Answer& answer, const Instance& instance) {
    Solution solution{.certificate = as_certificate(std::move(answer.certificate))};
    if (answer.completion.empty()) {
        solution.status = Status::infeasible;
        return solution;
    }
    solution.limit = answer.limit;
    if (answer.schedule) {
        solution.completion = std::move(answer.completion);
        solution.schedule = std::move(answer.schedule);
        return solution;
    }
    try {
        solution.completion = reduce_to_undominated(std::exchange(answer.completion, {}), instance.machines);
    } catch (const InvalidInput& error) {
        report_fault(error.what());
    }
    // Any availability begins after these times, but only a schedule shows the checker that.
    if (instance.has_availability()) {
        solution.schedule = schedule_of(*solution.completion, instance.machines, instance.shop, {});
    }
    return solution;
}

/// The checker multiplies the bound by the tolerance, which for 10⁻¹⁰⁰⁰⁰ gives every term of an irrational bound 10,000
/// digits. An answer that was cut short misses even a coarse tolerance, so that is tried first.
Report report_on(const Solution& solution, const Costs& costs, const Rational& tolerance, const Poll& poll = {}) {
    const Rational coarse = std::max(tolerance, Rational(1, 1'000'000'000'000'000'000));
    Report report = check_with(costs, solution, coarse, nullptr, poll);
    if (report.verdict == Verdict::within_tolerance && coarse != tolerance) {
        report = check_with(costs, solution, tolerance, nullptr, poll);
    }
    return report;
}

/// The certificate of the same kind whose multipliers are all zero. It proves only that no job completes before m.
Certificate without_multipliers(const Certificate& certificate) {
    if (const auto* assignment = std::get_if<AssignmentCertificate>(&certificate)) {
        return AssignmentCertificate{std::vector<Rational>(assignment->prices.size()), assignment->restated};
    }
    if (const auto* tree = std::get_if<LoadTree>(&certificate)) {
        return LoadTree{.nodes = std::vector<LoadTree::Node>(1), .restated = tree->restated};
    }
    return OrderTree{.nodes = std::vector<OrderTree::Node>(1)};
}

Report report_without_certificate(const Costs& costs, const Solution& solution, const Rational& tolerance,
                                  const Report* known, const Evidence* evidence) {
    if (!has_proof(solution)) {
        return check_with(costs, solution, tolerance, known, {}, evidence); // This spares copying a schedule.
    }
    Solution rest = solution;
    set_proof(rest, std::nullopt);
    return check_with(costs, rest, tolerance, known, {}, evidence);
}

} // namespace

void report_fault(std::string_view cause) {
    throw std::logic_error(fmt::format("a fault in unitshop: its answer fails its own check: {}", cause));
}

Checked checked(Answer answer, const Costs& costs, const Rational& tolerance) {
    Checked result{.solution = unchecked(answer, costs.instance()), .report = {}};
    result.report = report_on(result.solution, costs, tolerance);
    return result;
}

std::optional<Checked> checked_in_time(Answer answer, const Costs& costs, Budget& budget) {
    const Rational& tolerance = budget.options().tolerance;
    if (answer.completion
            .empty()) { // A proof that there is no schedule has no weaker form, so no limit cuts its check.
        return checked(std::move(answer), costs, tolerance);
    }
    budget.enter(Phase::checking_certificate);
    Checked result{.solution = unchecked(answer, costs.instance()), .report = {}};
    std::optional<Certificate>& certificate = result.solution.certificate;
    const std::optional<Certificate> first = answer.tree ? certificate : std::nullopt;
    if (budget.finishes(grace::certificate, [&](const Poll& poll) {
            if (answer.tree) {
                certificate = as_certificate(answer.tree(all_leaves, poll));
            }
            result.report = report_on(result.solution, costs, tolerance, poll);
        })) {
        return result;
    }
    if (std::holds_alternative<WindowCertificate>(*certificate)) {
        return std::nullopt;
    }
    const auto* tree = std::get_if<LoadTree>(&*certificate);
    certificate = first && tree != nullptr && tree->by_periods ? *first : without_multipliers(*certificate);
    result.report = report_on(result.solution, costs, tolerance);
    // Doubling the tree until time runs out needs no estimate of the checker's speed.
    budget.finishes(grace::pruned_tree, [&](const Poll& poll) {
        for (int leaves = 0; first && leaves < all_leaves / 2; leaves = std::max(2 * leaves, 1)) {
            Solution trial{.completion = result.solution.completion,
                           .schedule = result.solution.schedule,
                           .certificate = leaves == 0 ? first : as_certificate(answer.tree(leaves, poll)),
                           .limit = answer.limit};
            Report report = report_on(trial, costs, tolerance, poll);
            if (!report.violations.empty()) {
                report_fault(report.violations.front().message);
            }
            if (report.lower_bound > result.report.lower_bound) {
                result = {.solution = std::move(trial), .report = std::move(report)};
            }
        }
    });
    return result;
}

void add_schedule(Solution& solution, const Instance& instance, Budget& budget) {
    const bool is_built = budget.finishes(grace::schedule, [&](const Poll& poll) {
        budget.enter(Phase::building_schedule);
        Schedule schedule = schedule_of(*solution.completion, instance.machines, instance.shop, poll);
        poll.reached(0, 1);
        budget.enter(Phase::checking_schedule);
        if (const std::vector<Violation> broken = broken_rules(instance, schedule, poll); !broken.empty()) {
            report_fault(broken.front().message);
        }
        if (completion_times(schedule, instance.job_count()) != *solution.completion) {
            report_fault("the schedule has other completion times than those that were priced");
        }
        solution.schedule = std::move(schedule);
    });
    if (!is_built) {
        solution.schedule_limit = budget.limit_met();
    }
}

Report report_in_time(const Costs& costs, const Solution& solution, Budget& budget, const Evidence* evidence) {
    const Rational& tolerance = budget.options().tolerance;
    Report report;
    budget.enter(Phase::checking_certificate);
    if (!budget.finishes(grace::certificate, [&](const Poll& poll) {
            report = check_with(costs, solution, tolerance, nullptr, poll, evidence);
        })) {
        report = report_without_certificate(costs, solution, tolerance, nullptr, evidence);
        report.limit = budget.limit_met();
    }
    return report;
}

Report report_against(const Costs& costs, const Solution& solution, Solution reference, const Rational& tolerance,
                      const std::optional<Real>& own_bound, const Evidence* evidence) {
    // `solve` has had its answer checked, so only its cost and its bound are needed from here on.
    const Report known{.verdict = reference.objective ? Verdict::unproved : Verdict::proved_infeasible,
                       .objective = reference.objective,
                       .lower_bound = std::max(reference.lower_bound, own_bound)};
    Report report = report_without_certificate(costs, solution, tolerance, &known, evidence);
    if (report.verdict == Verdict::unproved || report.verdict == Verdict::suboptimal) {
        report.limit = reference.limit;
    }
    const bool denies = !solution.schedule && !solution.completion;
    if (reference.objective && (denies || reference.objective < report.objective)) {
        report.better = std::move(reference);
    } else {
        report.reference_certificate = std::move(reference.certificate);
        report.reference_proof = std::move(reference.proof);
    }
    return report;
}

} // namespace unitshop::detail
