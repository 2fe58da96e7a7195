#include "check/recursion.hpp"
#include "solve/finish.hpp"
#include "solve/recursion/prices.hpp"
#include "solve/recursion/sweep.hpp"
#include "solve/start/first_answer.hpp"
#include "support/property.hpp"

#include <unitshop/solve.hpp>

#include <random>

namespace unitshop::test {
namespace {

/// Weights up to 100, and a common cost that rises by up to 100 in one period of `odds`.
Instance common_staircase(int jobs, int machines, int odds, std::mt19937_64 engine) {
    Instance instance{.machines = machines, .objective = {ObjectiveType::piecewise_linear}};
    Rational height;
    for (int time = 0; time <= jobs + machines; ++time) {
        instance.objective.points.push_back({.x = time, .y = height});
        height += engine() % odds == 0 ? 1 + (engine() % 100) : 0;
    }
    for (int job = 0; job < jobs; ++job) {
        instance.jobs.push_back({.weight = 1 + (engine() % 100)});
    }
    return instance;
}

/// The checker's report on an answer, whatever method `solve` would pick.
Report checked_answer(const Instance& instance, Method method) {
    const Costs costs(instance);
    const SolveOptions options;
    detail::Budget budget(options);
    detail::Answer answer = method == Method::recursion
                                ? detail::solve_by_recursion(costs, agreeable_order(costs).value(), budget)
                                : detail::solve_by_load_search(costs, budget);
    return detail::checked_in_time(std::move(answer), costs, budget).value().report;
}

bool has_prices(const Solution& solution) {
    return std::get<LoadTree>(solution.certificate.value()).below.has_value();
}

TEST(RecursionMethod, MatchesTheEnumerator) {
    for_all(60, [](Choices& choices) {
        const int machines = choices.between(2, 5);
        Instance instance =
            common_staircase(choices.between(machines + 1, 7), machines, choices.between(1, 3), choices.engine());
        const Rational scale = choices.pick({Rational(1), Rational(1, 7), pow(Rational(10), 400)});
        for (Job& job : instance.jobs) {
            job.weight = choices.one_in(5) ? Rational(choices.between(0, 1)) : job.weight * scale;
        }
        const Report report = checked_answer(instance, Method::recursion);
        EXPECT_EQ(report.verdict, Verdict::optimal) << show(instance);
        EXPECT_EQ(report.objective, enumerated_optimum(instance)) << show(instance);
    });
}

TEST(RecursionMethod, MatchesTheLoadSearchPastEnumeration) {
    for_all(10, [](Choices& choices) {
        const Instance instance =
            common_staircase(choices.between(12, 30), choices.between(2, 8), choices.between(1, 4), choices.engine());
        const Report report = checked_answer(instance, Method::recursion);
        EXPECT_EQ(report.verdict, Verdict::optimal) << show(instance);
        EXPECT_EQ(report.objective, checked_answer(instance, Method::load_search).objective) << show(instance);
    });
}

TEST(RecursionMethod, ANarrowBeamBracketsTheOptimumWithABoundThatTheCheckerAccepts) {
    int gaps = 0;
    for_all(30, [&](Choices& choices) {
        const Instance instance = common_staircase(30, choices.between(3, 5), choices.between(1, 2), choices.engine());
        const Costs costs(instance);
        const std::vector<int> order = agreeable_order(costs).value();
        const SolveOptions options;
        const detail::Budget budget(options);
        const std::vector<Multiplier> load = detail::backlog_prices(costs, order, Rational(1, 8), budget);
        const detail::Recursion recursion(costs, order, load, {}, {});
        const detail::Sweep beam =
            sweep(recursion, instance, {.width = choices.between(1, 4), .may_drop = true}, budget).value();
        const LoadTree tree{.nodes = {LoadLeaf{.load = load, .recursion = true}},
                            .order = order,
                            .below = beam.bound / recursion.scale()};
        const Report report =
            check(instance, {.completion = detail::times_by_job(order, beam.times), .certificate = tree});
        EXPECT_TRUE(report.violations.empty()) << show(instance);
        EXPECT_EQ(report.objective, beam.cost / recursion.scale());
        EXPECT_EQ(report.lower_bound, *tree.below);
        gaps += static_cast<int>(beam.bound < beam.cost);
    });
    EXPECT_GT(gaps, 0);
}

TEST(RecursionMethod, LeavesFewJobsAndVeryManyMachinesToTheLoadSearch) {
    EXPECT_EQ(method_for(common_staircase(24, 3, 4, std::mt19937_64(1))), Method::load_search);
    EXPECT_EQ(method_for(common_staircase(25, 3, 4, std::mt19937_64(1))), Method::recursion);
    EXPECT_EQ(method_for(common_staircase(200, 100, 4, std::mt19937_64(1))), Method::recursion);
    EXPECT_EQ(method_for(common_staircase(200, 101, 4, std::mt19937_64(1))), Method::load_search);
}

TEST(RecursionMethod, NeedsOnlyTheOrderOnFewMachines) {
    // This is long enough for dead ends to be cleared from the trail.
    const Solution solution = solve(common_staircase(3000, 5, 1, std::mt19937_64(1)));
    EXPECT_EQ(solution.status, Status::optimal);
    EXPECT_EQ(solution.method, "recursion");
    EXPECT_FALSE(has_prices(solution));
}

TEST(RecursionMethod, UsesPricesOnManyMachines) {
    for (const int seed : {1, 2, 3}) {
        const Solution solution = solve(common_staircase(90, 16, 2, std::mt19937_64(seed)), {.build_schedule = false});
        EXPECT_EQ(solution.status, Status::optimal);
        EXPECT_EQ(solution.method, "recursion");
        EXPECT_TRUE(has_prices(solution));
    }
}

TEST(RecursionMethod, HandsOverWhenTheStatesOutgrowTheMemory) {
    const Solution solution = solve(common_staircase(100, 20, 1, std::mt19937_64(1)), {.max_tree_bytes = 1});
    EXPECT_EQ(solution.status, Status::feasible);
    EXPECT_EQ(solution.limit, Limit::tree_memory);
    EXPECT_LT(*solution.lower_bound, *solution.objective);
    EXPECT_GT(*solution.lower_bound, *solution.objective * Rational(99, 100));
}

TEST(RecursionMethod, AnswersWhenItIsStoppedAtOnce) {
    std::stop_source source;
    source.request_stop();
    const Solution solution = solve(common_staircase(200, 5, 2, std::mt19937_64(1)), {.stop = source.get_token()});
    EXPECT_EQ(solution.status, Status::feasible);
    EXPECT_EQ(solution.limit, Limit::stop_request);
    EXPECT_GT(*solution.lower_bound, *solution.objective * Rational(9, 10)) << "no place completes early";
    EXPECT_TRUE(solution.schedule);
}

} // namespace
} // namespace unitshop::test
