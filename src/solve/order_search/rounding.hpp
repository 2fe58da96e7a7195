#pragma once

// From a solution of the relaxation, in which jobs are spread, to a nearby one in which they are not.

#include "solve/order_search/relaxation.hpp"
#include "solve/order_search/timing.hpp"

#include <span>
#include <vector>

namespace unitshop::detail::order_search {

/// Improves the order of `positions`, which come from `basis`. The places' mean times are feasible, so jobs are
/// exchanged while that lowers their cost at those times.
void exchange_at_mean_times(std::vector<Position>& positions, std::span<const Curve> curves, const Basis& basis,
                            const Budget& budget);

/// Whether no piece of any curve bends.
[[nodiscard]] bool are_linear(std::span<const Curve> curves);

/// Whether every piece of every curve is constant, as for late jobs. A job then gains nothing by completing before the
/// end of its step, so there is no order to choose and no times to fit, but only a step for each job.
[[nodiscard]] bool are_steps(std::span<const Curve> curves);

/// Feasible times, by job, near a solution of the relaxation. All jobs begin at the horizon. Then the end of each
/// job's first step, and of each step that the solution uses, becomes its time if all the times can still be met.
/// Those ends go first by which the solution completes most of the job.
[[nodiscard]] std::vector<Rational> rounded_to_steps(std::span<const Curve> curves, int machines, const Basis& basis);

} // namespace unitshop::detail::order_search
