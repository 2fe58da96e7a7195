// A limit on waiting: solving, circuit order, conflicts, judging and limits.

#include "problem/features.hpp"
#include "solve/finish.hpp"
#include "solve/periods/waiting.hpp"
#include "support/cross_check.hpp"
#include "support/property.hpp"

#include <unitshop/availability.hpp>
#include <unitshop/generate.hpp>
#include <unitshop/solve.hpp>

#include <map>

namespace unitshop::test {
namespace {

Instance any_limited_day(Choices& choices) {
    return any_instance(choices,
                        {.max_jobs = 6, .max_machines = 4, .availability = !choices.one_in(5), .waiting = true});
}

Instance limited_day(int jobs, int machines, ObjectiveType type, int wait, std::uint64_t seed = 1) {
    return generate({.jobs = jobs,
                     .seed = seed,
                     .settings = {.machines = machines, .objective = type, .max_wait = wait},
                     .availability = true});
}

/// Three jobs fit on two machines by time 3 only if one of them waits.
Instance needs_a_wait() {
    return {
        .machines = 2, .jobs = {{.deadline = 3}, {}, {.deadline = 3}, {.deadline = 3}, {.deadline = 9}}, .max_wait = 0};
}

TEST(LimitedWaiting, PassesTheCrossCheck) {
    std::map<std::string, int> seen;
    for_all(600, [&](Choices& choices) {
        const Instance instance = any_limited_day(choices);
        const CrossCheck result = cross_check(instance, choices);
        EXPECT_EQ(result.fault, std::nullopt) << show(instance);
        std::ranges::for_each(result.covered, [&](const std::string& name) { ++seen[name]; });
    });
    for (const char* name : {"verdict on our answer: proved-infeasible", "method: period-flow", "method: period-search",
                             "problem: parallel, preemption none", "data: no waiting", "data: a limit on waiting"}) {
        EXPECT_GT(seen[name], 20) << name;
    }
}

TEST(LimitedWaiting, WithNoneEverybodyWalksTheCircuit) {
    for (const ObjectiveType type : {ObjectiveType::completion, ObjectiveType::makespan, ObjectiveType::tardiness}) {
        const Instance plain = generate({.jobs = 14, .settings = {.machines = 4, .objective = type, .max_wait = 0}});
        for (const Instance& instance : {plain, limited_day(14, 4, type, 0)}) {
            const Schedule schedule = solve(instance).schedule.value();
            std::map<std::pair<int, Rational>, int> machine_at;
            for (const Piece& piece : schedule) {
                machine_at[{piece.job, piece.start}] = piece.machine;
            }
            int steps = 0;
            for (const Piece& piece : schedule) {
                if (const auto next = machine_at.find({piece.job, piece.end}); next != machine_at.end()) {
                    EXPECT_EQ(next->second, (piece.machine + 1) % 4);
                    ++steps;
                }
            }
            EXPECT_EQ(steps, 14 * 3);
        }
    }
}

TEST(LimitedWaiting, NoneCostsWhatUnbrokenJobsDo) {
    for (const ObjectiveType type :
         {ObjectiveType::squared_completion, ObjectiveType::late_jobs, ObjectiveType::max_lateness}) {
        for (const bool availability : {false, true}) {
            Instance instance = generate({.jobs = 30,
                                          .free_due_dates = true,
                                          .settings = {.machines = 4, .objective = type, .max_wait = 0},
                                          .availability = availability});
            const Solution open = solve(instance);
            EXPECT_EQ(open.status, Status::optimal);
            instance.max_wait.reset();
            instance.shop = Shop::parallel;
            EXPECT_EQ(solve(instance).objective, open.objective) << to_string(type);
        }
    }
}

/// The checker's word is the only oracle at this size.
TEST(LimitedWaiting, ALongerLimitNeverCostsMore) {
    for (const ObjectiveType type : {ObjectiveType::completion, ObjectiveType::late_jobs, ObjectiveType::makespan}) {
        Instance instance = limited_day(24, 4, type, 0, 3);
        std::optional<Real> before;
        for (const std::optional<int> wait : std::initializer_list<std::optional<int>>{0, 1, 3, limits::time, {}}) {
            instance.max_wait = wait;
            const Solved answer = solve(instance);
            EXPECT_EQ(answer.status, Status::optimal);
            EXPECT_TRUE(wait ? answer.objective <= before.value_or(answer.objective) : answer.objective == before);
            before = answer.objective;
        }
    }
}

TEST(LimitedWaiting, TheSearchEndsProvedWithoutItsLinearProgram) {
    for_all(60, [](Choices& choices) {
        const ObjectiveType type = choices.pick({ObjectiveType::squared_completion, ObjectiveType::late_jobs});
        const Instance instance = limited_day(5, 3, type, choices.between(0, 2), choices.between(0, 999));
        const Costs costs(instance);
        const detail::Calendar calendar(instance);
        const SolveOptions options;
        detail::Budget budget(options);
        const detail::Fit fit = fit_within_limit(calendar, std::vector(5, calendar.horizon()), budget);
        if (const auto* first = std::get_if<detail::Placement>(&fit)) {
            const detail::Checked result =
                checked_in_time(minimise_sum(costs, *first, budget, {.uses_program = false}), costs, budget).value();
            EXPECT_EQ(result.report.verdict, Verdict::optimal) << show(instance);
            EXPECT_EQ(result.report.objective, solve(instance).objective);
        }
    });
}

TEST(LimitedWaiting, AConflictSaysWhetherItIsToBlame) {
    const auto conflict_of = [](const Instance& instance) { return conflict_in(instance, solve(instance)).value(); };
    Instance instance = needs_a_wait();
    EXPECT_EQ(conflict_of(instance), (Conflict{.jobs = {0, 2, 3}, .is_due_to_waiting = true}));
    instance.jobs[1].deadline = 3;
    EXPECT_FALSE(conflict_of(instance).is_due_to_waiting);

    instance = {.machines = 2, .jobs = {{.deadline = 4}}, .breaks = {{1, 3}}, .max_wait = 1};
    EXPECT_EQ(describe_conflict(instance, conflict_of(instance)),
              "Job 1 has no time for its work with a wait of at most 1. It must finish by 4. There is a break from 1 "
              "to 3. The limit on waiting is to blame: without it there would be a schedule.");
    const Solution proof = solve(instance);
    instance.max_wait = 2;
    EXPECT_EQ(conflict_in(instance, proof), std::nullopt);
}

TEST(LimitedWaiting, CompletionTimesAreJudgedWithinIt) {
    for_all(150, [](Choices& choices) {
        Instance instance = any_limited_day(choices);
        const Solution solution = solve(instance);
        if (!solution.completion) {
            return;
        }
        std::vector<Rational> times = *solution.completion;
        times[choices.between(0, instance.job_count() - 1)] -= choices.between(0, 2);
        const Verdict verdict = judge(instance, {.completion = times}).verdict;
        for (int job = 0; job < instance.job_count(); ++job) {
            instance.jobs[job].deadline = static_cast<int>(times[job].to_int64().value());
        }
        EXPECT_EQ(verdict == Verdict::infeasible, solve_by_enumeration(instance).status == Status::infeasible)
            << show(instance);
    });
}

TEST(LimitedWaiting, ARunWithoutTimeMayBeUndecided) {
    const Solution stopped = solve(needs_a_wait(), {.time_limit = std::chrono::seconds(0)});
    EXPECT_EQ(stopped.status, Status::undecided);
    EXPECT_EQ(stopped.limit, Limit::time);
    EXPECT_EQ(judge(needs_a_wait(), {.status = Status::infeasible}).verdict, Verdict::proved_infeasible);
}

} // namespace
} // namespace unitshop::test
