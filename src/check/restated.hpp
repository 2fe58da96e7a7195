#pragma once

// The restated instance: the same jobs with integer times and no availability, at costs for which the optimum is no
// higher. So any bound on it is a bound on the instance itself.
//
// With integer times, the clock stands still during the breaks. Every schedule keeps its shape on that clock, and a job
// that completes at c there costs what it would at the first real time at which the clock shows c.
//
// With free preemption, each cost must be level from just after one whole time through the next. Rounding every
// completion time up then costs nothing, and whole completion times that can be met can be met with integer times.

#include "problem/poll.hpp"

#include <unitshop/costs.hpp>

#include <cstdint>
#include <vector>

namespace unitshop::detail {

/// The time between two breaks. The clock runs from `after` to `until`, and is `behind` the real time by so much.
struct OpenStretch {
    std::int64_t after;
    std::int64_t until;
    std::int64_t behind;
    friend bool operator==(const OpenStretch&, const OpenStretch&) = default;
};

/// In order, from when the clock shows 0 until it shows the horizon. None is empty.
[[nodiscard]] std::vector<OpenStretch> open_stretches(const Instance& instance);

/// The most that the jobs times the open stretches may be, if each job needs a curve of its own.
constexpr std::int64_t most_restated_pieces = 1'000'000;

// These need a sum of piecewise-quadratic costs.

/// Whether every cost is level on (c − 1, c] for each whole c from m + 1 to the horizon.
[[nodiscard]] bool steps_at_whole_times(const Costs& costs, const Poll& poll = {});
[[nodiscard]] bool is_too_large_to_restate(const Costs& costs);
/// With free preemption its optimum is no higher only if steps_at_whole_times.
[[nodiscard]] Instance restated_instance(const Costs& costs, const Poll& poll = {});

} // namespace unitshop::detail
