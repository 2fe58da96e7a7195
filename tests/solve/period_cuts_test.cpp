// The days on which a period search without cuts, or with plain counts, does not end.

#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/io.hpp>
#include <unitshop/solve.hpp>

#include <sstream>

namespace unitshop::test {
namespace {

/// The answer of the period search, and its last report of progress.
std::pair<Solution, Progress> searched_by_periods(const Instance& instance) {
    Progress last;
    Solution solution = solve(
        instance, {.on_progress = [&](const Progress& progress) { last = progress; }, .method = Method::period_search});
    return {std::move(solution), last};
}

TEST(PeriodCuts, LateJobsWithCloseWeightsAroundABreak) {
    Instance instance =
        open_shop(4, {ObjectiveType::late_jobs}, {2, 3, 3, 2, 2, 3, 2, 2, 3, 2, 3, 3, 2, 3, 3, 3, 3, 3, 3, 3, 3},
                  {11, 13, 12, 5, 4, 12, 7, 7, 7, 6, 11, 6, 5, 10, 13, 8, 13, 9, 12, 10, 12});
    instance.breaks = {{8, 9}};
    const auto [solution, progress] = searched_by_periods(instance);
    EXPECT_EQ(solution.status, Status::optimal);
    EXPECT_EQ(solution.objective, Real(23));
    EXPECT_LT(progress.nodes, 20);
}

/// The checker's word is the oracle for the optimum.
TEST(PeriodCuts, StepsWithCloseWeightsNeedFewSplits) {
    const auto draw = [](Choices& choices) {
        const int m = choices.between(2, 6);
        Instance instance{.machines = m, .objective = {.type = ObjectiveType::late_jobs}};
        if (choices.one_in(2)) {
            const Curve stairs({m + 3, m + 6, m + 11}, {{}, {.constant = 5}, {.constant = 6}, {.constant = 11}});
            instance.objective = {.type = ObjectiveType::custom, .curves = {stairs}};
        }
        const Rational base = choices.pick<Rational>({2, 1000, pow(Rational(10), 30)});
        for (int job = 0; job < 20; ++job) {
            const int away = choices.between(0, 20);
            instance.jobs.push_back({.weight = base + choices.between(0, 3),
                                     .due = m + choices.between(0, 12),
                                     .release = choices.between(0, 4),
                                     .unavailable = {{away, away + 1}}});
        }
        return instance;
    };
    int with_cuts = 0;
    for_all(30, drawn_by(draw), [&](const Instance& instance) {
        const auto [solution, progress] = searched_by_periods(instance);
        EXPECT_EQ(solution.status, Status::optimal);
        EXPECT_LT(progress.nodes, 500);
        with_cuts += static_cast<int>(progress.cuts > 0);

        std::stringstream file;
        write_solution(file, instance, solution);
        EXPECT_EQ(check(instance, read_solution(file, "file", instance)).verdict, Verdict::optimal);
    });
    EXPECT_GT(with_cuts, 5);
}

TEST(PeriodCuts, OneMachineWithReleasesNeedsNoLinearProgram) {
    for_all(20, [](Choices& choices) {
        Instance instance{.machines = 1, .objective = {.type = ObjectiveType::completion}};
        const int last_release = choices.between(1, 80);
        for (int job = 0; job < 60; ++job) {
            instance.jobs.push_back({.weight = choices.between(1, 100), .release = choices.between(0, last_release)});
        }
        const auto [solution, progress] = searched_by_periods(instance);
        EXPECT_EQ(solution.status, Status::optimal);
        EXPECT_EQ(progress.pivots, 0);
    });
}

} // namespace
} // namespace unitshop::test
