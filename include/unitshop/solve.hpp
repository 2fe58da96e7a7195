#pragma once

#include <unitshop/check.hpp>
#include <unitshop/costs.hpp>
#include <unitshop/instance.hpp>
#include <unitshop/rational.hpp>
#include <unitshop/solution.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <string_view>
#include <vector>

/// @file
/// Solving an instance, and judging a solution against the optimum.

namespace unitshop {

/// The ways to solve. docs/mathematics.md says which one an instance gets.
enum class Method {
    block_vector,      ///< Agreeable costs that are concave, or with block times: a sort.
    assignment,        ///< Any other costs with block times.
    minimum_cost_flow, ///< Convex, agreeable costs with integer times.
    active_set,        ///< Convex, agreeable costs with free preemption.
    load_search,       ///< Any other costs with integer times: branch and bound.
    order_search,      ///< Any other costs with free preemption: branch and bound.
    recursion,         ///< Agreeable costs of any shape with integer times: dynamic programming.
    selection,         ///< The costs of late jobs, integer times: choosing the jobs that are on time.
    period_flow,       ///< Makespan and maximum lateness: flows from jobs to periods.
    period_search,     ///< Sums of costs with availability: branch and bound.
};

/// The state of a running search. The bound is the solver's own, and has not been through the checker yet.
struct Progress {
    Rational objective{};                    ///< The cost of the best schedule so far.
    Rational lower_bound{};                  ///< The least bound of a case that is still open.
    std::int64_t nodes = 0;                  ///< The size of the tree so far.
    std::chrono::duration<double> elapsed{}; ///< Since the call began.
    /// Of the simplex method so far. Only the load search, the period search and the selection count them.
    std::int64_t pivots = 0;
    std::int64_t cuts = 0; ///< How many the search has derived. Its certificate may need fewer.
};

/// The steps of one call of `solve`, in their order.
enum class Phase {
    solving,              ///< The method runs.
    checking_certificate, ///< The checker derives the bound.
    building_schedule,    ///< From completion times to pieces.
    checking_schedule,    ///< The checker tests the pieces.
};

/// What a run is busy with.
struct Activity {
    Phase phase = Phase::solving;            ///< The step that is running.
    int percent = 0;                         ///< How much of the phase is done, or 0 if that is not known.
    std::chrono::duration<double> elapsed{}; ///< Since the call began.
};

/// What to produce, when to stop, and whom to tell.
struct SolveOptions {
    /// Without it, the solution has completion times and a certificate only.
    bool build_schedule = true;
    /// The relative gap to prove when the optimum is irrational. Positive.
    Rational tolerance = default_tolerance();
    /// When one of these three is reached, the best solution so far is returned with a proved bound, and its
    /// `limit` says which. Building and checking that solution comes on top of the time limit, unless `hard_limits`.
    std::optional<std::chrono::duration<double>> time_limit{};
    std::stop_token stop{};                            ///< Lets another thread end the run.
    std::size_t max_tree_bytes = std::size_t{1} << 29; ///< The memory that a search may hold.
    /// Called on the solving thread, about five times a second, during a search. The searches that count pivots
    /// also call it as they end, with their totals.
    std::function<void(const Progress&)> on_progress{};
    /// Makes the time limit and the stop token bind every phase, so that the call returns within about a second of
    /// them. A certificate that cannot be checked by then is cut down, which weakens the bound. A schedule that cannot
    /// be built by then is left out, and `Solution::schedule_limit` says so. If there is no checked answer at all,
    /// `solve` returns the status `undecided`, and `judge` throws Stopped unless it has checked the given solution.
    bool hard_limits = false;
    /// Called on the solving thread as each phase begins, and about five times a second during it.
    std::function<void(const Activity&)> on_activity{};
    /// The method to use, in place of the one that suits the instance best. If it does not apply, InvalidInput is
    /// thrown with the reason.
    std::optional<Method> method{};
};

/// Solves `instance`, and returns the answer only after the checker has accepted it. The status, objective, lower
/// bound, completion times, certificate and method are always set. For a sum without availability the completion times
/// are undominated. Throws InvalidInput if the instance or the options are not valid.
///
/// With availability there may be no schedule. The status is then `infeasible`, and only the certificate and the method
/// are set beside it. If there is a schedule, it is always built, because it is the proof that the times can be met.
/// If a limit comes before there is either, the status is `undecided`, and only the limit is set beside it.
[[nodiscard]] Solution solve(const Instance& instance, const SolveOptions& options = {});

/// Like `check`, but finds the optimum when the solution's own certificate does not settle the verdict. A claim
/// that there is no schedule is refuted by the first schedule found, which `better` then holds.
[[nodiscard]] Report judge(const Instance& instance, const Solution& solution, const SolveOptions& options = {});

/// The method that `solve` chooses. Solution::method may name another: a recursion that grows too large hands over to
/// the load search, and there is no period search if an optimum that ignores availability happens to fit it.
[[nodiscard]] Method method_for(const Instance& instance);
/// Every method that SolveOptions::method may name for this instance. The first is method_for(instance).
[[nodiscard]] std::vector<Method> methods_for(const Instance& instance);
/// The method with this name. Throws InvalidInput, with the names that there are, if there is none.
[[nodiscard]] Method parse_method(std::string_view name);
/// The name in files, such as "minimum-cost-flow".
[[nodiscard]] std::string_view to_string(Method method);
/// Words for people, such as "building the schedule".
[[nodiscard]] std::string_view to_string(Phase phase);

/// An order of the jobs in which each may precede the next, or nothing if the costs are not agreeable. Jobs with
/// interchangeable costs keep their order. O(n log n) comparisons.
[[nodiscard]] std::optional<std::vector<int>> agreeable_order(const Costs& costs);

} // namespace unitshop
