#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/solution.hpp>
#include <unitshop/testkit/choices.hpp>

#include <optional>
#include <string>
#include <vector>

/// @file
/// Test inputs drawn from Choices, as a fuzz target needs them. generators.hpp has the same for RapidCheck.

namespace unitshop::testkit {

/// The instances to draw from. What is left open is drawn.
struct InstanceOptions {
    int max_jobs = 6;                       ///< The most that are drawn.
    int max_machines = 5;                   ///< The most that are drawn.
    std::optional<Shop> shop{};             ///< Fixed, if it is set.
    std::optional<Preemption> preemption{}; ///< Fixed, if it is set.
    std::vector<ObjectiveType> types{};     ///< Empty for all the sums, and with `availability` the maxima too.
    bool agreeable_due_dates = false;       ///< Heavier jobs are due no later.
    bool convex_points = false;             ///< Piecewise-linear costs are convex.
    bool more_jobs_than_machines = false;   ///< 1 < m < n. Needs max_jobs ≥ 3 and max_machines ≥ 2.
    bool integer_times = false;             ///< No free preemption.
    /// Weights are whole numbers up to 100, due dates are whole, there are no names, and the time unit is 1.
    bool plain_data = false;
    /// With free preemption, also draw curves that have convex and concave parabolas between them. They are the one
    /// class that `solve` may leave unproved, and may take long.
    bool unprovable_curves = false;
    /// Also draw releases, deadlines, absences and breaks, so that some instances have no schedule. The problems and
    /// objectives are those that allow them. Unless `plain_data`, times may be negative or as far away as 10⁹.
    bool availability = false;
    /// Also limit the waiting: by Instance::max_wait, or by unbroken jobs on parallel machines. The problems and
    /// objectives are those of `availability`, which may be set too.
    bool waiting = false;
};

/// A valid instance. Draws reach ties; weights that are zero, fractions or past 64 bits; due dates that are negative,
/// fractions or past the horizon; curves with jumps and parabolas; names and time units; n ≤ m, and m = 1.
/// Throws InvalidInput if no instance fits the options.
[[nodiscard]] Instance any_instance(Choices& choices, const InstanceOptions& options = {});
/// Whether a valid instance fits the options.
[[nodiscard]] bool fits(const Instance& instance, const InstanceOptions& options);

/// Times in any order near the boundary of feasibility, some on each side, as multiples of 1/`denominator`.
[[nodiscard]] std::vector<Rational> any_times(Choices& choices, int jobs, int machines, int denominator = 1);
/// A feasible schedule, good or bad, and perhaps with idle time. Throws InvalidInput if the instance has none.
[[nodiscard]] Schedule any_feasible_schedule(Choices& choices, const Instance& instance);
/// A certificate of any kind with arbitrary multipliers. Its shape fits the instance, so that it is often valid.
[[nodiscard]] Certificate any_certificate(Choices& choices, const Instance& instance);

/// Each makes one small change, which may or may not break a rule.
void spoil(Choices& choices, Schedule& schedule);
void spoil(Choices& choices, Certificate& certificate);
/// Requires a solution with every part that `solve` gives. With availability, one change is to drop the schedule and
/// claim that there is none.
void spoil(Choices& choices, Solution& solution);

/// The JSON that the command reads, for a failure's message.
[[nodiscard]] std::string show(const Instance& instance);
[[nodiscard]] std::string show(const Instance& instance, const Solution& solution);

} // namespace unitshop::testkit
