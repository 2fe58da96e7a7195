#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/costs.hpp>

#include <algorithm>

namespace unitshop::test {
namespace {

using enum ObjectiveType;

/// The steps of `cost` over [m, H] on a grid fine enough to see every breakpoint that the generators make.
std::vector<Real> steps(const Instance& instance, const std::function<Real(const Rational&)>& cost) {
    std::vector<Real> result;
    const Rational step(1, 12);
    for (Rational time = instance.machines; time < instance.horizon(); time += step) {
        result.push_back(cost(time + step) - cost(time));
    }
    return result;
}

TEST(Costs, FollowTheDefinitions) {
    for_all(500, instances(), [](const Instance& instance, Choices& choices) {
        const int job = choices.between(0, instance.job_count() - 1);
        const Rational time = instance.machines + Rational(choices.between(0, 40), 6);
        const Costs costs(instance);
        EXPECT_EQ(costs.value(job, time), plain_cost(instance, job, time));
        if (costs.is_piecewise_quadratic()) {
            EXPECT_EQ(costs.curve(job)(time), plain_cost(instance, job, time));
        }
    });
}

TEST(Costs, SlopesLieBetweenTheChordsOfAConvexCost) {
    for_all(300, instances({.convex_points = true, .more_jobs_than_machines = true}),
            [](const Instance& instance, Choices& choices) {
                const Costs costs(instance);
                const Rational time = instance.machines + Rational(choices.between(1, 3), 2);
                const Rational h(1, 1000);
                if (costs.is_convex()) {
                    EXPECT_LE(costs.value(0, time) - costs.value(0, time - h), costs.left_slope(0, time) * h);
                    EXPECT_LE(costs.left_slope(0, time), costs.right_slope(0, time));
                    EXPECT_LE(costs.right_slope(0, time) * h, costs.value(0, time + h) - costs.value(0, time));
                }
            });
}

TEST(Costs, ExponentialCostsOfNoWeightMayTakeEitherOrder) {
    const Instance instance = open_shop(1, {.type = exponential_lateness, .alpha = 1}, {0, 0}, {5, 2});
    EXPECT_TRUE(Costs(instance).may_precede(0, 1));
    EXPECT_TRUE(Costs(instance).may_precede(1, 0));
}

TEST(Costs, ShapesAgreeWithSampling) {
    for_all(400, instances({.max_jobs = 4, .max_machines = 3}), [](const Instance& instance) {
        const Costs costs(instance);
        bool convex = true;
        bool concave = true;
        for (int job = 0; job < instance.job_count(); ++job) {
            const auto rises = steps(instance, [&](const Rational& c) { return plain_cost(instance, job, c); });
            convex = convex && std::ranges::is_sorted(rises);
            concave = concave && std::ranges::is_sorted(rises, std::greater{});
        }
        // A jump at either end of the range looks like a bend on a grid.
        const bool is_custom = instance.objective.type == custom;
        EXPECT_TRUE(costs.is_convex() == convex || (convex && is_custom));
        EXPECT_TRUE(costs.is_concave() == concave || (concave && (is_custom || instance.objective.type == late_jobs)));

        const int last = instance.job_count() - 1;
        const auto rises = steps(
            instance, [&](const Rational& c) { return plain_cost(instance, 0, c) - plain_cost(instance, last, c); });
        const bool never_falls = std::ranges::all_of(rises, [](const Real& rise) { return rise >= 0; });
        // A parabola can dip between two points of the grid.
        EXPECT_TRUE(costs.may_precede(0, last) == never_falls ||
                    (never_falls && (is_custom || instance.objective.type == squared_tardiness)));
    });
}

TEST(Costs, HaveOneSidedSlopes) {
    const auto slopes = [](const Instance& instance) {
        const Costs costs(instance);
        return std::pair(costs.left_slope(0, 3), costs.right_slope(0, 3));
    };
    using Slopes = std::pair<Real, Real>;
    EXPECT_EQ(slopes(open_shop(2, {tardiness}, {5}, {3})), Slopes(0, 5));
    EXPECT_EQ(slopes(open_shop(2, {.type = piecewise_linear, .points = {{0, 0}, {3, 3}, {4, 5}}}, {5})), Slopes(5, 10));
    EXPECT_EQ(slopes(open_shop(2, {.type = discounted, .rate = 2}, {5})).first, Real::exp(-6, 10));
}

TEST(Costs, AddUpAndRefuseWhatTheyCannotGive) {
    const Instance instance = open_shop(2, {.type = discounted, .rate = 1}, {3, 2});
    const Costs costs(instance);
    EXPECT_EQ(costs.total(Times{2, 4}), 5 - Real::exp(-2, 3) - Real::exp(-4, 2));
    EXPECT_TRUE(refuses([&] { return costs.total(Times{2}); }, "1 completion times for 2"));
    EXPECT_TRUE(refuses([&] { return costs.total(Times{2, 2, 2}); }, "3 completion times for 2"));
    EXPECT_TRUE(refuses([&] { return costs.rational_value(0, 2); }, "not rational"));
    EXPECT_TRUE(refuses([&] { return costs.curve(0); }, "not piecewise quadratic"));
    const Instance invalid = open_shop(2, {}, {-1});
    EXPECT_TRUE(refuses([&] { return Costs(invalid); }, "weight"));
}

TEST(Costs, KnowWhenTheOptimumCanBeIrrational) {
    const auto can_be = [](const Objective& objective, Preemption preemption) {
        const Instance instance = open_shop(2, objective, {1}, {}, preemption);
        return Costs(instance).optimum_can_be_irrational();
    };
    const Objective cubic{.type = polynomial, .coefficients = {0, 0, 0, 1}};
    EXPECT_TRUE(can_be({.type = discounted, .rate = 1}, Preemption::none));
    EXPECT_TRUE(can_be(cubic, Preemption::any));
    EXPECT_FALSE(can_be(cubic, Preemption::integer));
    EXPECT_FALSE(can_be({squared_completion}, Preemption::any));
}

TEST(Costs, AreOrderedByWeightUnlessConstantUpToTheHorizon) {
    const auto with_step_after = [](int time) {
        return open_shop(2, {.type = custom, .curves = {Curve({time}, {{}, {1}})}}, {2, 1});
    };
    const Instance rising = with_step_after(2);
    const Instance constant = with_step_after(3);
    EXPECT_TRUE(Costs(rising).differ_by_weight_only());
    EXPECT_FALSE(Costs(rising).may_precede(1, 0));
    EXPECT_TRUE(Costs(constant).may_precede(1, 0));
}

TEST(Curve, SeesSmallFallsAndKinks) {
    const Rational half(1, 2);
    EXPECT_FALSE(Curve({.linear = -half, .square = 1}).is_nondecreasing(0, 1));
    EXPECT_FALSE(Curve({.linear = 3 * half, .square = -1}).is_nondecreasing(0, 1));
    EXPECT_FALSE(Curve({1}, {{1}, {0}}).is_convex(0, 2));
    EXPECT_FALSE(Curve({0}, {{.linear = half}, {}}).is_convex(-1, 1));
    EXPECT_FALSE(Curve({.square = -1}).is_convex(0, 1));
}

TEST(Curve, GoesThroughPoints) {
    using Points = std::vector<Point>;
    EXPECT_EQ(Curve::through(Points{{0, 1}, {1, 3}, {2, 5}}), Curve(Quadratic{1, 2}));
    EXPECT_TRUE(refuses([] { return Curve::through(Points{{0, 1}}); }, "at least 2"));
    EXPECT_TRUE(refuses([] { return Curve::through(Points{{0, 1}, {0, 1}}); }, "x must increase"));
    const auto same = [](int x) { return Rational(x); };
    EXPECT_EQ(Curve::sample(same, 1, 3), Curve({1, 3}, {{1}, {0, 1}, {3}}));
    EXPECT_TRUE(refuses([&] { return Curve::sample(same, 3, 2); }, "cannot sample"));
    EXPECT_TRUE(refuses([] { return Curve({2}, {{}, {}, {}}); }, "needs 2 pieces"));
}

TEST(Curve, DecidesItsShapeOnTheIntervalAlone) {
    const Curve step({3}, {{}, {.constant = 1}});
    EXPECT_TRUE(step.is_convex(0, 3) && step.is_concave(4, 5) && step.is_nondecreasing(0, 5));
    EXPECT_FALSE(step.is_convex(3, 4) || step.is_concave(3, 4) || step.transformed(-1, 0).is_nondecreasing(3, 4));
    const Curve cup({.linear = -4, .square = 1});
    EXPECT_TRUE(cup.is_nondecreasing(2, 9) && cup.transformed(-1, 0).is_nondecreasing(0, 2));
    EXPECT_FALSE(cup.is_nondecreasing(1, 9) || cup.transformed(-1, 0).is_nondecreasing(0, 3) || cup.is_concave(0, 1));
    EXPECT_TRUE(refuses([] { return Curve({2, 2}, {{}, {}, {}}); }, "must increase"));
    EXPECT_TRUE(refuses([] { return Curve({2}, {{}}); }, "needs 2 pieces"));
}

TEST(Instance, IsRefusedWithTheCause) {
    const auto refused = [](const Instance& instance, const std::string& cause) {
        return refuses([&] { validate(instance); }, cause);
    };
    EXPECT_TRUE(refused(open_shop(0, {}, {1}), "machines"));
    EXPECT_TRUE(refused(open_shop(limits::machines + 1, {}, {1}), "limit"));
    EXPECT_TRUE(refused(open_shop(2, {}, {}), "jobs"));
    EXPECT_TRUE(refused(open_shop(2, {}, {1, -1}), "job 2: the weight is -1"));
    EXPECT_TRUE(refused(open_shop(2, {tardiness}, {1}), "job 1: tardiness needs a \"due\""));
    EXPECT_TRUE(refused(open_shop(2, {discounted}, {1}), "needs a positive \"rate\""));
    EXPECT_TRUE(refused(open_shop(2, {.type = discounted, .rate = -1}, {1}), "needs a positive \"rate\""));
    EXPECT_TRUE(
        refused(open_shop(2, {.type = exponential_lateness, .alpha = -1}, {1}, {1}), "needs a positive \"alpha\""));
    EXPECT_TRUE(refused(open_shop(2, {.type = exponential_lateness, .alpha = 9}, {1}, {9'000'000}), "limit"));
    EXPECT_TRUE(refused(open_shop(2, {.alpha = 1}, {1}), "completion does not take"));
    EXPECT_TRUE(refused(open_shop(2, {.type = polynomial, .coefficients = {1, -1}}, {1}), "C^1 is -1"));
    EXPECT_TRUE(refused(open_shop(2, {.type = polynomial, .coefficients = Times(102, 1)}, {1}), "degree 101"));
    EXPECT_TRUE(refused(open_shop(2, {.type = piecewise_linear, .points = {{0, 1}, {1, 0}}}, {1}), "nondecreasing"));
    EXPECT_TRUE(refused(open_shop(2, {.type = piecewise_linear, .points = {{0, 1}, {0, 2}}}, {1}), "x must increase"));
    EXPECT_TRUE(refused(open_shop(2, {.type = custom, .curves = {{}, {}}}, {1, 1, 1}), "2 curves"));
    EXPECT_TRUE(refused(open_shop(2, {.type = custom, .curves = {Quadratic{.linear = -1}}}, {1}), "nondecreasing"));
    EXPECT_TRUE(refused(open_shop(2, {.type = custom, .curves = {Quadratic{0, 99, -1}}}, {1}), "nondecreasing"));
}

TEST(Instance, NeedsEachParameterExactlyForItsType) {
    const auto refused = [](const Objective& objective, const std::string& cause) {
        return refuses([&] { validate(open_shop(2, objective, {1, 1})); }, cause);
    };
    EXPECT_TRUE(refused({exponential_lateness}, "needs a positive \"alpha\""));
    EXPECT_TRUE(refused({polynomial}, "needs \"coefficients\""));
    EXPECT_TRUE(refused({piecewise_linear}, "needs \"points\""));
    EXPECT_TRUE(refused({custom}, "needs \"curves\""));
    EXPECT_TRUE(refused({late_jobs}, "needs a \"due\""));
    EXPECT_TRUE(refused({.rate = 1}, "does not take \"rate\""));
    EXPECT_TRUE(refused({.type = polynomial, .coefficients = {-1}}, "C^0 is -1"));
    EXPECT_TRUE(refused({.type = piecewise_linear, .points = {{0, 1}}}, "at least 2"));
    EXPECT_TRUE(refused({.type = custom, .curves = {{}, {}, {}}}, "3 curves"));
    EXPECT_TRUE(refused({.type = custom, .curves = {Curve({3, 9}, {{}, {2}, {1}})}}, "nondecreasing"));
    EXPECT_TRUE(refused({.type = custom, .curves = {Curve({0}, {{}, {0, -1}})}}, "nondecreasing"));
    EXPECT_TRUE(refused({.type = custom, .curves = {Curve({3}, {{}, {0, 99, -1}})}}, "nondecreasing"));
}

TEST(Instance, HasANameForEachMachineAndAPositiveTimeUnit) {
    EXPECT_TRUE(refuses([] { validate({.machines = 2, .jobs = {{}}, .machine_names = {"a"}}); }, "1 names"));
    EXPECT_TRUE(refuses([] { validate({.machines = 1, .jobs = {{}}, .machine_names = {"a", "b"}}); }, "2 names"));
    EXPECT_TRUE(refuses([] { validate({.jobs = {{}}, .time_unit = 0}); }, "time unit"));
    const Instance plain{.jobs = {{}}};
    EXPECT_EQ(std::tie(plain.machines, plain.time_unit, plain.jobs[0].weight), std::tuple(1, 1, 1));
}

TEST(Instance, StartsAtAWholeSecondOfTheDay) {
    for (const Rational& minutes : {Rational(), (24 * 60) - Rational(1, 60)}) {
        EXPECT_NO_THROW(validate({.jobs = {{}}, .start = minutes}));
    }
    for (const Rational& minutes : {Rational(-1, 60), Rational(24 * 60), Rational(1, 120)}) {
        EXPECT_THROW(validate({.jobs = {{}}, .start = minutes}), InvalidInput);
    }
}

TEST(Instance, MayReachTheLimitsOfItsObjective) {
    EXPECT_NO_THROW(validate(open_shop(2, {.type = polynomial, .coefficients = Times(101, 1)}, {1})));
    // One job on three machines is priced from time 0 to time 4.
    const Rational most = limits::exponential_argument;
    const auto f5 = [](const Rational& rate) { validate(open_shop(3, {.type = discounted, .rate = rate}, {1})); };
    const auto f6 = [](const Rational& due) {
        validate(open_shop(3, {.type = exponential_lateness, .alpha = 1}, {1}, {due}));
    };
    EXPECT_NO_THROW(f5(most / 4));
    EXPECT_NO_THROW(f6(most));
    EXPECT_NO_THROW(f6(4 - most));
    EXPECT_TRUE(refuses([&] { f5((most + 1) / 4); }, "limit"));
    EXPECT_TRUE(refuses([&] { f6(most + 1); }, "limit"));
    EXPECT_TRUE(refuses([&] { f6(3 - most); }, "limit"));
}

TEST(Instance, KnowsItsKindOfTimes) {
    const Instance three_on_two = open_shop(2, {}, {1, 1, 1});
    EXPECT_TRUE(three_on_two.has_integer_times());
    EXPECT_FALSE(with(three_on_two, Shop::open, Preemption::any).has_integer_times());
    EXPECT_FALSE(three_on_two.has_block_times());
    EXPECT_FALSE(with(three_on_two, Shop::parallel, Preemption::integer).has_block_times());
    EXPECT_TRUE(with(three_on_two, Shop::parallel, Preemption::none).has_block_times());
    EXPECT_TRUE(open_shop(1, {}, {1, 1, 1}).has_block_times());
    EXPECT_TRUE(open_shop(3, {}, {1, 1, 1}).has_block_times());
}

TEST(Instance, NamesAreSafeInMessages) {
    const Instance instance{.jobs = {{.name = "a\x1b[2J\"b"}}};
    EXPECT_EQ(describe_job(instance, 0), R"(job 1 ("a\x1b[2J\"b"))");
}

} // namespace
} // namespace unitshop::test
