#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/rational.hpp>
#include <unitshop/schedule.hpp>

#include <span>

// From completion times to schedules. Vectors are indexed by job and need not be sorted. Each function throws
// InvalidInput when its requirement is not met, quoting the broken inequality where there is one.

namespace unitshop {

/// A schedule of this problem that meets `deadlines`. An undominated vector is met exactly.
/// Requires that deadline_violation finds nothing.
[[nodiscard]] Schedule schedule_meeting(std::span<const Rational> deadlines, int machines, Shop shop,
                                        Preemption preemption);

/// A schedule with exactly these completion times. It is preemptive only if it has to be: an integer vector gives an
/// open shop without preemption, or parallel machines with integer preemption.
/// Requires that realisability_violation finds nothing.
[[nodiscard]] Schedule schedule_realising(std::span<const Rational> completion, int machines, Shop shop);

/// A preemptive schedule in which each job completes within `epsilon` > 0 of its time (Theorem 1, part 3).
/// Requires that `completion` can be met as deadlines with free preemption.
[[nodiscard]] Schedule schedule_approximating(std::span<const Rational> completion, int machines, Shop shop,
                                              const Rational& epsilon);

/// Result A: an open-shop schedule with the same completion times as a feasible parallel-machine schedule. It has no
/// preemption if all times in `parallel` are integers.
[[nodiscard]] Schedule open_from_parallel(const Schedule& parallel, int jobs, int machines);

/// Result A: a parallel-machine schedule with the same completion times as a feasible open-shop schedule.
[[nodiscard]] Schedule parallel_from_open(const Schedule& open, int jobs, int machines);

} // namespace unitshop
