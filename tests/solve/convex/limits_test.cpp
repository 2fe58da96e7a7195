// Both convex methods give up when a stop was requested. The instances would take from seconds to hours, each in
// another phase, and most are too small for a count of jobs alone to show that.

#include "solve/convex/meter.hpp"
#include "solve/methods.hpp"

#include <gtest/gtest.h>

namespace unitshop::test {
namespace {

using enum ObjectiveType;

struct Stopped {
    Stopped() {
        source.request_stop();
        options.stop = source.get_token();
    }
    std::stop_source source;
    SolveOptions options{.build_schedule = false};
    detail::Budget budget{options};
};

const Objective cubic{.type = polynomial, .coefficients = {0, 0, 0, 1}};

/// Job j weighs 1 to 100, plus 1/(tiny + j) if that is given.
Instance instance_of(int jobs, int machines, Preemption preemption, Objective objective, const Rational& tiny = 0) {
    Instance instance{.machines = machines, .preemption = preemption, .objective = std::move(objective)};
    for (int job = 0; job < jobs; ++job) {
        instance.jobs.push_back({.weight = 1 + (job * 37 % 100) + (tiny == 0 ? 0 : 1 / (tiny + job)), .due = job % 7});
    }
    return instance;
}

bool gives_up(const Instance& instance, int attempt = 0, const Rational& tolerance = default_tolerance()) {
    const Costs costs(instance);
    const std::vector<int> order = agreeable_order(costs).value();
    Stopped stopped;
    return instance.has_integer_times() ? !solve_by_flow(costs, order, attempt, stopped.budget)
                                        : !solve_by_active_set(costs, order, tolerance, attempt, stopped.budget);
}

TEST(Meter, AsksSoonerTheLongerTheNumbersAre) {
    const auto steps_until_it_asks = [](const Rational& number) {
        Stopped stopped;
        detail::Meter meter(stopped.budget);
        for (int steps = 1;; ++steps) {
            try {
                meter.charge_for(number);
            } catch (const detail::OutOfBudget&) {
                return steps;
            }
        }
    };
    EXPECT_EQ(steps_until_it_asks(7), 100'000);
    EXPECT_LT(steps_until_it_asks(pow(Rational(10), 1000)), 1000);
    EXPECT_EQ(steps_until_it_asks(pow(Rational(10), -30'000)), 1);
}

TEST(ConvexLimits, ATinyToleranceIsGivenUpAfterAQuickFirstAttempt) {
    const Rational tolerance = pow(Rational(10), -10'000);
    for (const Objective& objective : {cubic, Objective{.type = exponential_lateness, .alpha = {1, 2}}}) {
        const Instance instance = instance_of(12, 3, Preemption::any, objective);
        EXPECT_FALSE(gives_up(instance, 0, tolerance));
        EXPECT_TRUE(gives_up(instance, 1, tolerance));
    }
}

TEST(ConvexLimits, LongNumbersAreGivenUpOnFewJobs) {
    const Rational tiny = pow(Rational(10), 4000);
    const Objective square{.type = squared_completion};
    EXPECT_TRUE(gives_up(instance_of(100, 8, Preemption::any, square, tiny)));
    EXPECT_TRUE(gives_up(instance_of(100, 8, Preemption::any, cubic, tiny)));
    EXPECT_TRUE(gives_up(instance_of(100, 8, Preemption::none, square, tiny), 1));
    EXPECT_TRUE(gives_up(instance_of(100, 8, Preemption::none, {.type = exponential_lateness, .alpha = 1 / tiny})));
}

TEST(ConvexLimits, AStopOnManyMachinesLeavesTheBlockVectorAndABound) {
    const Solution solution = solve(instance_of(20'000, 1000, Preemption::any, cubic), Stopped().options);
    EXPECT_EQ(solution.status, Status::feasible);
    EXPECT_EQ(std::ranges::count(*solution.completion, 20'000), 1000);
    EXPECT_GT(*solution.lower_bound, *solution.objective * Rational(1, 2));
}

} // namespace
} // namespace unitshop::test
