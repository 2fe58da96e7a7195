#include "solve/compact/circuits.hpp"
#include "solve/compact/compact.hpp"
#include "support/property.hpp"

#include <unitshop/check.hpp>
#include <unitshop/solve.hpp>

#include <numeric>

namespace unitshop::test {
namespace {

Rational total_wait(const Instance& instance, const Solution& solution) {
    const std::vector<Rational> waits = waiting_times(solution.schedule.value(), instance.job_count());
    return std::accumulate(waits.begin(), waits.end(), Rational());
}

int out_of_order(const Instance& instance, const Solution& solution) {
    std::vector<Piece> pieces(solution.schedule->begin(), solution.schedule->end());
    std::ranges::sort(pieces, {}, [](const Piece& piece) { return std::tie(piece.job, piece.start); });
    std::vector<int> machines(pieces.size());
    std::ranges::transform(pieces, machines.begin(), &Piece::machine);
    return detail::compact::out_of_order(machines, instance.machines);
}

/// As `solve` would treat `schedule`, had a method come up with it.
Solution compacted(const Instance& instance, const Schedule& schedule, const SolveOptions& options = {}) {
    const Costs costs(instance);
    Solution solution{.status = Status::feasible,
                      .completion = completion_times(schedule, instance.job_count()),
                      .schedule = schedule};
    solution.objective = costs.total(*solution.completion);
    detail::make_compact(solution, costs, detail::Budget(options));
    return solution;
}

/// Some come late and some are away for a while, but all can stay to the end.
Instance any_day(Choices& choices) {
    Instance day{.machines = choices.between(2, 5), .objective = {ObjectiveType::makespan}};
    day.jobs.resize(choices.between(4, 16));
    for (Job& job : day.jobs) {
        job.release = choices.one_in(3) ? choices.between(0, day.job_count() / 2) : 0;
        const int away = choices.between(0, 2 * day.job_count());
        job.unavailable = {{away, away + choices.between(1, 3)}};
    }
    const int lunch = choices.between(2, 2 * day.job_count());
    day.breaks = {{lunch, lunch + 3}};
    return day;
}

TEST(Compact, NobodyWaitsWhereNobodyHasTo) {
    const Instance day{
        .machines = 2,
        .objective = {ObjectiveType::makespan},
        .jobs = {{.unavailable = {{2, 5}}}, {.unavailable = {{2, 4}}}, {.release = 4}, {.unavailable = {{2, 5}}}}};
    const Solution solution = solve(day);
    EXPECT_EQ(solution.objective, Real(6));
    EXPECT_EQ(total_wait(day, solution), 0);
}

TEST(Compact, FindsTheWavesOfAFullDay) {
    Instance day{.machines = 5, .objective = {ObjectiveType::makespan}, .jobs = std::vector<Job>(40)};
    for (int job = 0; job < 40; job += 2) {
        const int away = (job * 7 % 37) + 1;
        day.jobs[job].unavailable = {{away, away + 2}};
    }
    EXPECT_GT(total_wait(day, solve(day, {.build_schedule = false})), 0);
    const Solution solution = solve(day);
    EXPECT_EQ(solution.objective, Real(40));
    EXPECT_EQ(total_wait(day, solution), 0);
    EXPECT_EQ(out_of_order(day, solution), 0);
}

TEST(Compact, TheEarliestEndWaitsNoMoreThanTheLeastSumWithThatEnd) {
    for_all(25, drawn_by(any_day), [](const Instance& day) {
        const Solved earliest = solve(day);
        Instance by_sum = day;
        by_sum.objective = {ObjectiveType::completion};
        for (Job& job : by_sum.jobs) {
            job.deadline = static_cast<int>(*std::ranges::max(earliest.completion).to_int64());
        }
        EXPECT_LE(total_wait(day, earliest.solution), total_wait(by_sum, solve(by_sum)));
    });
}

TEST(Compact, LeavesTheCostAndTheCertificate) {
    for_all(150, instances({.availability = true}), [](const Instance& instance) {
        const Solution plain = solve(instance, {.build_schedule = false});
        const Solution compact = solve(instance);
        EXPECT_EQ(compact.status, plain.status);
        EXPECT_EQ(compact.objective, plain.objective);
        EXPECT_EQ(proof_of(compact), proof_of(plain));
        EXPECT_TRUE(check(instance, compact).violations.empty());
        EXPECT_EQ(compact, solve(instance));
    });
}

TEST(Compact, KeepsTheRulesAndTheCostOfAnyPlan) {
    for_all(300, schedules({.max_jobs = 8, .availability = true}), [](const Example& example) {
        Instance instance = example.instance;
        const Schedule& given = *example.solution.schedule;
        const Rational longest = std::ranges::max(waiting_times(given, instance.job_count()));
        instance.max_wait = static_cast<int>(*std::min<Rational>(longest, limits::time).to_int64());
        const Solution solution = compacted(instance, given);
        const Report report = check(instance, {.completion = solution.completion, .schedule = solution.schedule});
        EXPECT_TRUE(report.violations.empty());
        EXPECT_EQ(report.objective, solution.objective);
        EXPECT_LE(total_wait(instance, solution), total_wait(instance, example.solution));
        EXPECT_LE(std::ranges::max(*solution.completion),
                  std::ranges::max(completion_times(given, instance.job_count())));
        if (instance.shop == Shop::open && total_wait(instance, solution) == 0) {
            EXPECT_EQ(out_of_order(instance, solution), 0);
        }
    });
}

TEST(Compact, KeepsToTheLimits) {
    const Instance day{.machines = 2, .objective = {ObjectiveType::makespan}, .jobs = {{}}};
    const Schedule loose{{0, 0, 0, 1}, {0, 1, 4, 5}};
    EXPECT_EQ(total_wait(day, compacted(day, loose)), 0);
    EXPECT_EQ(compacted(day, loose, {.time_limit = detail::Seconds(0)}).schedule, loose);
    EXPECT_EQ(compacted(day, loose, {.build_schedule = false}).schedule, loose);
    const SolveOptions limited{.time_limit = detail::Seconds(60)};
    const Instance large{.machines = 4, .objective = day.objective, .jobs = std::vector<Job>(12'000)};
    EXPECT_GT(detail::time_for_compacting(day, limited), detail::Seconds(0));
    EXPECT_EQ(detail::time_for_compacting(large, limited), detail::Seconds(0));
}

} // namespace
} // namespace unitshop::test
