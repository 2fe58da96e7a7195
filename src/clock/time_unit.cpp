// Restating an instance between the user's clock and operations.

#include "clock/slots.hpp"
#include "message/text.hpp"

#include <unitshop/limits.hpp>
#include <unitshop/time_unit.hpp>

namespace unitshop {
namespace {

/// Costs that are a power of time keep their shape, and the weights take the factor.
int degree_in_time(ObjectiveType type) {
    switch (type) {
    case ObjectiveType::completion:
    case ObjectiveType::tardiness: return 1;
    case ObjectiveType::squared_completion:
    case ObjectiveType::squared_waiting:
    case ObjectiveType::squared_tardiness: return 2;
    default: return 0;
    }
}

Curve on_new_clock(const Curve& curve, const Rational& unit) {
    std::vector<Rational> breakpoints = curve.breakpoints();
    std::vector<Quadratic> pieces = curve.pieces();
    for (Rational& breakpoint : breakpoints) {
        breakpoint /= unit;
    }
    for (Quadratic& piece : pieces) {
        piece.linear *= unit;
        piece.square *= unit * unit;
    }
    return {std::move(breakpoints), std::move(pieces)};
}

/// Replaces each release, deadline and end of an absence of `job` by `restate(time)`.
void restate_times(Job& job, const auto& restate) {
    for (std::optional<int>* time : {&job.release, &job.deadline}) {
        *time = *time ? std::optional(restate(**time)) : std::nullopt;
    }
    for (TimeInterval& absence : job.unavailable) {
        absence = {.from = restate(absence.from), .to = restate(absence.to)};
    }
}

Instance as_written(Instance instance) {
    validate(instance);
    detail::change_clock(instance, 1 / instance.time_unit);
    return instance;
}

} // namespace

void detail::change_clock(Instance& instance, const Rational& unit) {
    if (unit == 1) {
        return;
    }
    Objective& objective = instance.objective;
    const Rational factor = pow(unit, degree_in_time(objective.type));
    for (Job& job : instance.jobs) {
        job.weight *= factor;
        if (job.due) {
            *job.due /= unit;
        }
    }
    objective.rate *= unit;
    objective.alpha *= unit;
    Rational power = 1;
    for (Rational& coefficient : objective.coefficients) {
        coefficient *= power;
        power *= unit;
    }
    for (Point& point : objective.points) {
        point.x /= unit;
    }
    for (Curve& curve : objective.curves) {
        curve = on_new_clock(curve, unit);
    }
}

Instance with_time_unit(Instance written, const Rational& time_unit) {
    if (time_unit <= 0) {
        throw InvalidInput("time unit: must be positive, not " + time_unit.to_string());
    }
    if (written.time_unit != 1) {
        throw InvalidInput("time unit: can be given to an instance only once");
    }
    written.time_unit = time_unit;
    detail::change_clock(written, time_unit);
    const auto in_operations = [clock = clock_of(written)](int time) { return detail::slot_boundary({time}, clock); };
    for (Job& job : written.jobs) {
        restate_times(job, in_operations);
    }
    for (TimeInterval& pause : written.breaks) {
        pause = {.from = in_operations(pause.from), .to = in_operations(pause.to)};
    }
    if (written.max_wait) {
        written.max_wait = detail::wait_in_slots(*written.max_wait, clock_of(written));
    }
    validate(written);
    return written;
}

std::vector<Job> jobs_as_written(const Instance& instance) {
    const auto on_users_clock = [&](int operations) {
        const Rational time = operations * instance.time_unit;
        if (!time.is_integer() || abs(time) > limits::time) {
            detail::refuse("a Job cannot hold the time {}: it needs a whole number up to {}", time, limits::time);
        }
        return static_cast<int>(*time.to_int64());
    };
    std::vector<Job> jobs = as_written(instance).jobs;
    for (Job& job : jobs) {
        restate_times(job, on_users_clock);
    }
    return jobs;
}

Objective objective_as_written(const Instance& instance) {
    return as_written(instance).objective;
}

int slot_at(const Rational& time, const UserClock& clock) {
    return detail::slot_boundary({.value = time * clock.unit}, clock);
}

} // namespace unitshop
