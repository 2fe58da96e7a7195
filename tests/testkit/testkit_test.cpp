// The test kit, as its users meet it.

#include "support/cross_check.hpp"
#include "support/instances.hpp"
#include "support/plain_rules.hpp"
#include "support/property.hpp"

#include <unitshop/testkit.hpp>

#include <gmock/gmock.h>
#include <rapidcheck/shrinkable/Operations.h>

#include <map>
#include <sstream>
#include <thread>

namespace unitshop::test {
namespace {

using enum ObjectiveType;
using testing::HasSubstr;

/// The value that RapidCheck would report for a property that `fails`.
template <class T, class Fails> T shrunk(const rc::Gen<T>& generator, Fails fails, int seed) {
    rc::Random random(seed);
    for (int run = 0; run < 1000; ++run) {
        if (const rc::Shrinkable<T> value = generator(random.split()); fails(value.value())) {
            return rc::shrinkable::findLocalMin(value, fails).first;
        }
    }
    throw std::runtime_error("no value fails");
}

TEST(Enumeration, GivesAnOptimalSolution) {
    for_all(200, small_instances(), [](const Instance& instance) {
        ASSERT_TRUE(instance.has_integer_times());
        const Solution solution = solve_by_enumeration(instance);
        EXPECT_EQ(solution.objective, solve(instance).objective);
        EXPECT_EQ(judge(instance, solution).verdict, Verdict::optimal);
    });
}

TEST(Enumeration, PlaysAvailabilityAndMaxima) {
    Instance day{.machines = 2,
                 .jobs = {{.weight = 5, .due = 4, .release = 1'000'000'000},
                          {.weight = 1, .due = 9, .deadline = 4, .unavailable = {{1, 2}}},
                          {.weight = 2, .due = 1}},
                 .breaks = {{2, 3}}};
    EXPECT_EQ(solve_by_enumeration(day).completion, (Times{1'000'000'002, 4, 2}));
    EXPECT_EQ(enumerated_optimum(day), Rational(5'000'000'018));
    day.objective.type = max_lateness;
    day.time_unit = 15;
    EXPECT_EQ(enumerated_optimum(day), Rational(999'999'998) * 15);
    day.jobs[1].deadline = 3;
    EXPECT_EQ(solve_by_enumeration(day), (Solution{.status = Status::infeasible, .method = "enumeration"}));
    EXPECT_TRUE(refuses([&] { return enumerated_optimum(day); }, "no schedule"));
}

TEST(Enumeration, ItsTwoWaysAgreeWhereAvailabilityChangesNothing) {
    const InstanceOptions options{.max_jobs = 5,
                                  .max_machines = 3,
                                  .preemption = Preemption::integer,
                                  .types = {squared_completion, tardiness, late_jobs, custom}};
    for_all(60, instances(options), [](const Instance& instance) {
        Instance released = instance;
        released.jobs[0].release = 0;
        EXPECT_EQ(enumerated_optimum(released), enumerated_optimum(instance));
    });
}

TEST(Availability, SolverCheckerAndEnumeratorAgree) {
    std::map<std::string, int> covered;
    for_all(300, instances({.max_machines = 4, .availability = true}), [&](const Instance& instance, Choices& choices) {
        const CrossCheck result = cross_check(instance, choices);
        EXPECT_EQ(result.fault, std::nullopt);
        std::ranges::for_each(result.covered, [&](const std::string& name) { ++covered[name]; });
    });
    for (const std::string name : {"verdict on our answer: proved-infeasible", "objective: makespan",
                                   "objective: max-lateness", "objective: custom"}) {
        EXPECT_GT(covered[name], 10) << name;
    }
}

TEST(Availability, ADistantReturnDoesNotStallTheSearch) {
    const Instance day{.machines = 3,
                       .objective = {.type = squared_tardiness},
                       .jobs = {{.weight = 27, .due = 7, .deadline = 6, .unavailable = {{0, 2}}},
                                {.weight = 49, .due = 6, .unavailable = {{7, 8}}},
                                {.weight = 41, .due = 7, .unavailable = {{3, 1'000'000'003}}},
                                {.weight = 79, .due = 6, .deadline = 3},
                                {.weight = 46, .due = 8, .unavailable = {{5, 8}}}}};
    EXPECT_EQ(solve(day).objective, enumerated_optimum(day));
}

TEST(Availability, EveryGeneratorDrawsIt) {
    const InstanceOptions options{.max_jobs = 4, .max_machines = 3, .availability = true};
    for_all(40, instances(options), [&](const Instance& instance) {
        EXPECT_TRUE(fits(instance, options));
        EXPECT_EQ(fits(instance, {.types = {instance.objective.type}}), !instance.has_availability());
        std::istringstream in(show(instance));
        EXPECT_EQ(read_instance(in, "printed"), instance);
    });
    for_all(40, schedules(options), [](const Example& example) {
        EXPECT_TRUE(plainly_feasible(example.instance, example.solution.schedule.value()));
    });
    std::map<Verdict, int> verdicts;
    for_all(60, points(options),
            [&](const Example& example) { ++verdicts[judge(example.instance, example.solution).verdict]; });
    EXPECT_GT(verdicts[Verdict::infeasible], 10);
    EXPECT_GT(verdicts[Verdict::optimal] + verdicts[Verdict::suboptimal], 10);
    for_all(60, spoiled_solutions(options),
            [&](const Example& example) { ++verdicts[check(example.instance, example.solution).verdict]; });
    EXPECT_GT(verdicts[Verdict::false_claim], 15);
    EXPECT_TRUE(
        refuses([] { return instances({.preemption = Preemption::any, .availability = true}); }, "availability"));
    EXPECT_TRUE(refuses([] { return instances({.types = {discounted}, .availability = true}); }, "rational"));
}

TEST(Enumeration, RefusesWhatItCannotDecide) {
    EXPECT_TRUE(refuses([] { return solve_by_enumeration(open_shop(2, {}, Times(9, 1))); }, "limited to 8 jobs"));
    EXPECT_TRUE(refuses([] { return solve_by_enumeration(open_shop(7, {}, {1})); }, "6 machines"));
    EXPECT_TRUE(
        refuses([] { return solve_by_enumeration(open_shop(2, {}, {1}, {}, Preemption::any)); }, "integer times"));
    EXPECT_TRUE(refuses([] { return solve_by_enumeration({}); }, "jobs"));
}

TEST(Generators, StayValidAndWithinTheirOptionsAsTheyShrink) {
    for_all(60, [](Choices& choices) {
        const InstanceOptions options{.max_jobs = choices.between(3, 9),
                                      .shop = choices.pick<std::optional<Shop>>({std::nullopt, Shop::parallel}),
                                      .types = choices.pick<std::vector<ObjectiveType>>({{}, {tardiness, custom}}),
                                      .agreeable_due_dates = choices.one_in(2),
                                      .convex_points = choices.one_in(2),
                                      .more_jobs_than_machines = choices.one_in(2),
                                      .integer_times = choices.one_in(2),
                                      .plain_data = choices.one_in(2)};
        const rc::Shrinkable<Instance> drawn = instances(options)(rc::Random(choices.between(0, 9999)));
        validate(drawn.value());
        EXPECT_TRUE(fits(drawn.value(), options));
        const Instance least = rc::shrinkable::findLocalMin(drawn, [](const Instance&) { return true; }).first;
        EXPECT_EQ(least.job_count(), options.more_jobs_than_machines ? 3 : 1);
        EXPECT_EQ(least.shop, options.shop.value_or(Shop::open));
        EXPECT_EQ(least.objective.type, options.types.empty() ? completion : drawn.value().objective.type);
    });
    EXPECT_TRUE(refuses([] { return instances({.max_jobs = 0}); }, "max_jobs"));
    EXPECT_TRUE(refuses([] { return points({.max_machines = 1, .more_jobs_than_machines = true}); }, "max_machines"));
    EXPECT_TRUE(refuses([] { return instances({.preemption = Preemption::any, .integer_times = true}); }, "free"));
}

TEST(Generators, ShrinkToFewerJobsAndSimplerNumbers) {
    const auto has_two_weights = [](const Instance& instance) {
        return instance.jobs.front().weight != instance.jobs.back().weight;
    };
    for (int seed = 0; seed < 10; ++seed) {
        const Instance least = shrunk(small_instances(), has_two_weights, seed);
        ASSERT_EQ(least.job_count(), 2);
        EXPECT_EQ(least, open_shop(1, {}, {least.jobs[0].weight, least.jobs[1].weight}));
        EXPECT_LE(least.jobs[0].weight + least.jobs[1].weight, 3);
    }
}

TEST(Generators, PrintJsonThatReadsBack) {
    for_all(100, instances({.unprovable_curves = true}), [](const Instance& instance) {
        std::istringstream in(rc::toString(instance));
        EXPECT_EQ(read_instance(in, "printed"), instance);
    });
    const Example example = schedules()(rc::Random(1)).value();
    EXPECT_EQ(rc::toString(example), show(example.instance) + show(example.instance, example.solution));
    std::istringstream in(show(example.instance, example.solution));
    EXPECT_EQ(read_solution(in, "printed", example.instance), example.solution);
}

TEST(Generators, PointsLieOnBothSidesOfTheBoundary) {
    const auto is_infeasible = [](const Example& example) {
        return check(example.instance, example.solution).verdict == Verdict::infeasible;
    };
    int infeasible = 0;
    for_all(300, points(), [&](const Example& example) { infeasible += static_cast<int>(is_infeasible(example)); });
    EXPECT_GT(infeasible, 30);
    EXPECT_LT(infeasible, 270 * runs_factor());
    EXPECT_LE(shrunk(points(), is_infeasible, 1).instance.job_count(), 2);
}

TEST(Generators, SchedulesAreFeasibleAndOftenSuboptimal) {
    std::map<Verdict, int> verdicts;
    for_all(200, schedules({.max_jobs = 5}), [&](const Example& example) {
        EXPECT_TRUE(plainly_feasible(example.instance, example.solution.schedule.value()));
        ++verdicts[judge(example.instance, example.solution).verdict];
    });
    EXPECT_GT(verdicts[Verdict::suboptimal], 60);
    EXPECT_GT(verdicts[Verdict::optimal], 15);
}

TEST(Generators, SpoiledSolutionsBreakRulesAndClaims) {
    std::map<Verdict, int> verdicts;
    for_all(200, spoiled_solutions({.max_jobs = 5}), [&](const Example& example) {
        const Verdict verdict = check(example.instance, example.solution).verdict;
        EXPECT_EQ(verdict != Verdict::infeasible, plainly_feasible(example.instance, *example.solution.schedule));
        ++verdicts[verdict];
    });
    EXPECT_GT(verdicts[Verdict::infeasible], 20);
    EXPECT_GT(verdicts[Verdict::false_claim], 60);
}

/// Solves another instance, and offers the schedule for this one.
Scheduler misreading(const std::function<void(Instance&)>& misread) {
    return [misread](Instance instance) {
        misread(instance);
        return Solution{.schedule = solve(instance).schedule};
    };
}

TEST(Harness, PassesASchedulerThatIsRight) {
    const TestResult result = test_scheduler(solve_by_enumeration, {.runs = 50});
    EXPECT_TRUE(result) << result;
    EXPECT_EQ(result.runs, 50);
    EXPECT_TRUE(refuses([] { return test_scheduler(solve_by_enumeration, {.runs = 0}); }, "runs"));
}

TEST(Harness, HoldsASchedulerToAvailability) {
    const TestOptions options{.instances = {.max_jobs = 4, .availability = true}, .runs = 50};
    const TestResult right = test_scheduler(solve_by_enumeration, options);
    EXPECT_TRUE(right) << right;
    const TestResult wrong =
        test_scheduler([](const Instance&) { return Solution{.status = Status::infeasible}; }, options);
    EXPECT_THAT(wrong.failure.value().message, HasSubstr("false-claim"));
    EXPECT_EQ(wrong.failure->instance, open_shop(1, {}, {1}));
}

TEST(Harness, RunsInSeveralThreadsAtOnce) {
    const auto run = [](std::uint64_t seed) {
        EXPECT_TRUE(test_scheduler(solve_by_enumeration, {.runs = 30, .seed = seed}));
    };
    const std::jthread other(run, 1);
    run(2);
}

TEST(Harness, FindsAndShrinksFaultsThatSchedulersHave) {
    const auto each_job = [](void (*change)(Job&)) {
        return misreading([change](Instance& instance) { std::ranges::for_each(instance.jobs, change); });
    };
    const std::map<std::string, Scheduler> faulty{
        {"rounds weights", each_job([](Job& job) { job.weight = job.weight.floor(); })},
        {"has due dates off by one", each_job([](Job& job) { job.due = job.due.value_or(0) + 1; })},
        {"ignores preemption", misreading([](Instance& instance) { instance.preemption = Preemption::none; })}};
    for (const auto& [fault, scheduler] : faulty) {
        const TestResult result = test_scheduler(scheduler, {.instances = {}});
        ASSERT_FALSE(result) << fault;
        EXPECT_LE(result.failure->instance.job_count(), 5) << fault << result;
        EXPECT_THAT(result.failure->message, HasSubstr("suboptimal"));
        EXPECT_TRUE(result.failure->better);
        EXPECT_FALSE(failure_on(result.failure->instance, scheduler, false)) << "a heuristic may be suboptimal";
    }
}

TEST(Harness, ReportsExceptionsEmptyAnswersAndFalseClaims) {
    const TestResult thrown = test_scheduler([](const Instance& instance) {
        return instance.job_count() < 3 ? solve(instance) : throw std::runtime_error("too many");
    });
    EXPECT_EQ(thrown.failure.value().instance, open_shop(1, {}, {1, 1, 1}));
    EXPECT_THAT(testing::PrintToString(thrown), HasSubstr("threw: too many\n" + show(thrown.failure->instance)));

    const Instance instance = open_shop(1, {}, {1, 2});
    const auto message_for = [&](const Solution& answer) {
        return failure_on(instance, [&](const Instance&) { return answer; }, false).value().message;
    };
    EXPECT_THAT(message_for({}), HasSubstr("neither"));
    EXPECT_THAT(message_for({.completion = Times{1, 1}}), HasSubstr("infeasible"));
    EXPECT_THAT(message_for({.status = Status::optimal, .completion = Times{1, 2}}), HasSubstr("false-claim"));
}

} // namespace
} // namespace unitshop::test
