#include "support/property.hpp"

#include <unitshop/solve.hpp>

namespace unitshop::test {
namespace {

using namespace std::chrono_literals;

/// Weights 1 to 10, and due dates that leave room for 70% of the jobs.
Instance late_instance(int jobs, int machines, ObjectiveType type = ObjectiveType::tardiness) {
    std::mt19937 engine(1);
    Instance instance{.machines = machines, .objective = {.type = type}};
    for (int job = 0; job < jobs; ++job) {
        instance.jobs.push_back({.weight = 1 + (engine() % 10), .due = machines + (engine() % ((jobs * 7 / 10) + 1))});
    }
    return instance;
}

std::size_t tree_size(const Solution& solution) {
    return std::get<LoadTree>(solution.certificate.value()).nodes.size();
}

void expect_open_gap(const Solution& solution) {
    EXPECT_EQ(solution.status, Status::feasible);
    EXPECT_LT(solution.lower_bound, solution.objective);
}

TEST(SearchLimits, NoTimeGivesAScheduleAndABound) {
    for_all(200, instances({.preemption = Preemption::none, .types = {ObjectiveType::late_jobs}}),
            [](const Instance& instance) {
                const Solution solution = solve(instance, {.build_schedule = false, .time_limit = 0s});
                const Real optimum = enumerated_optimum(instance);
                EXPECT_LE(solution.lower_bound, optimum);
                EXPECT_GE(solution.objective, optimum);
            });
}

TEST(SearchLimits, AStopAtAnyMomentLeavesAValidAnswer) {
    for (const Shop shop : {Shop::open, Shop::parallel}) {
        Instance instance = late_instance(40, 6);
        instance.shop = shop;
        const Solution exact = solve(instance, {.build_schedule = false});
        ASSERT_EQ(exact.status, Status::optimal);
        for (std::chrono::duration<double> limit = 10us; limit < 50ms; limit *= 1.3) {
            const Solution solution = solve(instance, {.build_schedule = false, .time_limit = limit});
            EXPECT_GE(solution.lower_bound, Real(0));
            EXPECT_LE(solution.lower_bound, exact.objective);
            EXPECT_GE(solution.objective, exact.objective);
        }
    }
}

TEST(SearchLimits, ATimeLimitEndsAHugeInstance) {
    for (const Shop shop : {Shop::open, Shop::parallel}) {
        Instance instance = late_instance(50'000, 10, ObjectiveType::squared_tardiness);
        instance.shop = shop;
        expect_open_gap(solve(instance, {.build_schedule = false, .time_limit = 50ms}));
    }
}

TEST(SearchLimits, WithoutMemoryForTheRelaxationTheBlockVectorIsSolved) {
    Instance instance = late_instance(4200, 300, ObjectiveType::squared_tardiness);
    const Solution open = solve(instance, {.build_schedule = false, .max_tree_bytes = 0});
    expect_open_gap(open);
    EXPECT_GT(open.lower_bound, Real(0));
    instance.shop = Shop::parallel;
    EXPECT_EQ(open.objective, solve(instance, {.build_schedule = false}).objective);
}

TEST(SearchLimits, TheCallbackSeesTrueBoundsAndCanStopTheSearch) {
    // The whole search would take many times as long as the interval between reports.
    std::stop_source source;
    std::vector<Progress> reports;
    const auto on_progress = [&](const Progress& progress) {
        reports.push_back(progress);
        if (progress.nodes > 0 && reports.size() > 1) {
            source.request_stop();
        }
    };
    const Solution solution = solve(late_instance(600, 20),
                                    {.build_schedule = false, .stop = source.get_token(), .on_progress = on_progress});
    expect_open_gap(solution);
    ASSERT_GE(reports.size(), 2U);
    for (std::size_t k = 1; k < reports.size(); ++k) {
        EXPECT_LE(reports[k].objective, reports[k - 1].objective);
        EXPECT_GE(reports[k].lower_bound, reports[k - 1].lower_bound);
        EXPECT_GT(reports[k].elapsed, reports[k - 1].elapsed);
    }
    EXPECT_GE(Real(reports.back().objective), solution.objective);
    EXPECT_LE(Real(reports.back().lower_bound), solution.lower_bound);
}

TEST(SearchLimits, MoreMemoryGivesALargerTreeAndABetterBound) {
    const Instance instance = late_instance(90, 12);
    const Solution none = solve(instance, {.build_schedule = false, .max_tree_bytes = 0});
    const Solution some = solve(instance, {.build_schedule = false, .max_tree_bytes = 200'000});
    expect_open_gap(none);
    expect_open_gap(some);
    EXPECT_EQ(tree_size(none), 1U);
    EXPECT_GT(tree_size(some), 1U);
    EXPECT_LT(tree_size(some), 100U);
    EXPECT_GT(none.lower_bound, Real(0));
    EXPECT_GT(some.lower_bound, none.lower_bound);
}

TEST(SearchLimits, TheSameInputGivesTheSameAnswer) {
    const Instance instance = late_instance(90, 12);
    const SolveOptions options{.build_schedule = false, .max_tree_bytes = 200'000};
    const Solution solution = solve(instance, options);
    EXPECT_GT(tree_size(solution), 1U);
    EXPECT_FALSE(std::get<LoadTree>(solution.certificate.value()).cuts.empty());
    EXPECT_TRUE(solution == solve(instance, options));
}

} // namespace
} // namespace unitshop::test
