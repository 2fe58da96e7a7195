// The flow method as users reach it. `solve` reports `optimal` only when the checker has accepted the certificate.

#include "plain_flow.hpp"
#include "support/property.hpp"

#include <unitshop/solve.hpp>

#include <algorithm>

namespace unitshop::test {
namespace {

using enum ObjectiveType;

const std::vector<ObjectiveType> rational_types{
    squared_completion, squared_waiting, squared_tardiness, tardiness, polynomial, piecewise_linear, custom};

/// Convex, agreeable curves with flat pieces, and bends between the integers. Each is the next one plus a hinge.
std::vector<Curve> any_convex_curves(Choices& choices, const Instance& instance) {
    std::vector<Curve> curves(instance.jobs.size());
    Curve sum;
    for (auto curve = curves.rbegin(); curve != curves.rend(); ++curve) {
        if (choices.one_in(2) || curve == curves.rbegin()) {
            const Quadratic late{.linear = choices.between(0, 3), .square = choices.pick<Rational>({0, 1, {1, 3}})};
            sum = sum - Curve({0}, {{}, late}).transformed(-1, Rational(choices.between(0, 2 * instance.horizon()), 2));
        }
        *curve = sum;
    }
    return curves;
}

Instance any_flow_instance(Choices& choices, int jobs, int machines, const std::vector<ObjectiveType>& types) {
    Instance instance = any_instance(choices, {.max_jobs = jobs,
                                               .max_machines = machines,
                                               .preemption = Preemption::integer,
                                               .types = types,
                                               .agreeable_due_dates = choices.pick({true, true, false}),
                                               .convex_points = true,
                                               .more_jobs_than_machines = true});
    if (instance.objective.type == custom) {
        instance.objective.curves = any_convex_curves(choices, instance);
        std::ranges::sort(instance.jobs, std::greater{}, &Job::weight);
    }
    return instance;
}

Solution proved(const Instance& instance) {
    Solution solution = solve(instance, {.build_schedule = false});
    EXPECT_EQ(solution.method, "minimum-cost-flow");
    EXPECT_EQ(solution.status, Status::optimal);
    return solution;
}

/// Runs `test` on the draws that the flow solves, which must be a good share.
void for_flow_instances(int runs, int jobs, int machines, const std::vector<ObjectiveType>& types,
                        const std::function<void(const Instance&)>& test) {
    int tested = 0;
    for_all(runs, drawn_by([&](Choices& choices) { return any_flow_instance(choices, jobs, machines, types); }),
            [&](const Instance& instance) {
                if (method_for(instance) == Method::minimum_cost_flow) {
                    SCOPED_TRACE(show(instance));
                    test(instance);
                    ++tested;
                }
            });
    EXPECT_GT(tested, runs / 3);
}

void expect_plain_optimum(const Instance& instance) {
    EXPECT_EQ(proved(instance).objective, plain_flow_optimum(instance));
}

using Draw = std::function<Rational(std::mt19937_64&)>;

Draw up_to(int largest) {
    return [largest](std::mt19937_64& engine) { return Rational(1 + (engine() % largest)); };
}

Rational long_fraction(std::mt19937_64& engine) {
    const Rational numerator = up_to(1'000'000)(engine);
    return numerator / up_to(1'000'000)(engine);
}

Instance drawn(int jobs, int machines, Objective objective, const Draw& weight, const Draw& due = {}) {
    std::mt19937_64 engine(jobs);
    Instance instance{.machines = machines, .objective = std::move(objective), .jobs = std::vector<Job>(jobs)};
    for (Job& job : instance.jobs) {
        job.weight = weight(engine);
        job.due = due ? std::optional(due(engine)) : std::nullopt;
    }
    return instance;
}

const std::vector<Real>& multipliers(const Solution& solution) {
    return std::get<WindowCertificate>(*solution.certificate).multipliers;
}

TEST(Flow, MatchesTheEnumerator) {
    std::vector<ObjectiveType> types = rational_types;
    types.push_back(exponential_lateness);
    for_flow_instances(400, 7, 4, types, [](const Instance& instance) {
        const Real optimum = enumerated_optimum(instance);
        EXPECT_EQ(proved(instance).objective, optimum);
        EXPECT_EQ(plain_flow_optimum(instance), optimum);
    });
}

TEST(Flow, MatchesThePlainSolver) {
    for_flow_instances(120, 80, 10, rational_types, expect_plain_optimum);
}

TEST(Flow, MatchesThePlainSolverOnExponentials) {
    for_flow_instances(25, 24, 6, {exponential_lateness}, expect_plain_optimum);
}

TEST(Flow, MatchesThePlainSolverWithManyJobsOrMachines) {
    for (const auto& [jobs, machines] : {std::pair(500, 8), {80, 24}, {31, 30}}) {
        for (const int largest : {1, 3, 1'000'000}) {
            expect_plain_optimum(drawn(jobs, machines, {.type = squared_completion}, up_to(largest)));
        }
    }
}

TEST(Flow, ProvesLargeInstances) {
    for (const auto& [jobs, machines] : {std::pair(20'000, 30), {3000, 300}, {3000, 2000}, {5000, 2}}) {
        for (const int largest : {1, 100}) {
            proved(drawn(jobs, machines, {.type = squared_completion}, up_to(largest)));
        }
    }
    proved(drawn(5000, 20, {.type = squared_tardiness}, up_to(1), up_to(5000)));
}

TEST(Flow, ScalingTheWeightsAcrossEachIntegerWidthScalesTheOptimum) {
    const Instance base = drawn(60, 7, {.type = squared_completion}, up_to(9));
    const Real optimum = plain_flow_optimum(base);
    for (int bits = 35; bits <= 130; ++bits) {
        const Rational factor = pow(Rational(2), bits) - 1;
        Instance instance = base;
        for (Job& job : instance.jobs) {
            job.weight *= factor;
        }
        EXPECT_EQ(proved(instance).objective, optimum * factor) << bits;
    }
}

TEST(Flow, KeepsMultipliersShortWhenTheCommonDenominatorIsLong) {
    const Solution solution = proved(drawn(1000, 10, {.type = squared_completion}, long_fraction));
    const auto is_short = [](const Real& multiplier) { return multiplier.to_string().size() < 100; };
    EXPECT_GT(std::ranges::count_if(multipliers(solution), is_short), 950);
}

TEST(Flow, SettlesTiesAndNearTiesAmongLongFractions) {
    for_all(40, [](Choices& choices) {
        // The weights agree in their first 120 bits, or in all.
        std::mt19937_64 engine = choices.engine();
        const Rational tiny = pow(Rational(2), choices.pick({0, -120}));
        const Objective objective = choices.pick<Objective>(
            {{.type = squared_completion}, {.type = piecewise_linear, .points = {{0, 0}, {20, 20}, {21, 23}}}});
        Instance instance = drawn(choices.between(30, 50), choices.between(2, 7), objective, up_to(2));
        for (Job& job : instance.jobs) {
            job.weight += choices.one_in(4) ? 0 : tiny * long_fraction(engine);
        }
        expect_plain_optimum(instance);
    });
}

TEST(Flow, ProvesExponentialTiesSymbolically) {
    int long_multipliers = 0;
    for_all(60, [&](Choices& choices) {
        const Rational alpha = choices.pick<Rational>({{1, 10}, {1, 1000}, 1, 3, 200, pow(Rational(10), -30)});
        const int jobs = choices.between(10, 150);
        const Instance instance = drawn(jobs, choices.between(2, 9), {.type = exponential_lateness, .alpha = alpha},
                                        up_to(choices.pick({1, 2, 3})), up_to(choices.pick({1, 3, jobs, 2 * jobs})));
        SCOPED_TRACE(show(instance));
        const Solution solution = proved(instance);
        long_multipliers += static_cast<int>(
            std::ranges::count_if(multipliers(solution), [](const Real& each) { return each.terms().size() > 1; }));
    });
    EXPECT_GT(long_multipliers, 0);
}

TEST(Flow, ProvesExponentialsFarBeyondTheRangeOfDoubles) {
    for (const Rational& alpha : {Rational(1, 1000), Rational(3)}) {
        const Solution solution =
            proved(drawn(2000, 10, {.type = exponential_lateness, .alpha = alpha}, up_to(100), up_to(50)));
        const auto is_short = [](const Real& multiplier) { return multiplier.terms().size() <= 1; };
        EXPECT_GT(std::ranges::count_if(multipliers(solution), is_short), 1900);
    }
}

TEST(Flow, ProvesExponentialsThatRiseAndFallAcrossManyLayers) {
    for_all(40, [](Choices& choices) {
        const int jobs = choices.between(100, 400);
        const int spread = choices.pick({1, jobs / 2, jobs, 3 * jobs});
        const int cluster = choices.pick({1, 1, 60});
        const int lightest = choices.between(0, 1);
        const int weights = choices.pick({1, 2, 100});
        const Instance instance = drawn(
            jobs, choices.between(2, 7), {.type = exponential_lateness, .alpha = choices.pick({5, 2, 20, 100})},
            [&](std::mt19937_64& engine) { return lightest + (engine() % weights); },
            [&](std::mt19937_64& engine) { return engine() % spread / cluster * cluster; });
        if (method_for(instance) == Method::minimum_cost_flow) {
            SCOPED_TRACE(show(instance));
            proved(instance);
        }
    });
}

TEST(Flow, ProvesGentleExponentialsInSeveralShallowLayers) {
    // The slopes span from 200 to 900 bits, but change so slowly that most segments fit in 256.
    for (const Rational& alpha : {Rational(1, 10), Rational(2, 5)}) {
        for (const int latest_due : {1, 700}) {
            proved(drawn(1500, 4, {.type = exponential_lateness, .alpha = alpha}, up_to(100), up_to(latest_due)));
        }
    }
}

TEST(Flow, ProvesExponentialsThatNoOneUnitCouldHold) {
    // The slopes span 3 million bits, which is too many to keep for each of the 4,000 nodes.
    const Solution solution =
        proved(drawn(4000, 3, {.type = exponential_lateness, .alpha = 1000}, up_to(100), up_to(2000)));
    const auto is_short = [](const Real& multiplier) { return multiplier.terms().size() <= 1; };
    EXPECT_GT(std::ranges::count_if(multipliers(solution), is_short), 3000);
}

TEST(Flow, ProvesTheToleranceWhenExponentialsSpanTooManyBits) {
    // A few jobs outweigh the rest by 14 million bits.
    Instance instance = drawn(2000, 5, {.type = exponential_lateness, .alpha = 1}, up_to(100), up_to(1));
    std::for_each(instance.jobs.begin() + 20, instance.jobs.end(), [](Job& job) { job.due = 9'900'000; });
    const Solution solution = solve(instance, {.build_schedule = false});
    EXPECT_EQ(solution.status, Status::within_tolerance);
}

TEST(Flow, OnlyLargeInstancesHeedATimeLimitOfZero) {
    const SolveOptions options{.build_schedule = false, .time_limit = std::chrono::seconds(0)};
    EXPECT_EQ(solve(drawn(100, 8, {.type = squared_completion}, up_to(100)), options).status, Status::optimal);
    EXPECT_EQ(solve(drawn(30'000, 40, {.type = squared_completion}, up_to(100)), options).status, Status::feasible);
}

} // namespace
} // namespace unitshop::test
