#pragma once

#include "oracle/choices.hpp"

#include <unitshop/instance.hpp>

#include <optional>
#include <string>
#include <vector>

namespace unitshop::test {

/// The instances to draw from. What is left open is chosen.
struct Family {
    int max_jobs = 6;
    int max_machines = 5;
    std::optional<Shop> shop{};
    std::optional<Preemption> preemption{};
    std::vector<ObjectiveType> types{};   ///< Empty for all. `custom` gives a table of costs for each job.
    bool agreeable_due_dates = false;     ///< Heavier jobs are due no later.
    bool convex_points = false;           ///< Piecewise-linear costs are convex.
    bool more_jobs_than_machines = false; ///< 1 < m < n. Needs max_jobs ≥ 3 and max_machines ≥ 2.
};

/// A valid instance. Draws reach ties, zero and fractional weights, weights past 64 bits, n ≤ m, m = 1 and m ≥ 4.
[[nodiscard]] Instance any_instance(Choices& choices, const Family& family = {});

/// Times in any order near the boundary of feasibility, some on each side, as multiples of 1/`denominator`.
[[nodiscard]] std::vector<Rational> any_times(Choices& choices, int jobs, int machines, int denominator = 1);

/// The instance on one line, for a failure's message.
[[nodiscard]] std::string show(const Instance& instance);

} // namespace unitshop::test
