#include "support/cross_check.hpp"

#include "support/plain_rules.hpp"

#include <unitshop/polyhedra.hpp>
#include <unitshop/solve.hpp>
#include <unitshop/testkit/enumerator.hpp>

#include <array>
#include <stdexcept>

namespace unitshop::test {
namespace {

using namespace testkit;

void require(bool holds, const char* property) {
    if (!holds) {
        throw std::logic_error(std::string("this does not hold: ") + property);
    }
}

std::string labelled(std::string_view group, std::string_view name) {
    return std::string(group).append(": ").append(name);
}

std::vector<std::string> features_of(const Instance& instance) {
    std::vector<std::string> features{
        labelled("objective", to_string(instance.objective.type)),
        labelled("problem", to_string(instance.shop)).append(", preemption ").append(to_string(instance.preemption))};
    bool has_jump = false;
    bool has_parabola = false;
    for (const Curve& curve : instance.objective.curves) {
        for (std::size_t k = 0; k < curve.breakpoints().size(); ++k) {
            const Rational& time = curve.breakpoints()[k];
            has_jump = has_jump || curve.pieces()[k](time) != curve.pieces()[k + 1](time);
            has_parabola = has_parabola || !curve.pieces()[k + 1].square.is_zero();
        }
    }
    const auto some_job = [&](auto test) { return std::ranges::any_of(instance.jobs, test); };
    const auto data = std::to_array<std::pair<bool, std::string_view>>(
        {{has_jump, "a curve with a jump"},
         {has_parabola, "a curve with a parabola"},
         {instance.time_unit != 1, "a time unit"},
         {some_job([](const Job& job) { return !job.name.empty(); }), "names"},
         {some_job([](const Job& job) { return job.due.value_or(0) < 0; }), "a negative due date"},
         {some_job([](const Job& job) { return job.weight.is_zero(); }), "a weight of zero"},
         {some_job([](const Job& job) { return !job.weight.numerator().to_int64(); }), "a weight past 64 bits"}});
    for (const auto& [is_present, name] : data) {
        if (is_present) {
            features.push_back(labelled("data", name));
        }
    }
    return features;
}

std::string_view kind_of(const Certificate& certificate) {
    static constexpr auto kinds =
        std::to_array<std::string_view>({"block", "assignment", "windows", "load-tree", "order-tree"});
    static_assert(kinds.size() == std::variant_size_v<Certificate>);
    return kinds[certificate.index()];
}

/// The search over curves that it may be unable to prove is cut short, by the size of its tree so that runs repeat.
Solution solved(const Instance& instance) {
    const bool is_provable = fits(instance, {.max_jobs = instance.job_count(), .max_machines = instance.machines});
    constexpr std::size_t small_tree = std::size_t{1} << 15;
    const Solution solution = is_provable ? solve(instance) : solve(instance, {.max_tree_bytes = small_tree});
    const bool may_be_inexact = Costs(instance).optimum_can_be_irrational() && !instance.has_integer_times();
    require(solution.status == Status::optimal || (may_be_inexact && solution.status == Status::within_tolerance) ||
                !is_provable,
            "the answer is proved");
    require(solution.objective == plain_cost(instance, *solution.completion), "the objective is the cost");
    require(reduce_to_undominated(*solution.completion, instance.machines) == solution.completion,
            "the completion times are undominated");
    return solution;
}

/// Shows the checker a spoiled solution, or any schedule beside the right one. Whatever it then says must be true.
Verdict verdict_on_another(const Instance& instance, const Solution& right, Choices& choices) {
    Solution other = right;
    Report report;
    if (choices.one_in(2)) {
        other.status.reset();
        spoil(choices, other);
        report = check(instance, other);
    } else {
        other = {.schedule = any_feasible_schedule(choices, instance)};
        report = choices.one_in(4) ? check(instance, other) : check_against(instance, other, right);
    }
    require((report.verdict != Verdict::infeasible) == plainly_feasible(instance, *other.schedule),
            "feasibility agrees with a pairwise check");
    if (report.verdict != Verdict::infeasible) {
        const Real cost = plain_cost(instance, completion_times(*other.schedule, instance.job_count()));
        require(report.objective == cost, "the reported objective is the cost");
        require(!report.lower_bound || report.lower_bound <= right.objective, "a proved bound is a lower bound");
        require(report.verdict != Verdict::optimal || cost <= right.objective, "what is called optimal is optimal");
        require(report.verdict != Verdict::suboptimal || cost > right.objective, "what is called suboptimal is so");
    }
    return report.verdict;
}

} // namespace

CrossCheck cross_check(const Instance& instance, Choices& choices) {
    CrossCheck result{.covered = features_of(instance)};
    try {
        const Solution solution = solved(instance);
        result.covered.push_back(labelled("method", solution.method));
        result.covered.push_back(labelled("certificate", kind_of(*solution.certificate)));
        const Report report = check(instance, solution);
        require(report.violations.empty() && report.objective == solution.objective, "the checker accepts the answer");
        result.covered.push_back(labelled("verdict on our answer", to_string(report.verdict)));
        if (fits(instance, {.unprovable_curves = true})) {
            // With free preemption the enumerator gives the cost of some schedule, which no bound may exceed.
            const Real best = enumerated_optimum(instance);
            const bool is_exact = instance.has_integer_times() || instance.has_block_times();
            require(solution.lower_bound <= best && (!is_exact || solution.objective == best),
                    "it agrees with the enumerator");
        }
        if (!choices.one_in(4)) {
            return result;
        }
        result.covered.push_back(
            labelled("verdict on another", to_string(verdict_on_another(instance, solution, choices))));
    } catch (const std::exception& error) {
        result.fault = error.what();
    }
    return result;
}

} // namespace unitshop::test
