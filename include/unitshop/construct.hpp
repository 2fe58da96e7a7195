#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/rational.hpp>
#include <unitshop/schedule.hpp>

#include <span>

/// @file
/// From completion times to schedules. Vectors are indexed by job and need not be sorted. Each function throws
/// InvalidInput when its requirement is not met, quoting the broken inequality where there is one, and for an
/// open shop of more than limits::operations operations. Pieces come by job, then by time.
///
/// Costs count arithmetic operations, whatever the size of the times. Making an open shop adds to each: O(nm log m +
/// n log n log m) expected for integer times; otherwise O(p²m³ log pm) at worst, for p pieces on parallel machines.
/// docs/algorithms/schedules.md has the methods.

namespace unitshop {

/// A schedule of this problem that meets `deadlines`. Its completion times are undominated, so an
/// undominated vector is met exactly. On parallel machines it preempts at most n − 2 jobs, once each.
/// Requires that deadline_violation finds nothing. O(n log n).
[[nodiscard]] Schedule schedule_meeting(std::span<const Rational> deadlines, int machines, Shop shop,
                                        Preemption preemption);

/// A schedule with exactly these completion times. An integer vector gives an open shop without preemption, or
/// parallel machines with integer preemption; any other may use free preemption.
/// Requires that realisability_violation finds nothing. O(n² log n) at worst, and O(n log n) if it is undominated.
[[nodiscard]] Schedule schedule_realising(std::span<const Rational> completion, int machines, Shop shop);

/// A preemptive schedule in which each job completes by its time, and at most `epsilon` > 0 earlier (Theorem 1, part
/// 3). A realisable vector is met exactly. Requires that `completion` can be met as deadlines with free preemption.
/// Costs as much as schedule_realising.
[[nodiscard]] Schedule schedule_approximating(std::span<const Rational> completion, int machines, Shop shop,
                                              const Rational& epsilon);

/// Result A: an open-shop schedule with the same completion times as a feasible parallel-machine schedule. It has no
/// preemption if all times in `parallel` are integers. O(p log p) for p pieces.
[[nodiscard]] Schedule open_from_parallel(const Schedule& parallel, int jobs, int machines);

/// Result A: a parallel-machine schedule with the same completion times as a feasible open-shop schedule. A job
/// changes machine only after a pause. O(p log p + m log m) for p pieces.
[[nodiscard]] Schedule parallel_from_open(const Schedule& open, int jobs, int machines);

} // namespace unitshop
