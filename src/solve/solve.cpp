// Runs the method that is chosen, completes its answer, and lets the checker set the status.

#include "check/check.hpp"
#include "message/names.hpp"
#include "message/text.hpp"
#include "number/mpfr_state.hpp"
#include "proof/adapter.hpp"
#include "solve/choose.hpp"
#include "solve/compact/compact.hpp"
#include "solve/finish.hpp"
#include "solve/periods/periods.hpp"

#include <unitshop/limits.hpp>
#include <unitshop/solve.hpp>

#include <array>
#include <utility>

namespace unitshop {
namespace {

using detail::Answer;
using detail::Budget;
using detail::Checked;
using detail::Classified;
using detail::Effort;
using detail::Feature;
using detail::MethodRow;
using detail::Route;
using detail::Seconds;

void validate(const Instance& instance, const SolveOptions& options) {
    if (options.tolerance <= 0) {
        detail::refuse("tolerance: must be positive, not {}", options.tolerance);
    }
    if (options.time_limit && !(options.time_limit->count() >= 0)) {
        detail::refuse("time limit: may not be negative");
    }
    const std::int64_t operations = std::int64_t{instance.job_count()} * instance.machines;
    if (operations > limits::operations && (instance.has_availability() || detail::needs_periods(instance))) {
        detail::refuse("the jobs have {} operations, and with availability, max_wait or a maximum the limit is {}",
                       operations, limits::operations);
    }
    if (operations > limits::operations && options.method == Method::period_search) {
        detail::refuse("the jobs have {} operations, and the limit of period-search is {}", operations,
                       limits::operations);
    }
    if (options.build_schedule && instance.shop == Shop::open && operations > limits::operations) {
        detail::refuse("the schedule would have {} operations, and the limit is {}; solve without one (--no-schedule)",
                       operations, limits::operations);
    }
}

/// A search would use all the time that it is given, so under a hard limit some is kept back for the schedule: about
/// twice what an operation takes to build and check on today's processors, but no more than half of the limit.
Seconds schedule_reserve(const MethodRow& row, const Instance& instance, const SolveOptions& options) {
    const bool needs_schedule = options.build_schedule || instance.has_availability();
    const bool is_due = row.effort == Effort::schedules || (row.effort == Effort::search && needs_schedule);
    if (!is_due || !options.hard_limits || !options.time_limit) {
        return {};
    }
    const double per_whole_operation = row.effort == Effort::schedules ? 1e-6 : 0.5e-6;
    const Seconds per_operation(instance.has_integer_times() ? per_whole_operation : 8e-6);
    return std::min(per_operation * instance.job_count() * (instance.shop == Shop::open ? instance.machines : 2),
                    *options.time_limit / 2);
}

/// Whether no further attempt could earn a better status.
bool is_final(Verdict verdict, const Instance& instance) {
    return verdict == Verdict::optimal || (verdict == Verdict::within_tolerance && !instance.has_integer_times());
}

/// The last attempt of a method that the checker accepted within the budget.
Checked best_attempt(const Route& route, Budget& budget) {
    const Costs& costs = *route.problem->costs;
    std::optional<Checked> kept;
    for (std::optional<int> attempt = 0; attempt;) {
        budget.enter(Phase::solving);
        std::optional<Answer> answer = route.run(*attempt, budget);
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
    return kept ? std::move(*kept) : checked(route.unsolved(), costs, budget.options().tolerance);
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

Solution solved_by(const Route& route, Budget& budget) {
    const MethodRow& row = *route.row;
    const Instance& instance = route.problem->costs->instance();
    budget.set_reserve(schedule_reserve(row, instance, budget.options()) +
                       detail::time_for_compacting(instance, budget.options()));
    Solution solution = with_status(best_attempt(route, budget), budget);
    // The recursion hands over to the load search if it has too many states.
    const bool is_handed_over =
        row.method == Method::recursion && !detail::asks_for_recursion(solution.certificate.value());
    solution.method = to_string(is_handed_over ? Method::load_search : row.method);
    return solution;
}

/// Availability and a limit on waiting only rule schedules out. So the optimum without them is also that with them, if
/// some schedule that the day allows meets its completion times. That is tried where it takes far less time than a
/// period search.
std::optional<Solution> solved_as_if_always_open(const Classified& problem, Budget& budget) {
    Classified relaxed = problem;
    relaxed.features.set(Feature::early_availability, false);
    relaxed.features.set(Feature::limited_waiting, false);
    relaxed.restatement.reset();
    const Instance& instance = problem.costs->instance();
    const MethodRow& row = *choose_route(relaxed).row;
    if (row.effort != Effort::light) {
        return std::nullopt;
    }
    budget.enter(Phase::solving);
    std::optional<Answer> plain = row.run(problem, 0, budget);
    std::optional<Answer> fitted = plain ? answer_meeting(instance, plain->completion, budget) : std::nullopt;
    if (!fitted) {
        return std::nullopt;
    }
    fitted->certificate = std::move(plain->certificate);
    std::optional<Checked> result = checked_in_time(std::move(*fitted), *problem.costs, budget);
    if (!result || result->report.verdict != Verdict::optimal) {
        return std::nullopt;
    }
    Solution solution = with_status(std::move(*result), budget);
    solution.method = to_string(row.method);
    return solution;
}

Solution answer_within(const Costs& costs, Budget& budget) {
    const Instance& instance = costs.instance();
    const SolveOptions& options = budget.options();
    validate(instance, options);
    const Classified problem = detail::classify(costs);
    const Route route = choose_route(problem, options.method);
    const bool is_restricted = problem.features.has(Feature::early_availability) || instance.max_wait;
    if (is_restricted && !options.method && route.row->effort != Effort::light) {
        if (std::optional<Solution> solution = solved_as_if_always_open(problem, budget)) {
            return std::move(*solution);
        }
    }
    Solution solution = solved_by(route, budget);
    if (options.build_schedule && solution.completion && !solution.schedule) {
        add_schedule(solution, instance, budget);
    } else if (!options.build_schedule && !instance.has_availability() && !instance.max_wait) {
        solution.schedule.reset();
    }
    return solution;
}

Solution solve_within(const Costs& costs, Budget& budget) {
    try {
        const Watch watch = budget.last_resort();
        return answer_within(costs, budget);
    } catch (const detail::NoAnswer& none) {
        return {.status = Status::undecided, .limit = none.limit};
    }
}

} // namespace

Solution solve(const Instance& instance, const SolveOptions& options) {
    const detail::MpfrCaches caches;
    const detail::MpfrRange range;
    Budget budget(options);
    const Costs costs(instance);
    Solution solution = solve_within(costs, budget);
    make_compact(solution, costs, budget);
    return solution;
}

Report judge(const Instance& instance, const Solution& solution, const SolveOptions& options) {
    const detail::MpfrCaches caches;
    const detail::MpfrRange range;
    Budget budget(options);
    const Costs costs(instance);
    const Watch watch = budget.last_resort();
    std::optional<detail::TimesDecided> times;
    if (!solution.schedule && solution.completion && solution.completion->size() == instance.jobs.size() &&
        detail::restricts_work(instance)) {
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
    // Any schedule refutes the claim that there is none, and every method has one before it looks at the time,
    // unless waiting is limited.
    SolveOptions hurried = options;
    hurried.time_limit = Seconds();
    hurried.hard_limits = false; // The watch above keeps the caller's.
    Budget no_time(hurried);
    const bool denies = !solution.schedule && !solution.completion && !detail::longest_wait(instance);
    Solution reference = solve_within(costs, denies ? no_time : budget);
    if (reference.status == Status::undecided) {
        report.limit = reference.limit;
        return report;
    }
    report =
        detail::report_against(costs, solution, std::move(reference), options.tolerance, report.lower_bound, evidence);
    if (report.better) {
        make_compact(*report.better, costs, budget);
    }
    return report;
}

std::string_view to_string(Phase phase) {
    static constexpr auto names = std::to_array<std::string_view>(
        {"solving", "checking the certificate", "building the schedule", "checking the schedule"});
    return detail::name_of(phase, names);
}

} // namespace unitshop
