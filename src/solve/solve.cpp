// Picks the method, completes its answer, and lets the checker set the status.

#include "check/check.hpp"
#include "message/names.hpp"
#include "message/text.hpp"
#include "number/mpfr_state.hpp"
#include "solve/methods.hpp"

#include <unitshop/construct.hpp>
#include <unitshop/limits.hpp>
#include <unitshop/polyhedra.hpp>
#include <unitshop/solve.hpp>

#include <array>
#include <stdexcept>
#include <utility>

namespace unitshop {
namespace {

using detail::Answer;

Method choose_method(const Costs& costs, bool agreeable) {
    const Instance& instance = costs.instance();
    if (agreeable && (instance.has_block_times() || costs.is_concave())) {
        return Method::block_vector;
    }
    if (instance.has_block_times()) {
        return Method::assignment;
    }
    if (agreeable && costs.is_convex()) {
        return instance.has_integer_times() ? Method::minimum_cost_flow : Method::active_set;
    }
    return instance.has_integer_times() ? Method::load_search : Method::order_search;
}

std::vector<Rational> block_vector(std::span<const int> order, int machines) {
    std::vector<Rational> times(order.size());
    for (int place = 1; place <= std::ssize(order); ++place) {
        times[order[place - 1]] = block_completion(place, machines);
    }
    return times;
}

/// What is known of a convex problem without solving it: the block vector is feasible, and no place is early.
Answer unsolved_convex(std::vector<int> order, int machines) {
    const int n = static_cast<int>(order.size());
    std::vector<Rational> times = block_vector(order, machines);
    WindowCertificate certificate{.order = std::move(order), .multipliers = std::vector<Real>(n - machines)};
    for (int place = 1; place <= n; ++place) {
        certificate.anchors.emplace_back(earliest_completion(place, machines));
    }
    return {.deadlines = std::move(times), .certificate = std::move(certificate)};
}

Answer run(Method method, const Costs& costs, const std::vector<int>& order, const SolveOptions& options, int attempt,
           detail::Budget& budget) {
    const int machines = costs.instance().machines;
    std::optional<Answer> answer;
    switch (method) {
    case Method::block_vector:
        return {.deadlines = block_vector(order, machines), .certificate = BlockCertificate{order}};
    case Method::assignment: return detail::solve_by_assignment(costs, budget);
    case Method::load_search: return detail::solve_by_load_search(costs, budget);
    case Method::order_search: return detail::solve_by_order_search(costs, budget);
    case Method::minimum_cost_flow: answer = detail::solve_by_flow(costs, order, attempt, budget); break;
    case Method::active_set:
        answer = detail::solve_by_active_set(costs, order, options.tolerance, attempt, budget);
        break;
    }
    return answer ? std::move(*answer) : unsolved_convex(order, machines);
}

void validate(const Instance& instance, const SolveOptions& options) {
    if (options.tolerance <= 0) {
        detail::refuse("tolerance: must be positive, not {}", options.tolerance);
    }
    if (options.time_limit && !(options.time_limit->count() >= 0)) {
        detail::refuse("time limit: may not be negative");
    }
    const std::int64_t operations = std::int64_t{instance.job_count()} * instance.machines;
    if (options.build_schedule && instance.shop == Shop::open && operations > limits::operations) {
        detail::refuse("the schedule would have {} operations, and the limit is {}; solve without one (--no-schedule)",
                       operations, limits::operations);
    }
}

[[noreturn]] void report_fault(std::string_view method, std::string_view cause) {
    throw std::logic_error(fmt::format("a fault in unitshop: the answer of {} fails its own check: {}", method, cause));
}

Status status_of(Verdict verdict) {
    if (verdict == Verdict::optimal) {
        return Status::optimal;
    }
    return verdict == Verdict::within_tolerance ? Status::within_tolerance : Status::feasible;
}

/// The answer with undominated times, and a schedule if one is wanted.
Solution completed(Answer answer, Method method, const Instance& instance, const SolveOptions& options) {
    Solution solution{.certificate = std::move(answer.certificate), .method = std::string(to_string(method))};
    try {
        solution.completion = reduce_to_undominated(std::exchange(answer.deadlines, {}), instance.machines);
    } catch (const InvalidInput& error) {
        report_fault(solution.method, error.what());
    }
    if (options.build_schedule) {
        solution.schedule =
            schedule_meeting(*solution.completion, instance.machines, instance.shop, instance.preemption);
    }
    return solution;
}

/// Whether no further attempt could earn a better status.
bool is_final(Verdict verdict, const Instance& instance) {
    return verdict == Verdict::optimal || (verdict == Verdict::within_tolerance && !instance.has_integer_times());
}

Solution with_status(Solution solution, Report report, const Rational& tolerance) {
    if (!report.violations.empty()) {
        report_fault(solution.method, report.violations.front().message);
    }
    solution.status = status_of(report.verdict);
    solution.objective = std::move(report.objective);
    solution.lower_bound = std::move(report.lower_bound);
    if (solution.status == Status::within_tolerance) {
        solution.tolerance = tolerance;
    }
    return solution;
}

} // namespace

Solution solve(const Instance& instance, const SolveOptions& options) {
    const detail::MpfrCaches caches;
    const detail::MpfrRange range;
    detail::Budget budget(options);
    const Costs costs(instance);
    validate(instance, options);
    std::optional<std::vector<int>> agreeable = agreeable_order(costs);
    const Method method = choose_method(costs, agreeable.has_value());
    const std::vector<int> order = std::move(agreeable).value_or(std::vector<int>());
    for (std::optional<int> attempt = 0;;) {
        Answer answer = run(method, costs, order, options, *attempt, budget);
        attempt = answer.next_attempt;
        Solution solution = completed(std::move(answer), method, instance, options);
        Report report = detail::check_with(costs, solution, options.tolerance);
        if (!attempt || is_final(report.verdict, instance)) {
            return with_status(std::move(solution), std::move(report), options.tolerance);
        }
    }
}

Report judge(const Instance& instance, const Solution& solution, const SolveOptions& options) {
    Report report = check(instance, solution, options.tolerance);
    // With integer times the optimum can be found exactly, so being within the tolerance does not settle the verdict.
    const bool may_be_beaten = report.verdict == Verdict::within_tolerance && instance.has_integer_times();
    if (report.verdict != Verdict::unproved && !may_be_beaten) {
        return report;
    }
    return check_against(instance, solution, solve(instance, options), options.tolerance);
}

Method method_for(const Instance& instance) {
    const Costs costs(instance);
    return choose_method(costs, agreeable_order(costs).has_value());
}

std::string_view to_string(Method method) {
    static constexpr auto names = std::to_array<std::string_view>(
        {"block-vector", "assignment", "minimum-cost-flow", "active-set", "load-search", "order-search"});
    return detail::name_of(method, names);
}

} // namespace unitshop
