#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/schedule.hpp>

#include <optional>

namespace unitshop::testkit {

/// Whether the instance has availability or a maximum. Its jobs then need periods of their own, and not only places in
/// an order of completion.
[[nodiscard]] inline bool needs_periods(const Instance& instance) {
    return instance.has_availability() || is_maximum(instance.objective.type);
}

/// The cheapest schedule on parallel machines with integer preemption, or nothing if there is none. Requires a valid
/// instance within the enumerator's limits, whose costs are rational.
[[nodiscard]] std::optional<Schedule> cheapest_by_periods(const Instance& instance);

} // namespace unitshop::testkit
