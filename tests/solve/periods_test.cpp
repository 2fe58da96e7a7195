// Availability and the maxima: solving, conflicts, judging and limits.

#include "solve/finish.hpp"
#include "solve/periods/periods.hpp"
#include "support/property.hpp"

#include <unitshop/availability.hpp>
#include <unitshop/generate.hpp>
#include <unitshop/solve.hpp>

#include <map>
#include <set>

namespace unitshop::test {
namespace {

rc::Gen<Instance> small_days(int max_jobs = 6, const std::vector<ObjectiveType>& types = {}) {
    return drawn_by([=](Choices& choices) {
        return any_instance(choices, {.max_jobs = max_jobs, .max_machines = 4, .types = types, .availability = true});
    });
}

Instance drawn_day(int jobs, int machines, ObjectiveType type, std::uint64_t seed = 1) {
    return generate(
        {.jobs = jobs, .seed = seed, .settings = {.machines = machines, .objective = type}, .availability = true});
}

/// Many deadlines in a short day, so that most have no schedule, and for several reasons.
Instance tight_day(Choices& choices) {
    Instance instance{.machines = choices.between(1, 4), .objective = {.type = ObjectiveType::makespan}};
    const int jobs = choices.between(4, 24);
    instance.breaks = {{jobs / 2, (jobs / 2) + 1}};
    for (int job = 0; job < jobs; ++job) {
        const int release = choices.between(0, jobs * 2 / 3);
        const int away = release + choices.between(0, 12);
        instance.jobs.push_back({.release = release,
                                 .deadline = release + instance.machines + choices.between(2, 6),
                                 .unavailable = {{away, away + 1}}});
    }
    return instance;
}

bool has_schedule(Instance instance, const std::vector<int>& jobs) {
    std::vector<Job> kept;
    kept.reserve(jobs.size());
    for (const int job : jobs) {
        kept.push_back(instance.jobs[job]);
    }
    instance.jobs = kept;
    return jobs.empty() || solve(instance).status != Status::infeasible;
}

bool is_open_in(const Instance& instance, const Job& job, int period) {
    const auto covers = [&](const TimeInterval& time) { return time.from < period && period <= time.to; };
    return period > std::max(job.release.value_or(0), 0) && period <= job.deadline.value_or(period) &&
           std::ranges::none_of(job.unavailable, covers) && std::ranges::none_of(instance.breaks, covers);
}

TEST(Periods, MatchTheEnumerator) {
    std::map<std::string, int> seen;
    for_all(1000, small_days(), [&](const Instance& instance) {
        const Method method = is_maximum(instance.objective.type) ? Method::period_flow : Method::period_search;
        const Solution solution = solve(instance, {.method = method});
        const Solution enumerated = solve_by_enumeration(instance);
        EXPECT_EQ(solution.status, enumerated.status);
        EXPECT_EQ(solution.objective, enumerated.objective);
        EXPECT_EQ(solve(instance).objective, enumerated.objective);
        const bool is_infeasible = solution.status == Status::infeasible;
        EXPECT_EQ(check(instance, solution).verdict, is_infeasible ? Verdict::proved_infeasible : Verdict::optimal);
        ++seen[is_infeasible ? "infeasible" : solution.method];
    });
    for (const char* kind : {"infeasible", "period-flow", "period-search"}) {
        EXPECT_GT(seen[kind], 50) << kind;
    }
}

TEST(Periods, MaximaWithoutAvailabilityHaveTheirKnownValues) {
    for (const auto& [jobs, machines] : {std::pair(1, 1), {3, 7}, {7, 3}, {200, 9}}) {
        const Instance instance{
            .machines = machines, .objective = {.type = ObjectiveType::makespan}, .jobs = std::vector<Job>(jobs)};
        const Solution solution = solve(instance, {.build_schedule = false});
        EXPECT_EQ(solution.objective, Real(std::max(jobs, machines)));
        EXPECT_FALSE(solution.schedule);
        EXPECT_EQ(check(instance, solution).verdict, Verdict::optimal);
    }
}

TEST(Periods, NoWorkCouldSimplyBeEarlier) {
    for (const ObjectiveType type : {ObjectiveType::makespan, ObjectiveType::max_lateness, ObjectiveType::late_jobs}) {
        const Instance instance = drawn_day(20, 3, type);
        const Solution solution = solve(instance, {.build_schedule = false});
        std::map<int, std::set<int>> jobs_in;
        for (const Piece& piece : solution.schedule.value()) {
            jobs_in[static_cast<int>(*piece.end.to_int64())].insert(piece.job);
        }
        for (int job = 0; job < instance.job_count(); ++job) {
            for (int period = 1; period < (*solution.completion)[job]; ++period) {
                EXPECT_TRUE(jobs_in[period].contains(job) || jobs_in[period].size() == 3 ||
                            !is_open_in(instance, instance.jobs[job], period));
            }
        }
    }
}

/// The checker's word is the only oracle at this size.
TEST(PeriodSearch, ProvesLargerDays) {
    std::size_t counts = 0;
    for (const ObjectiveType type :
         {ObjectiveType::completion, ObjectiveType::squared_completion, ObjectiveType::squared_tardiness,
          ObjectiveType::tardiness, ObjectiveType::late_jobs}) {
        for (const std::uint64_t seed : {2, 5}) {
            const Solution solution = solve(drawn_day(40, 5, type, seed));
            ASSERT_EQ(solution.status, Status::optimal) << to_string(type) << ' ' << seed;
            counts += std::get<LoadTree>(*solution.certificate).counts.size();
        }
    }
    EXPECT_GT(counts, 0);
}

TEST(PeriodSearch, ProvesWeightsThatNoDoubleTellsApart) {
    const auto draw = [](Choices& choices) {
        const ObjectiveType type =
            choices.pick({ObjectiveType::completion, ObjectiveType::squared_tardiness, ObjectiveType::late_jobs});
        Instance instance = drawn_day(14, 3, type, choices.between(1, 1000));
        const Rational base = pow(Rational(10), choices.pick({17, 25, 400, -400}));
        for (Job& job : instance.jobs) {
            job.weight = Rational(choices.between(0, 30), choices.pick({1, 7, 1009, 1013, 1019}));
            job.weight += base * choices.between(0, 2);
        }
        return instance;
    };
    for_all(30, drawn_by(draw), [](const Instance& instance) { EXPECT_NE(solve(instance).status, Status::feasible); });
}

TEST(PeriodSearch, EndsProvedWithoutItsLinearProgram) {
    int splits = 0;
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        Instance instance =
            drawn_day(6, 3, seed % 2 == 0 ? ObjectiveType::squared_completion : ObjectiveType::late_jobs, seed);
        instance.jobs[0].deadline = *instance.jobs[0].release + 6;
        const Costs costs(instance);
        const detail::Calendar calendar(instance);
        detail::Placement first(calendar);
        if (!first.place_all(by_arrival(calendar))) {
            continue;
        }
        const SolveOptions options;
        detail::Budget budget(options);
        const detail::Checked result =
            checked_in_time(minimise_sum(costs, first, budget, {.uses_program = false}), costs, budget).value();
        EXPECT_EQ(result.report.verdict, Verdict::optimal) << seed;
        EXPECT_EQ(result.report.objective, solve(instance).objective) << seed;
        splits += static_cast<int>(std::get<LoadTree>(*result.solution.certificate).nodes.size() / 2);
    }
    EXPECT_GT(splits, 50);
}

TEST(PeriodSearch, AFarDayCostsWhatANearOneDoes) {
    const Instance near = drawn_day(20, 4, ObjectiveType::tardiness);
    for (const int delay : {1'000'000'000, limits::time - 40}) {
        Instance both = near;
        const auto later = [&](const TimeInterval& time) { return TimeInterval{time.from + delay, time.to + delay}; };
        both.breaks.push_back(later(near.breaks.front()));
        for (Job job : near.jobs) {
            *job.release += delay;
            *job.due += delay;
            job.deadline = job.deadline ? std::optional(*job.deadline + delay) : std::nullopt;
            std::ranges::transform(job.unavailable, job.unavailable.begin(), later);
            both.jobs.push_back(job);
        }
        const Solution solution = solve(both);
        EXPECT_EQ(solution.status, Status::optimal);
        EXPECT_EQ(solution.objective, *solve(near).objective * Rational(2));
    }
}

TEST(Periods, WorkMayPassTheLatestTimeThatCanBeStated) {
    for (const ObjectiveType type : {ObjectiveType::makespan, ObjectiveType::completion}) {
        const Instance instance{
            .machines = 2, .objective = {.type = type}, .jobs = std::vector<Job>(3, {.release = limits::time})};
        const Solved answer = solve(instance);
        EXPECT_EQ(answer.status, Status::optimal);
        const Rational start = limits::time;
        EXPECT_EQ(answer.objective, Real(type == ObjectiveType::makespan ? start + 3 : (start * 3) + 8));
        EXPECT_EQ(judge(instance, {.completion = answer.completion}).verdict, Verdict::optimal);
        EXPECT_EQ(judge(instance, {.completion = std::vector(3, start + 2)}).verdict, Verdict::infeasible);
    }
}

TEST(Periods, ALimitLeavesAScheduleAndABound) {
    for (const ObjectiveType type : {ObjectiveType::makespan, ObjectiveType::completion}) {
        const Instance instance = drawn_day(40, 5, type, 2);
        const Solution stopped = solve(instance, {.time_limit = std::chrono::seconds(0), .hard_limits = true});
        EXPECT_EQ(stopped.status, Status::feasible);
        EXPECT_EQ(stopped.limit, Limit::time);
        EXPECT_EQ(check(instance, stopped).verdict, Verdict::unproved);
        EXPECT_LE(stopped.lower_bound, solve(instance).objective);
    }
    const Instance instance = drawn_day(40, 5, ObjectiveType::completion, 2);
    const Solution small = solve(instance, {.max_tree_bytes = 0});
    EXPECT_EQ(small.limit, Limit::tree_memory);
    EXPECT_GT(small.lower_bound, solve(instance, {.time_limit = std::chrono::seconds(0)}).lower_bound);
    EXPECT_EQ(check(instance, small).verdict, Verdict::unproved);
}

TEST(Periods, ALimitDoesNotHideThatThereIsNoSchedule) {
    const Instance instance{.machines = 2, .jobs = std::vector<Job>(9, {.deadline = 4})};
    const Solution solution = solve(instance, {.time_limit = std::chrono::seconds(0), .hard_limits = true});
    EXPECT_EQ(check(instance, solution).verdict, Verdict::proved_infeasible);
    EXPECT_EQ(conflict_in(instance, solution).value().jobs.size(), 5);
}

TEST(Conflicts, AreTrueAndNeedEachOfTheirJobs) {
    int large = 0;
    for_all(200, drawn_by(tight_day), [&](const Instance& instance) {
        const Solution solution = solve(instance);
        const std::optional<Conflict> conflict = conflict_in(instance, solution);
        ASSERT_EQ(conflict.has_value(), solution.status == Status::infeasible);
        if (!conflict) {
            return;
        }
        std::int64_t needed = 0;
        for (std::size_t k = 0; k < conflict->jobs.size(); ++k) {
            Job elsewhere = instance.jobs[conflict->jobs[k]];
            elsewhere.unavailable.insert(elsewhere.unavailable.end(), conflict->times.begin(), conflict->times.end());
            int need = instance.machines;
            for (int period = 1; period <= elsewhere.deadline.value_or(100); ++period) {
                need -= static_cast<int>(is_open_in(instance, elsewhere, period));
            }
            EXPECT_EQ(conflict->needs[k], need);
            needed += need;
            std::vector<int> others = conflict->jobs;
            std::erase(others, conflict->jobs[k]);
            EXPECT_TRUE(has_schedule(instance, others));
        }
        std::int64_t places = 0;
        for (const auto& [from, to] : conflict->times) {
            places += std::int64_t{to - from} * instance.machines;
        }
        EXPECT_EQ(conflict->needed, needed);
        EXPECT_EQ(conflict->places, places);
        EXPECT_GT(needed, places);
        large += static_cast<int>(conflict->jobs.size() > 5);
    });
    EXPECT_GT(large, 20);
}

TEST(Conflicts, ASmallOneIsPreferredToTheFirst) {
    Instance instance{.machines = 2, .jobs = std::vector<Job>(11, {.deadline = 10})};
    instance.jobs.resize(14, {.release = 20, .deadline = 22});
    EXPECT_EQ(conflict_in(instance, solve(instance)),
              (Conflict{.jobs = {11, 12, 13}, .needs = {2, 2, 2}, .times = {{20, 22}}, .needed = 6, .places = 4}));
}

std::string conflict_text(const Instance& instance) {
    return describe_conflict(instance, conflict_in(instance, solve(instance)).value());
}

TEST(Conflicts, AreToldOnTheUsersClock) {
    Instance instance{.machines = 2, .time_unit = 15, .start = 540, .breaks = {{1, 2}}};
    instance.jobs = {
        {.name = "Ada", .deadline = 3}, {}, {.deadline = 3}, {.release = 2, .deadline = 5, .unavailable = {{3, 4}}}};
    EXPECT_EQ(conflict_text(instance),
              "These 3 jobs need 3 places between 09:30 and 09:45, and there are 2: 1 too few. A place is one job on "
              "one machine for 15 min.\n"
              "  job 1 (\"Ada\") needs 1: it must finish by 09:45\n"
              "  job 3 needs 1: it must finish by 09:45\n"
              "  job 4 needs 1: it arrives at 09:30; is away from 09:45 to 10:00; must finish by 10:15");
    instance.jobs[0].deadline = 2;
    EXPECT_EQ(conflict_text(instance), "Job 1 (\"Ada\") needs 30 min of work, but has time for only 15 min. It must "
                                       "finish by 09:30. There is a break from 09:15 to 09:30.");
}

TEST(Conflicts, LongListsAreCut) {
    Instance instance{.machines = 1, .jobs = std::vector<Job>(30, {.deadline = 40})};
    for (int time = 1; time < 40; time += 2) {
        instance.breaks.push_back({time, time + 1});
    }
    const std::string text = conflict_text(instance);
    EXPECT_TRUE(text.starts_with("These 21 jobs need 21 places between 0 and 1, between 2 and 3, between 4 and 5, "
                                 "between 6 and 7 and 16 more stretches of time, and there are 20"))
        << text;
    EXPECT_TRUE(text.ends_with("job 12 needs 1: it must finish by 40\n  and 9 more jobs")) << text;
    EXPECT_TRUE(refuses([&] { (void)describe_conflict(instance, {.jobs = {30}, .needs = {1}}); }, "must name jobs"));
}

TEST(Conflicts, AFalseCertificateShowsNone) {
    const Instance instance{.machines = 2, .jobs = std::vector<Job>(2, {.deadline = 2})};
    const LoadLeaf leaf{.periods = {{1, 1}, {2, 1}, {2, 1}, {-4, 1}}, .crowded = true};
    EXPECT_FALSE(conflict_in(
        instance, {.status = Status::infeasible, .certificate = LoadTree{.nodes = {leaf}, .by_periods = true}}));
    EXPECT_FALSE(conflict_in(instance, {.status = Status::infeasible}));
}

TEST(JudgeWithAvailability, DecidesABareClaimThatThereIsNoSchedule) {
    for_all(150, small_days(4), [](const Instance& instance) {
        const Report report = judge(instance, {.status = Status::infeasible});
        if (solve_by_enumeration(instance).status == Status::infeasible) {
            EXPECT_EQ(report.verdict, Verdict::proved_infeasible);
            EXPECT_EQ(
                check(instance, {.status = Status::infeasible, .certificate = report.reference_certificate}).verdict,
                Verdict::proved_infeasible);
        } else {
            EXPECT_EQ(report.verdict, Verdict::false_claim);
            EXPECT_TRUE(schedule_violations(instance, report.better.value().schedule.value()).empty());
        }
    });
}

TEST(JudgeWithAvailability, DecidesTimesAloneAndPricesThemAsGiven) {
    std::map<Verdict, int> seen;
    for_all(400, small_days(5), [&](const Instance& instance, Choices& choices) {
        const Solution best = solve(instance);
        if (!best.completion || !instance.has_availability()) {
            return;
        }
        std::vector<Rational> times = *best.completion;
        Instance with_deadlines = instance;
        for (std::size_t job = 0; job < times.size(); ++job) {
            times[job] += Rational(choices.pick({0, 0, 0, 0, -2, -1, 1, 4}), 2);
            const auto time = static_cast<int>(*times[job].floor().to_int64());
            with_deadlines.jobs[job].deadline = std::min(time, instance.jobs[job].deadline.value_or(time));
        }
        const Report report = judge(instance, {.completion = times});
        ++seen[report.verdict];
        if (solve_by_enumeration(with_deadlines).status == Status::infeasible) {
            ASSERT_EQ(report.verdict, Verdict::infeasible);
            EXPECT_EQ(report.violations.at(0).rule, Rule::deadlines);
            EXPECT_FALSE(report.violations.at(0).jobs.empty());
        } else {
            EXPECT_EQ(report.objective, plain_cost(instance, times));
            EXPECT_EQ(report.verdict, report.objective == best.objective ? Verdict::optimal : Verdict::suboptimal);
        }
    });
    for (const Verdict verdict : {Verdict::infeasible, Verdict::optimal, Verdict::suboptimal}) {
        EXPECT_GT(seen[verdict], 10) << to_string(verdict);
    }
}

TEST(JudgeWithAvailability, SaysWhyTimesCannotBeMet) {
    const Instance instance{.machines = 2, .jobs = std::vector<Job>(3, {.release = 1})};
    EXPECT_EQ(
        judge(instance, {.completion = std::vector<Rational>(3, 3)}).violations.at(0).message,
        "the completion times cannot be met: job 1, job 2 and job 3 need 6 places between 1 and 3, and there are 4");
    EXPECT_EQ(judge(instance, {.completion = std::vector<Rational>(2, 9)}).verdict, Verdict::infeasible);
}

TEST(JudgeWithAvailability, TheCheckerDoesNotTakeTheFlowsWord) {
    const Instance instance{.machines = 1, .jobs = {{.release = 1}}};
    const Costs costs(instance);
    const auto is_refused = [&](int time, const detail::Evidence& evidence) {
        const Solution times{.completion = std::vector<Rational>{time}};
        return refuses([&] { (void)detail::check_with(costs, times, 0, nullptr, {}, &evidence); }, "times alone");
    };
    const auto tree_of = [](const detail::proof::PeriodLeaf& leaf) {
        return detail::proof::PeriodTree{.nodes = {leaf}};
    };
    EXPECT_TRUE(is_refused(1, Schedule{{0, 0, 0, 1}}));
    EXPECT_TRUE(is_refused(1, Schedule{{0, 0, 1, 2}}));
    EXPECT_FALSE(is_refused(2, Schedule{{0, 0, 1, 2}}));
    EXPECT_TRUE(is_refused(2, tree_of({})));
    EXPECT_TRUE(is_refused(2, tree_of({.periods = {{2, 1}}, .crowded = true})));
    EXPECT_FALSE(is_refused(1, tree_of({.crowded = true})));
}

} // namespace
} // namespace unitshop::test
