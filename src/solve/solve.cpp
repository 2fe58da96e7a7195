// Picks the method, completes its answer, and lets the checker set the status.

#include "check/check.hpp"
#include "message/names.hpp"
#include "message/text.hpp"
#include "number/mpfr_state.hpp"
#include "solve/finish.hpp"
#include "solve/periods/periods.hpp"

#include <unitshop/limits.hpp>
#include <unitshop/polyhedra.hpp>
#include <unitshop/solve.hpp>

#include <array>
#include <utility>

namespace unitshop {
namespace {

using detail::Answer;
using detail::Budget;
using detail::Checked;
using detail::Seconds;

/// The method for an instance with availability or a maximum, and nothing for the others.
std::optional<Method> period_method(const Instance& instance) {
    if (is_maximum(instance.objective.type)) {
        return Method::period_flow;
    }
    return instance.has_availability() ? std::optional(Method::period_search) : std::nullopt;
}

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
    if (instance.has_integer_times() && instance.objective.type == ObjectiveType::late_jobs) {
        return Method::selection;
    }
    if (agreeable && instance.has_integer_times() && detail::suits_recursion(instance)) {
        return Method::recursion;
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

/// Nothing if a convex method runs out of budget.
std::optional<Answer> run(Method method, const Costs& costs, const std::vector<int>& order, int attempt,
                          Budget& budget) {
    budget.enter(Phase::solving);
    switch (method) {
    case Method::block_vector:
        return Answer{.deadlines = block_vector(order, costs.instance().machines),
                      .certificate = BlockCertificate{order}};
    case Method::assignment: return detail::solve_by_assignment(costs, budget);
    case Method::recursion: return detail::solve_by_recursion(costs, order, budget);
    case Method::load_search: return detail::solve_by_load_search(costs, budget);
    case Method::selection: return detail::solve_by_selection(costs, budget);
    case Method::order_search: return detail::solve_by_order_search(costs, budget);
    case Method::minimum_cost_flow: return detail::solve_by_flow(costs, order, attempt, budget);
    default: return detail::solve_by_active_set(costs, order, budget.options().tolerance, attempt, budget);
    }
}

void validate(const Instance& instance, const SolveOptions& options) {
    if (options.tolerance <= 0) {
        detail::refuse("tolerance: must be positive, not {}", options.tolerance);
    }
    if (options.time_limit && !(options.time_limit->count() >= 0)) {
        detail::refuse("time limit: may not be negative");
    }
    const std::int64_t operations = std::int64_t{instance.job_count()} * instance.machines;
    if (operations > limits::operations && period_method(instance)) {
        detail::refuse("the jobs have {} operations, and with availability or a maximum the limit is {}", operations,
                       limits::operations);
    }
    if (options.build_schedule && instance.shop == Shop::open && operations > limits::operations) {
        detail::refuse("the schedule would have {} operations, and the limit is {}; solve without one (--no-schedule)",
                       operations, limits::operations);
    }
}

/// A search would use all the time that it is given, so under a hard limit some is kept back for the schedule: about
/// twice what an operation takes to build and check on today's processors, but no more than half of the limit.
Seconds schedule_reserve(Method method, const Instance& instance, const SolveOptions& options) {
    const bool searches = method == Method::recursion || method == Method::load_search || method == Method::selection ||
                          method == Method::order_search;
    if (!searches || !options.hard_limits || !options.time_limit || !options.build_schedule) {
        return {};
    }
    const Seconds per_operation(instance.has_integer_times() ? 0.5e-6 : 8e-6);
    return std::min(per_operation * instance.job_count() * (instance.shop == Shop::open ? instance.machines : 2),
                    *options.time_limit / 2);
}

/// Whether no further attempt could earn a better status.
bool is_final(Verdict verdict, const Instance& instance) {
    return verdict == Verdict::optimal || (verdict == Verdict::within_tolerance && !instance.has_integer_times());
}

/// The last attempt of `method` that the checker accepted within the budget.
Checked best_attempt(Method method, const Costs& costs, const std::vector<int>& order, Budget& budget) {
    std::optional<Checked> kept;
    for (std::optional<int> attempt = 0; attempt;) {
        std::optional<Answer> answer = run(method, costs, order, *attempt, budget);
        attempt = answer ? answer->next_attempt : std::nullopt;
        std::optional<Checked> latest = answer ? checked_in_time(std::move(*answer), costs, budget) : std::nullopt;
        // Rounding may spoil an attempt that offers another. If it spoils the last, the caller reports the fault.
        if (latest && (latest->report.violations.empty() || !attempt)) {
            kept = std::move(latest);
        }
        if ((kept && is_final(kept->report.verdict, costs.instance())) || budget.expired()) {
            break;
        }
    }
    return kept ? std::move(*kept)
                : checked(unsolved_convex(order, costs.instance().machines), costs, budget.options().tolerance);
}

Solution with_status(Checked checked, const Budget& budget) {
    auto& [solution, report] = checked;
    if (!report.violations.empty()) {
        detail::report_fault(report.violations.front().message);
    }
    if (report.verdict == Verdict::proved_infeasible) {
        return std::move(solution);
    }
    solution.objective = std::move(report.objective);
    solution.lower_bound = std::move(report.lower_bound);
    if (report.verdict == Verdict::unproved) {
        solution.status = Status::feasible;
        solution.limit = solution.limit.value_or(budget.limit_met().value_or(Limit::precision));
    } else {
        solution.status = report.verdict == Verdict::optimal ? Status::optimal : Status::within_tolerance;
        solution.limit.reset();
    }
    // A file gives an irrational objective as many digits as the tolerance needs.
    const Rational& tolerance = budget.options().tolerance;
    if (solution.status == Status::within_tolerance ||
        (!solution.objective->is_rational() && tolerance < default_tolerance())) {
        solution.tolerance = tolerance;
    }
    return std::move(solution);
}

/// These methods bring their own schedule. A proof that there is none has no weaker form, so no limit cuts its check.
Solution solve_period_instance(Method method, const Costs& costs, Budget& budget) {
    budget.enter(Phase::solving);
    const detail::Calendar calendar(costs.instance());
    Answer answer = solve_by_periods(costs, calendar, budget);
    Solution solution = with_status(answer.schedule ? checked_in_time(std::move(answer), costs, budget).value()
                                                    : checked(std::move(answer), costs, budget.options().tolerance),
                                    budget);
    solution.method = to_string(method);
    if (!budget.options().build_schedule && !costs.instance().has_availability()) {
        solution.schedule.reset();
    }
    return solution;
}

Solution solve_within(const Costs& costs, Budget& budget) {
    const Instance& instance = costs.instance();
    validate(instance, budget.options());
    if (const std::optional<Method> method = period_method(instance)) {
        return solve_period_instance(*method, costs, budget);
    }
    std::optional<std::vector<int>> agreeable = agreeable_order(costs);
    const Method method = choose_method(costs, agreeable.has_value());
    budget.set_reserve(schedule_reserve(method, instance, budget.options()));
    Solution solution =
        with_status(best_attempt(method, costs, std::move(agreeable).value_or(std::vector<int>()), budget), budget);
    // The recursion hands over to the load search if it has too many states, and the certificate then has no order.
    const bool is_handed_over = method == Method::recursion && std::get<LoadTree>(*solution.certificate).order.empty();
    solution.method = to_string(is_handed_over ? Method::load_search : method);
    if (budget.options().build_schedule) {
        add_schedule(solution, instance, budget);
    }
    return solution;
}

} // namespace

Solution solve(const Instance& instance, const SolveOptions& options) {
    const detail::MpfrCaches caches;
    const detail::MpfrRange range;
    Budget budget(options);
    return solve_within(Costs(instance), budget);
}

Report judge(const Instance& instance, const Solution& solution, const SolveOptions& options) {
    const detail::MpfrCaches caches;
    const detail::MpfrRange range;
    Budget budget(options);
    const Costs costs(instance);
    std::optional<detail::TimesDecided> times;
    if (!solution.schedule && solution.completion && solution.completion->size() == instance.jobs.size() &&
        instance.has_availability()) {
        validate(instance, options);
        times = detail::decide_times(instance, *solution.completion, budget);
    }
    const detail::Evidence* evidence = times ? &times->evidence : nullptr;
    Report report = detail::report_in_time(costs, solution, budget, evidence);
    if (times && times->conflict) {
        report.violations.at(0) = std::move(*times->conflict);
    }
    // With integer times the optimum can be found exactly, so being within the tolerance does not settle the verdict.
    const bool may_be_beaten = report.verdict == Verdict::within_tolerance && instance.has_integer_times();
    if (report.limit || (report.verdict != Verdict::unproved && !may_be_beaten)) {
        return report;
    }
    // Any schedule refutes the claim that there is none, and every method has one before it looks at the time.
    SolveOptions hurried = options;
    hurried.time_limit = Seconds();
    Budget no_time(hurried);
    const bool denies = !solution.schedule && !solution.completion;
    return detail::report_against(costs, solution, solve_within(costs, denies ? no_time : budget), options.tolerance,
                                  report.lower_bound, evidence);
}

Method method_for(const Instance& instance) {
    const Costs costs(instance);
    if (const std::optional<Method> method = period_method(instance)) {
        return *method;
    }
    return choose_method(costs, agreeable_order(costs).has_value());
}

std::string_view to_string(Method method) {
    static constexpr auto names =
        std::to_array<std::string_view>({"block-vector", "assignment", "minimum-cost-flow", "active-set", "load-search",
                                         "order-search", "recursion", "selection", "period-flow", "period-search"});
    return detail::name_of(method, names);
}

std::string_view to_string(Phase phase) {
    static constexpr auto names = std::to_array<std::string_view>(
        {"solving", "checking the certificate", "building the schedule", "checking the schedule"});
    return detail::name_of(phase, names);
}

} // namespace unitshop
