#include "solve/active_set/instances.hpp"
#include "support/property.hpp"

#include <unitshop/solve.hpp>

#include <algorithm>
#include <random>

namespace unitshop::test {
namespace {

using enum ObjectiveType;
using Numbers = std::vector<Rational>;

/// `solve` sets the status from the checker's verdict on the certificate.
Solution solved(const Instance& instance, const Rational& tolerance = default_tolerance()) {
    return solve(instance, {.build_schedule = false, .tolerance = tolerance});
}

void expect_optimal(const Instance& instance) {
    SCOPED_TRACE(show(instance));
    EXPECT_EQ(solved(instance).status, Status::optimal);
}

void expect_within(const Instance& instance, const Rational& tolerance) {
    SCOPED_TRACE(show(instance));
    const Solution solution = solved(instance, tolerance);
    EXPECT_NE(solution.status, Status::feasible);
    EXPECT_LE(*solution.objective, *solution.lower_bound * (1 + tolerance));
}

Numbers scattered(int jobs) {
    Numbers weights;
    for (int job = 0; job < jobs; ++job) {
        weights.emplace_back(1 + (job * 37 % 100));
    }
    return weights;
}

Instance exponential(int machines, const Rational& alpha, const Numbers& weights) {
    Instance instance = preemptive(machines, {.type = exponential_lateness, .alpha = alpha}, weights);
    for (Job& job : instance.jobs) {
        job.due = 0;
    }
    return instance;
}

TEST(Preemptive, BeatsIntegerTimes) {
    const Solution three = solved(preemptive(2, {.type = squared_completion}, Numbers{3, 3, 2}));
    EXPECT_EQ(three.method, "active-set");
    EXPECT_EQ(three.objective, Rational(276, 5));
    EXPECT_EQ(three.completion, (Numbers{2, {12, 5}, {18, 5}}));

    const Solution nine = solved(preemptive(5, {.type = squared_completion}, Numbers{22, 2, 1, 1, 1, 1, 1, 1, 1}));
    EXPECT_EQ(nine.objective, 1055);
    EXPECT_EQ(nine.completion, (Numbers{5, 5, 5, 5, 9, 9, 9, 9, 9}));
}

TEST(Preemptive, QuadraticCostsAreSolvedExactly) {
    for_all(1500, drawn_by([](Choices& choices) { return any_quadratic_instance(choices, 12, 6); }),
            [](const Instance& instance) { expect_optimal(instance); });
    for_all(100, drawn_by([](Choices& choices) { return any_quadratic_instance(choices, 120, 20); }),
            [](const Instance& instance) { expect_optimal(instance); });
}

TEST(Preemptive, LongRunsOfTightWindowsAreSolvedExactly) {
    for_all(60, [](Choices& choices) {
        const int classes = choices.between(1, 6);
        // Weights may be zero, or differ by less than a guess can see.
        const Rational least = choices.pick({1, 0, 50});
        const Rational step = pow(Rational(10), choices.pick({0, 3, -2, -10}));
        std::mt19937_64 engine = choices.engine();
        Numbers weights(choices.between(300, 900));
        std::ranges::generate(weights, [&] { return least + (step * (engine() % classes)); });
        const Objective objective{.type = choices.pick({squared_completion, squared_waiting})};
        expect_optimal(preemptive(choices.between(2, 7), objective, weights));
    });
}

TEST(Preemptive, SmoothCostsMeetTheTolerance) {
    for_all(300, drawn_by([](Choices& choices) { return any_smooth_instance(choices, 12, 6); }),
            [](const Instance& instance) { expect_within(instance, default_tolerance()); });
    for_all(30, drawn_by([](Choices& choices) { return any_smooth_instance(choices, 150, 30); }),
            [](const Instance& instance) { expect_within(instance, default_tolerance()); });
}

TEST(Preemptive, ConvergesWhereMehrotrasStepsCycle) {
    const Instance instance{.machines = 5,
                            .preemption = Preemption::any,
                            .objective = {.type = ObjectiveType::exponential_lateness, .alpha = 1},
                            .jobs = {{.due = 5}, {.due = 5}, {.due = 7}, {.due = 6}, {.due = 4}, {.due = 5}}};
    EXPECT_EQ(solve(instance).status, Status::optimal);
}

TEST(Preemptive, AnyToleranceIsMet) {
    for_all(40, [](Choices& choices) {
        const Rational tolerance = pow(Rational(10), -choices.pick({60, 15, 17, 30, 2, -1}));
        expect_within(any_smooth_instance(choices, 12, 6), tolerance);
    });
}

TEST(Preemptive, NoScheduleOnAFinerGridIsBetter) {
    for_all(150, [](Choices& choices) {
        const Instance instance =
            choices.one_in(4) ? any_smooth_instance(choices, 5, 3) : any_quadratic_instance(choices, 5, 3);
        SCOPED_TRACE(show(instance));
        const Solution solution = solved(instance);
        const Real on_grid = enumerated_optimum(instance, 2);
        EXPECT_LE(solution.lower_bound, on_grid);
        EXPECT_LE(solution.objective,
                  solution.status == Status::optimal ? on_grid : on_grid * (1 + default_tolerance()));
    });
}

TEST(Preemptive, AVertexOfSmoothCostsIsProvedOptimal) {
    const Objective cubic{.type = polynomial, .coefficients = {0, 0, 0, 1}};
    expect_optimal(preemptive(2, cubic, Numbers{1000, 100, 10, 1}));
    expect_optimal(exponential(2, 1, {1000, 100, 10, 1}));
    // Not the block vector: a window is slack.
    const Numbers weights{99, 9, 9, 9, 1, 1, 1, 1, 1};
    for (const Instance& instance : {preemptive(5, cubic, weights), exponential(5, {1, 2}, weights)}) {
        const Solution solution = solved(instance);
        EXPECT_EQ(solution.status, Status::optimal);
        EXPECT_EQ(solution.completion, (Numbers{5, 5, 5, 5, 9, 9, 9, 9, 9}));
    }
}

TEST(Preemptive, AnIrrationalOptimumGetsShortTimes) {
    // The last two jobs share 6 units of time, at 3 ∓ ln(2)/2.
    const Solution solution = solved(exponential(2, 1, {2, 2, 1}));
    EXPECT_EQ(solution.status, Status::within_tolerance);
    EXPECT_NEAR(solution.completion->back().to_double(), 3.34657359, 1e-5);
    EXPECT_LE(solution.completion->back().denominator(), 10'000'000);
}

TEST(Preemptive, ExponentialsDoNotOverflow) {
    expect_within(exponential(10, 30, scattered(1000)), default_tolerance());
}

TEST(Preemptive, SteepExponentialsNeedOnlyTheDearPlaces) {
    for (const int urgent : {1, 3, 600, 1198, 1200}) {
        Instance instance = exponential(5, 1, scattered(1200));
        std::for_each(instance.jobs.begin() + urgent, instance.jobs.end(), [](Job& job) { job.due = 2000; });
        expect_within(instance, pow(Rational(10), -30));
        const Solution solution = solved(instance);
        EXPECT_NE(solution.status, Status::feasible) << urgent;
        EXPECT_GT(std::ranges::count(std::get<WindowCertificate>(*solution.certificate).multipliers, Real()), 1100);
    }
}

TEST(Preemptive, WeightsMayLieBeyondEveryMachineFloat) {
    Numbers weights;
    for (int job = 0; job < 12; ++job) {
        weights.push_back(pow(Rational(10), 6000 - (job / 4 * 6000)));
    }
    expect_optimal(preemptive(3, {.type = squared_completion}, weights));
    expect_within(preemptive(3, {.type = polynomial, .coefficients = {0, 0, 0, 1}}, weights), default_tolerance());
    expect_within(exponential(3, 1, weights), default_tolerance());
}

TEST(Preemptive, OnlyLargeInstancesHeedTheLimit) {
    const SolveOptions no_time{.build_schedule = false, .time_limit = std::chrono::seconds(0)};
    for (const Objective& objective :
         {Objective{.type = squared_completion}, Objective{.type = polynomial, .coefficients = {0, 0, 0, 1}}}) {
        EXPECT_NE(solve(preemptive(4, objective, scattered(20)), no_time).status, Status::feasible);
        EXPECT_EQ(solve(preemptive(4, objective, scattered(5000)), no_time).status, Status::feasible);
    }
}

} // namespace
} // namespace unitshop::test
