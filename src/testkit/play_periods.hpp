#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/schedule.hpp>

#include <cstdint>
#include <optional>

namespace unitshop::testkit {

/// The first time from `time` on at which an operation of `job` may start, if there is one.
[[nodiscard]] std::optional<std::int64_t> next_start(const Instance& instance, const Job& job, std::int64_t time);

/// The cheapest schedule on parallel machines, at integer times, or nothing if there is none. Requires a valid
/// instance within the enumerator's limits, whose costs are rational.
[[nodiscard]] std::optional<Schedule> cheapest_by_periods(const Instance& instance);

} // namespace unitshop::testkit
