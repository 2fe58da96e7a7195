// Every method through the public API.

#include "support/cross_check.hpp"
#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/polyhedra.hpp>
#include <unitshop/solve.hpp>

#include <map>
#include <thread>

namespace unitshop::test {
namespace {

using enum ObjectiveType;

TEST(Solve, AgreesWithTheEnumeratorAndReachesEverything) {
    std::map<std::string, int> reached;
    for (const bool agreeable : {false, true}) {
        for_all(agreeable ? 600 : 1200, instances({.agreeable_due_dates = agreeable, .unprovable_curves = true}),
                [&](const Instance& instance, Choices& choices) {
                    const CrossCheck result = cross_check(instance, choices);
                    EXPECT_EQ(result.fault, std::nullopt);
                    for (const std::string& name : result.covered) {
                        ++reached[name];
                    }
                });
    }
    // Each floor is about half of what the draws give, so that the property cannot pass by being empty.
    const std::vector<std::pair<std::string, int>> floors{{"method: block-vector", 400},
                                                          {"method: assignment", 60},
                                                          {"method: minimum-cost-flow", 100},
                                                          {"method: active-set", 60},
                                                          {"method: load-search", 30},
                                                          {"method: order-search", 20},
                                                          {"certificate: block", 400},
                                                          {"certificate: assignment", 60},
                                                          {"certificate: windows", 160},
                                                          {"certificate: load-tree", 30},
                                                          {"certificate: order-tree", 20},
                                                          {"verdict on our answer: optimal", 800},
                                                          {"verdict on our answer: within-tolerance", 10},
                                                          {"verdict on another: infeasible", 10},
                                                          {"verdict on another: false-claim", 40},
                                                          {"verdict on another: optimal", 30},
                                                          {"verdict on another: suboptimal", 50},
                                                          {"verdict on another: unproved", 20},
                                                          {"data: a curve with a jump", 20},
                                                          {"data: a curve with a parabola", 30},
                                                          {"data: a negative due date", 30},
                                                          {"data: a time unit", 100},
                                                          {"data: names", 80},
                                                          {"data: a weight of zero", 100},
                                                          {"data: a weight past 64 bits", 100}};
    for (const auto& [name, floor] : floors) {
        EXPECT_GE(reached[name], floor) << name;
    }
}

TEST(Solve, WithFreePreemptionNoScheduleOnAFinerGridIsBelowTheBound) {
    for_all(200, instances({.max_machines = 3, .preemption = Preemption::any}),
            [](const Instance& instance) { EXPECT_LE(solve(instance).lower_bound, enumerated_optimum(instance, 2)); });
}

TEST(Solve, GivesTheSameAnswerEveryTime) {
    for_all(300, instances(), [](const Instance& instance) { EXPECT_EQ(solve(instance), solve(instance)); });
}

TEST(Solve, PreemptionHelpsConvexCosts) {
    const Instance three = open_shop(2, {squared_completion}, {3, 3, 2});
    EXPECT_EQ(solve(three).objective, 56);
    const Solution preemptive = solve(with(three, Shop::open, Preemption::any));
    EXPECT_EQ(preemptive.objective, Rational(276, 5));
    EXPECT_EQ(preemptive.completion, (Times{2, {12, 5}, {18, 5}}));
    EXPECT_EQ(solve(open_shop(5, {squared_completion}, {22, 2, 1, 1, 1, 1, 1, 1, 1}, {}, Preemption::any)).objective,
              1055);
}

TEST(Solve, NeverSearchesWhereAPolynomialMethodApplies) {
    const auto method = [](const Objective& objective, const Times& weights, const Times& due = {}) {
        return method_for(open_shop(2, objective, weights, due));
    };
    EXPECT_EQ(method({squared_tardiness}, {3, 2, 1}, {2, 2, 3}), Method::minimum_cost_flow);
    EXPECT_EQ(method({squared_tardiness}, {3, 2, 1}, {3, 2, 2}), Method::load_search);
    // Jobs that cost nothing, or are never late, fit anywhere; and due dates up to m make tardiness linear.
    EXPECT_EQ(method({squared_tardiness}, {0, 2, 9}, {0, 3, 99}), Method::minimum_cost_flow);
    EXPECT_EQ(method({tardiness}, {3, 2, 1}, {2, 0, 1}), Method::block_vector);
    // Only the shape between m and the horizon matters.
    EXPECT_EQ(method({.type = piecewise_linear, .points = {{0, 0}, {2, 9}, {3, 10}, {4, 15}, {5, 15}}}, {3, 2, 1}),
              Method::minimum_cost_flow);
    const Instance late = open_shop(2, {late_jobs}, {3, 2, 1}, {3, 2, 2});
    EXPECT_EQ(method_for(late), Method::selection);
    EXPECT_EQ(method_for(with(late, Shop::parallel, Preemption::none)), Method::assignment);
    EXPECT_EQ(method_for(open_shop(1, {late_jobs}, {3, 2, 1}, {2, 1, 1}, Preemption::any)), Method::assignment);
}

TEST(Solve, RunsInThreadsThatComeAndGo) {
    // Under the sanitizers, this also finds what a thread leaves behind.
    const Instance cubic{.machines = 2,
                         .preemption = Preemption::any,
                         .objective = {.type = polynomial, .coefficients = {0, 0, 0, 1}},
                         .jobs = {{.weight = {7, 3}}, {.weight = 2}, {.weight = 1}}};
    const Instance steep{.machines = 2,
                         .objective = {.type = exponential_lateness, .alpha = 1},
                         .jobs = {{.due = 1}, {.due = 2}, {.due = 2}}};
    for (const Instance& instance : {cubic, steep}) {
        Solution first;
        Solution second;
        {
            const std::jthread other([&] { first = solve(instance); });
            second = solve(instance);
        }
        EXPECT_NE(first.status, Status::feasible);
        EXPECT_TRUE(first == second);
    }
}

TEST(Solve, TakesACallersOwnCost) {
    const Curve cubic = Curve::sample([](int time) { return time * time * time; }, 3, 9);
    const Times weights{5, 4, 4, 3, 2, 2, 1};
    const Solution solution = solve(open_shop(3, {.type = custom, .curves = {cubic}}, weights));
    EXPECT_EQ(solution.method, "minimum-cost-flow");
    EXPECT_EQ(solution.objective,
              solve(open_shop(3, {.type = polynomial, .coefficients = {0, 0, 0, 1}}, weights)).objective);
}

TEST(Solve, RefusesBadOptionsAndOversizedSchedules) {
    const Instance instance = open_shop(limits::machines, {}, Times(2001, 1));
    EXPECT_TRUE(refuses([&] { return solve(instance, {.tolerance = 0}); }, "tolerance"));
    EXPECT_TRUE(refuses([&] { return solve(instance, {.time_limit = std::chrono::seconds(-1)}); }, "time limit"));
    EXPECT_TRUE(refuses([&] { return solve(instance); }, "operations"));
    EXPECT_EQ(solve(instance, {.build_schedule = false}).status, Status::optimal);
}

TEST(Judge, FindsTheOptimumWhenThereIsNoCertificate) {
    const Instance instance = open_shop(2, {squared_completion}, {3, 3, 2});
    EXPECT_EQ(judge(instance, {.completion = Times{2, 2, 4}}).verdict, Verdict::optimal);
    const Report report = judge(instance, {.completion = Times{2, 3, 3}});
    EXPECT_EQ(report.verdict, Verdict::suboptimal);
    EXPECT_EQ(report.better.value().objective, 56);
    EXPECT_EQ(judge(instance, {.status = Status::optimal, .completion = Times{2, 3, 3}}).verdict, Verdict::false_claim);
}

} // namespace
} // namespace unitshop::test
