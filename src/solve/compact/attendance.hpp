#pragma once

// A plan as the periods in which each job is at work, without its machines and its costs.

#include "solve/compact/tuning.hpp"

#include <algorithm>
#include <cstdint>
#include <random>
#include <vector>

namespace unitshop::detail::compact {

/// Where each job has its m visits, and where it may have them. A slot is an index into `periods`.
struct Attendance {
    /// The slots from `begin` to before `end`.
    struct Run {
        int begin = 0;
        int end = 0;
    };
    struct Guest {
        std::vector<int> slots{}; ///< Its m visits, increasing.
        std::vector<Run> open{};  ///< Where they may lie, increasing and apart.
        int earliest_last = 0;    ///< Its last visit may not come before this slot.
    };

    int machines = 2;                    ///< m, which is also how many visits a period holds. At least 2.
    std::int64_t max_wait = 0;           ///< No job may wait for more periods.
    std::vector<std::int64_t> periods{}; ///< Those worth trying, increasing.
    std::vector<Guest> guests{};         ///< By job.

    /// How far from the visits that there are it is worth looking for others.
    [[nodiscard]] int reach() const { return std::max(2 * machines, tuning::least_reach); }
};

/// Draws that are the same on every platform, and unlike those of Random cost nothing to seed.
class Dice {
public:
    /// One of 0 … count − 1.
    int below(std::int64_t count) { return static_cast<int>(static_cast<std::int64_t>(engine_()) % count); }

private:
    std::minstd_rand engine_;
};

} // namespace unitshop::detail::compact
