#include "support/cross_check.hpp"

#include "problem/features.hpp"
#include "proof/adapter.hpp"
#include "support/plain_rules.hpp"

#include <unitshop/availability.hpp>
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
         {some_job([](const Job& job) { return !job.weight.numerator().to_int64(); }), "a weight past 64 bits"},
         {some_job([](const Job& job) { return job.release.has_value(); }), "a release"},
         {some_job([](const Job& job) { return job.release >= 1'000'000'000; }), "a release at 10^9"},
         {some_job([](const Job& job) { return job.deadline.has_value(); }), "a deadline"},
         {some_job([](const Job& job) { return !job.unavailable.empty(); }), "an absence"},
         {!instance.breaks.empty(), "a break"},
         {instance.max_wait == 0, "no waiting"},
         {instance.max_wait > 0, "a limit on waiting"}});
    for (const auto& [is_present, name] : data) {
        if (is_present) {
            features.push_back(labelled("data", name));
        }
    }
    return features;
}

bool can_be_enumerated(const Instance& instance) {
    const InstanceOptions small;
    return instance.job_count() <= small.max_jobs && instance.machines <= small.max_machines;
}

/// The search over curves that it may be unable to prove is cut short, by the size of its tree so that runs repeat.
Solution solved(const Instance& instance, std::optional<Method> method = {}) {
    const bool is_provable = detail::needs_periods(instance) ||
                             fits(instance, {.max_jobs = instance.job_count(), .max_machines = instance.machines});
    constexpr std::size_t small_tree = std::size_t{1} << 15;
    const Solution solution =
        solve(instance, {.max_tree_bytes = is_provable ? SolveOptions().max_tree_bytes : small_tree, .method = method});
    if (solution.status == Status::infeasible) {
        return solution;
    }
    const bool may_be_inexact = Costs(instance).optimum_can_be_irrational() && !instance.has_integer_times();
    require(solution.status == Status::optimal || (may_be_inexact && solution.status == Status::within_tolerance) ||
                !is_provable,
            "the answer is proved");
    require(solution.objective == plain_cost(instance, *solution.completion), "the objective is the cost");
    require(!detail::restricts_work(instance) || plainly_feasible(instance, *solution.schedule),
            "the schedule passes a pairwise check");
    require(detail::needs_periods(instance) ||
                reduce_to_undominated(*solution.completion, instance.machines) == solution.completion,
            "the completion times are undominated");
    return solution;
}

/// Whether these jobs would have a schedule if they were the only ones.
bool fit_alone(const Instance& instance, std::span<const int> jobs) {
    Instance part = instance;
    part.objective = {};
    part.jobs.clear();
    for (const int job : jobs) {
        part.jobs.push_back(instance.jobs[job]);
    }
    return jobs.empty() || solve_by_enumeration(part).status != Status::infeasible;
}

void compare_with_enumerator(const Instance& instance, const Solution& solution) {
    if (solution.status != Status::infeasible) {
        // With free preemption the enumerator gives the cost of some schedule, which no bound may exceed.
        const Real best = enumerated_optimum(instance);
        const bool is_exact = instance.has_integer_times() || instance.has_block_times();
        require(solution.lower_bound <= best && (!is_exact || solution.objective == best),
                "it agrees with the enumerator");
        return;
    }
    const std::optional<Conflict> conflict = conflict_in(instance, solution);
    require(conflict && !fit_alone(instance, conflict->jobs), "the jobs of the conflict have no schedule");
    Instance patient = instance;
    patient.max_wait.reset();
    patient.preemption = Preemption::integer;
    require(conflict->is_due_to_waiting == fit_alone(patient, conflict->jobs),
            "the conflict says whether waiting is to blame");
    if (!conflict->is_due_to_waiting && detail::longest_wait(instance)) {
        return; // Fewer of its jobs may be too many under the limit.
    }
    for (const int job : conflict->jobs) {
        std::vector<int> others = conflict->jobs;
        std::erase(others, job);
        require(fit_alone(instance, others), "without one job of the conflict, the others have a schedule");
    }
}

/// Shows the checker a schedule that meets everything but the deadlines, which it must reject, or a spoiled proof.
Verdict verdict_on_the_impossible(const Instance& instance, Solution proof, Choices& choices) {
    if (choices.one_in(2)) {
        spoil(choices, proof);
        return check(instance, proof).verdict;
    }
    Instance relaxed = instance;
    std::ranges::for_each(relaxed.jobs, [](Job& job) { job.deadline.reset(); });
    require(check(relaxed, proof).verdict == Verdict::false_claim,
            "a proof that there is no schedule needs the deadlines");
    const Verdict verdict = check(instance, {.schedule = any_feasible_schedule(choices, relaxed)}).verdict;
    require(verdict == Verdict::infeasible, "no schedule is accepted where there is none");
    return verdict;
}

/// Shows the checker a spoiled solution, or any schedule beside the right one. Whatever it then says must be true.
Verdict verdict_on_another(const Instance& instance, const Solution& right, Choices& choices) {
    if (right.status == Status::infeasible) {
        return verdict_on_the_impossible(instance, right, choices);
    }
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
    if (!other.schedule) {
        require(report.verdict == Verdict::false_claim, "a false claim that there is no schedule is refused");
        return report.verdict;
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

CrossCheck compare_methods(const Instance& instance) {
    CrossCheck result;
    try {
        std::vector<Solution> solutions;
        for (const Method method : methods_for(instance)) {
            const Solution& solution = solutions.emplace_back(solved(instance, method));
            require(solution.method == to_string(method), "the method that is asked for is used");
            require(check(instance, solution).violations.empty(), "the checker accepts each method's answer");
            result.covered.push_back(labelled("method", solution.method));
        }
        for (const Solution& one : solutions) {
            for (const Solution& other : solutions) {
                require(one.objective.has_value() == other.objective.has_value(), "methods agree on feasibility");
                require(one.lower_bound <= other.objective, "no method's bound exceeds another's cost");
            }
        }
    } catch (const std::exception& error) {
        result.fault = error.what();
    }
    return result;
}

CrossCheck cross_check(const Instance& instance, Choices& choices) {
    CrossCheck result{.covered = features_of(instance)};
    try {
        const Solution solution = solved(instance);
        result.covered.push_back(labelled("method", solution.method));
        result.covered.push_back(labelled("certificate", proof_of(solution).value().kind()));
        if (detail::is_restated(solution.certificate.value())) {
            result.covered.push_back(labelled("restated", instance.has_integer_times() ? "breaks" : "free preemption"));
        }
        const Report report = check(instance, solution);
        require(report.violations.empty() && report.objective == solution.objective, "the checker accepts the answer");
        result.covered.push_back(labelled("verdict on our answer", to_string(report.verdict)));
        if (can_be_enumerated(instance)) {
            compare_with_enumerator(instance, solution);
        }
        if (choices.one_in(4)) {
            result.covered.push_back(
                labelled("verdict on another", to_string(verdict_on_another(instance, solution, choices))));
        } else if (choices.one_in(6)) {
            const CrossCheck others = compare_methods(instance);
            result.covered.insert(result.covered.end(), others.covered.begin(), others.covered.end());
            result.fault = others.fault;
        }
    } catch (const std::exception& error) {
        result.fault = error.what();
    }
    return result;
}

} // namespace unitshop::test
