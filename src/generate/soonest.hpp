#pragma once

#include "problem/closed_times.hpp"

namespace unitshop::detail {

/// When `job` would complete if it had the machines to itself. Drawn deadlines lie near this time, where they matter.
/// Requires a job without a deadline. O(m).
[[nodiscard]] inline int soonest_completion(const Job& job, const ClosedTimes& breaks, int machines) {
    const OpenPeriods open(job, breaks);
    std::int64_t time = 0;
    for (int operation = 0; operation < machines; ++operation) {
        time = open.first_after(time).value();
    }
    return static_cast<int>(time);
}

} // namespace unitshop::detail
