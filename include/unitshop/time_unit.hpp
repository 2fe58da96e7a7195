#pragma once

#include <unitshop/clock.hpp>
#include <unitshop/instance.hpp>
#include <unitshop/objective.hpp>
#include <unitshop/rational.hpp>

#include <vector>

/// @file
/// Between the user's clock and operations. An Instance counts time in operations, and its weights and objective are
/// scaled to keep the costs that the user meant. If an operation takes 15 minutes, a job with weight 2 that is due
/// after 60 minutes has `due` 4 and, for tardiness, `weight` 30: each operation that it is late costs 2 × 15.

namespace unitshop {

/// The instance that a file with these numbers and this "time_unit" is read as. All the times and the objective
/// of `written` are on the user's clock. Throws InvalidInput unless its own `time_unit` is 1, its releases, deadlines,
/// absences and breaks lie on slot boundaries, and the result is valid.
[[nodiscard]] Instance with_time_unit(Instance written, const Rational& time_unit);

/// The way back: the weights, times and objective as the file has them. Both throw unless `instance` is valid, and the
/// first also if a release, deadline or absence is not a whole number on the user's clock, or is past limits::time.
[[nodiscard]] std::vector<Job> jobs_as_written(const Instance& instance);
/// The same for the objective's parameters.
[[nodiscard]] Objective objective_as_written(const Instance& instance);

/// A time in operations as a release, a deadline or an end of an interval holds it. Throws InvalidInput if it is past
/// limits::time, or lies between two slot boundaries, which the message then names on `clock`.
[[nodiscard]] int slot_at(const Rational& time, const UserClock& clock);

} // namespace unitshop
