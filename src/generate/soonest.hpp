#pragma once

#include "problem/closed_times.hpp"
#include "problem/features.hpp"

#include <deque>

namespace unitshop::detail {

/// When `job` would complete if it had the machines to itself. Drawn deadlines lie near this time, where they matter.
/// Requires a job without a deadline. O(m), and under a limit on waiting as much for each absence and break.
[[nodiscard]] inline int soonest_completion(const Job& job, const ClosedTimes& breaks, const Instance& instance) {
    const OpenPeriods open(job, breaks);
    const std::optional<int> wait = longest_wait(instance);
    std::deque<std::int64_t> periods{open.first_after(0).value()};
    while (std::ssize(periods) < instance.machines) {
        periods.push_back(open.first_after(periods.back()).value());
        while (wait && periods.back() - periods.front() >= instance.machines + *wait) {
            periods.pop_front();
        }
    }
    return static_cast<int>(periods.back());
}

} // namespace unitshop::detail
