#include "solve/finish.hpp"

#include "check/check.hpp"
#include "construct/steps.hpp"
#include "message/text.hpp"

#include <unitshop/polyhedra.hpp>

#include <stdexcept>
#include <utility>

namespace unitshop::detail {
namespace {

Solution unchecked(Answer& answer, int machines) {
    try {
        return {.completion = reduce_to_undominated(std::exchange(answer.deadlines, {}), machines),
                .certificate = std::move(answer.certificate),
                .limit = answer.limit};
    } catch (const InvalidInput& error) {
        report_fault(error.what());
    }
}

/// The certificate of the same kind whose multipliers are all zero. It proves only that no job completes before m.
Certificate without_multipliers(const Certificate& certificate) {
    if (const auto* assignment = std::get_if<AssignmentCertificate>(&certificate)) {
        return AssignmentCertificate{std::vector<Rational>(assignment->prices.size())};
    }
    if (std::holds_alternative<LoadTree>(certificate)) {
        return LoadTree{.nodes = std::vector<LoadTree::Node>(1)};
    }
    return OrderTree{.nodes = std::vector<OrderTree::Node>(1)};
}

} // namespace

void report_fault(std::string_view cause) {
    throw std::logic_error(fmt::format("a fault in unitshop: its answer fails its own check: {}", cause));
}

Checked checked(Answer answer, const Costs& costs, const Rational& tolerance) {
    Checked result{.solution = unchecked(answer, costs.instance().machines), .report = {}};
    result.report = check_with(costs, result.solution, tolerance);
    return result;
}

std::optional<Checked> checked_in_time(Answer answer, const Costs& costs, Budget& budget) {
    budget.enter(Phase::checking_certificate);
    const Rational& tolerance = budget.options().tolerance;
    Checked result{.solution = unchecked(answer, costs.instance().machines), .report = {}};
    const auto check_top = [&](Checked& each, int leaves, const Poll& poll) {
        if (answer.tree) {
            each.solution.certificate = answer.tree(leaves, poll);
        }
        each.report = check_with(costs, each.solution, tolerance, nullptr, poll);
    };
    if (budget.finishes(grace::certificate, [&](const Poll& poll) { check_top(result, all_leaves, poll); })) {
        return result;
    }
    if (std::holds_alternative<WindowCertificate>(*result.solution.certificate)) {
        return std::nullopt;
    }
    // Doubling the tree until time runs out needs no estimate of the checker's speed.
    result.solution.certificate = without_multipliers(*result.solution.certificate);
    result.report = check_with(costs, result.solution, tolerance);
    budget.finishes(grace::pruned_tree, [&](const Poll& poll) {
        for (int leaves = 1; answer.tree && leaves < all_leaves / 2; leaves *= 2) {
            Checked larger{.solution = {.completion = result.solution.completion, .limit = answer.limit}, .report = {}};
            check_top(larger, leaves, poll);
            result = std::move(larger);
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

Report report_in_time(const Costs& costs, const Solution& solution, Budget& budget) {
    const Rational& tolerance = budget.options().tolerance;
    Report report;
    budget.enter(Phase::checking_certificate);
    if (!budget.finishes(grace::certificate,
                         [&](const Poll& poll) { report = check_with(costs, solution, tolerance, nullptr, poll); })) {
        report = report_without_certificate(costs, solution, tolerance);
        report.limit = budget.limit_met();
    }
    return report;
}

Report report_without_certificate(const Costs& costs, const Solution& solution, const Rational& tolerance,
                                  const Report* known) {
    if (!solution.certificate) {
        return check_with(costs, solution, tolerance, known); // This spares copying a schedule.
    }
    Solution rest = solution;
    rest.certificate.reset();
    return check_with(costs, rest, tolerance, known);
}

} // namespace unitshop::detail
