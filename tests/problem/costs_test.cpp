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

TEST(Instance, NamesAreSafeInMessages) {
    const Instance instance{.jobs = {{.name = "a\x1b[2J\"b"}}};
    EXPECT_EQ(describe_job(instance, 0), R"(job 1 ("a\x1b[2J\"b"))");
}

} // namespace
} // namespace unitshop::test
