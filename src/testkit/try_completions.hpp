#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/schedule.hpp>

#include <optional>

namespace unitshop::testkit {

/// cheapest_by_periods, when no job may wait longer than `wait`. If that is 0, each job stays on one machine.
[[nodiscard]] std::optional<Schedule> cheapest_with_waiting(const Instance& instance, int wait);

} // namespace unitshop::testkit
