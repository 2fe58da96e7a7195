#include "io/formats.hpp"

#include <unitshop/time_unit.hpp>

namespace unitshop {

static Instance as_written(Instance instance) {
    validate(instance);
    detail::change_clock(instance, 1 / instance.time_unit);
    return instance;
}

Instance with_time_unit(Instance written, const Rational& time_unit) {
    if (written.time_unit != 1 || time_unit <= 0) {
        throw InvalidInput("time unit: must be positive, and can be given to an instance only once");
    }
    written.time_unit = time_unit;
    detail::change_clock(written, time_unit);
    validate(written);
    return written;
}

std::vector<Job> jobs_as_written(const Instance& instance) {
    return as_written(instance).jobs;
}

Objective objective_as_written(const Instance& instance) {
    return as_written(instance).objective;
}

} // namespace unitshop
