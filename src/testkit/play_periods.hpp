#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/schedule.hpp>

#include <optional>

namespace unitshop::testkit {

/// The cheapest schedule on parallel machines with integer preemption, or nothing if there is none. Requires a valid
/// instance within the enumerator's limits, whose costs are rational.
[[nodiscard]] std::optional<Schedule> cheapest_by_periods(const Instance& instance);

} // namespace unitshop::testkit
