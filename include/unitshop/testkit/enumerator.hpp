#pragma once

/// @file
/// A second way to the optimum, which plays out every schedule period by period. It knows nothing of the polyhedra, and
/// prices jobs by the objectives' definitions, so it shares no reasoning with the solvers or the checker.
///
/// What it has played out for one size is remembered for the life of the process. That changes no result, and is safe
/// in threads.

#include <unitshop/instance.hpp>
#include <unitshop/real.hpp>
#include <unitshop/solution.hpp>

#include <set>
#include <span>
#include <vector>

namespace unitshop::testkit {

/// The most jobs that are enumerated. The time grows exponentially with them.
inline constexpr int max_enumerated_jobs = 8;
/// The same limit for machines.
inline constexpr int max_enumerated_machines = 6;

/// An optimal solution, with its status, objective, completion times and schedule, and no certificate. If availability
/// leaves no schedule, it has only the status `infeasible`. Only the schedule is the library's own work, which builds
/// it for the times or the periods that were found. Throws InvalidInput past the limits above, and for free preemption,
/// whose optimum may lie off any grid.
[[nodiscard]] Solution solve_by_enumeration(const Instance& instance);

/// The moves that a schedule may make in each period.
enum class Moves {
    open_shop,  ///< Each machine takes a job that it has not had yet, or idles.
    preemptive, ///< Up to m jobs run.
    to_the_end, ///< Up to m jobs run, and a job that has started runs on.
};
/// "open-shop", "preemptive" or "to-the-end".
[[nodiscard]] std::string_view to_string(Moves moves);
using unitshop::operator<<;

/// The sorted completion times of every schedule that ends by `horizon`, idle time included. Times count periods of
/// length 1/`grid`, and the open shop needs a grid of 1.
[[nodiscard]] const std::set<std::vector<int>>& all_completions(int jobs, int machines, Moves moves, int horizon,
                                                                int grid = 1);

/// Those of the above, with a horizon of n + 2m, that no other dominates.
[[nodiscard]] const std::vector<std::vector<int>>& minimal_completions(int jobs, int machines, Moves moves,
                                                                       int grid = 1);

/// Whether one of the enumerated schedules meets `deadlines`, given in any order.
[[nodiscard]] bool some_schedule_meets(std::span<const Rational> deadlines, int machines, Moves moves, int grid = 1);

/// `times` sorted, as whole periods of length 1/`grid`, rounded down.
[[nodiscard]] std::vector<int> sorted_ticks(std::span<const Rational> times, int grid);

/// The cost of one job and of all, straight from the objectives' definitions.
[[nodiscard]] Real plain_cost(const Instance& instance, int job, const Rational& time);
[[nodiscard]] Real plain_cost(const Instance& instance, std::span<const Rational> completion);

/// The least cost of a schedule whose times are multiples of 1/`grid`. That is the optimum for integer times, and an
/// upper bound on it for free preemption, the only case that allows a finer grid.
/// Open shops with availability, a maximum or more than 12 operations are played as parallel machines, which Result A
/// shows to be equivalent. Throws InvalidInput past the limits above, and if there is no schedule.
[[nodiscard]] Real enumerated_optimum(const Instance& instance, int grid = 1);

} // namespace unitshop::testkit
