#pragma once

// Warnings about what was read, whatever format it came in.

#include "clock/time_reader.hpp"
#include "io/stream/input.hpp"

#include <unitshop/instance.hpp>
#include <unitshop/schedule.hpp>

namespace unitshop::detail {

/// Warns of due dates that do not fit the clock, and of a repeated machine name. `instance` is valid.
void doubt_instance(Input& input, const Instance& instance);

/// Passes on what `times` has to say. What it rounded is reported even if the options accept that.
void doubt_times(Input& input, const TimeReader& times);

/// Warns of a schedule that seems to count its jobs or machines from 0, or to give its jobs by IDs that were not read.
void doubt_schedule(Input& input, const Instance& instance, const Schedule& schedule);

} // namespace unitshop::detail
