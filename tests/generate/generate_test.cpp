// Generated instances, those that a hunt draws, and shrinking.

#include "support/property.hpp"

#include <unitshop/generate.hpp>
#include <unitshop/hunt.hpp>
#include <unitshop/paper_models.hpp>

#include <gmock/gmock.h>

#include <set>
#include <sstream>

namespace unitshop::test {
namespace {

using testing::ElementsAre;
using Type = ObjectiveType;

std::vector<Rational> weights_of(const Instance& instance) {
    std::vector<Rational> weights;
    std::ranges::transform(instance.jobs, std::back_inserter(weights), &Job::weight);
    return weights;
}

TEST(Generate, GivesTheSameInstanceEverywhere) {
    EXPECT_THAT(weights_of(generate({.jobs = 5, .seed = 1, .settings = {.machines = 2}})),
                ElementsAre(5, 43, 86, 83, 96));
    EXPECT_THAT(weights_of(generate({.jobs = 5, .seed = (1ULL << 32) + 1, .settings = {.machines = 2}})),
                ElementsAre(59, 18, 59, 65, 6));
}

TEST(Generate, FamiliesAreWhatTheySay) {
    const auto range = [](InstanceFamily family) {
        const auto [least, most] =
            std::ranges::minmax(weights_of(generate({.jobs = 300, .family = family, .settings = {.machines = 4}})));
        return std::pair(least, most);
    };
    EXPECT_EQ(range(InstanceFamily::ties), std::pair(Rational(0), Rational(3)));
    EXPECT_EQ(range(InstanceFamily::near_ties), std::pair(Rational(1'000'000'000), Rational(1'000'000'003)));
    EXPECT_LT(range(InstanceFamily::wide).first, 10);
    EXPECT_GT(range(InstanceFamily::wide).second, 100'000'000);
    EXPECT_GE(generate({.jobs = 300, .family = InstanceFamily::near_square}).machines, 297);
    EXPECT_TRUE(refuses([] { std::ignore = generate({.jobs = 3}); }, "machines"));
}

TEST(Generate, DueDatesAreAgreeableUnlessFreed) {
    GenerateOptions options{.jobs = 50, .settings = {.machines = 3, .objective = Type::squared_tardiness}};
    EXPECT_NO_THROW(std::ignore = offset_model(generate(options)));
    options.free_due_dates = true;
    EXPECT_TRUE(refuses([&] { std::ignore = offset_model(generate(options)); }, "not agreeable"));
}

TEST(Generate, AvailabilityHasItsSharesAndKeepsTheWeights) {
    GenerateOptions options{.jobs = 1000, .settings = {.machines = 5, .objective = Type::max_lateness}};
    const Instance without = generate(options);
    EXPECT_FALSE(without.has_availability());
    options.availability = true;
    const Instance day = generate(options);
    EXPECT_EQ(weights_of(day), weights_of(without));
    EXPECT_EQ(day.breaks.size(), 1U);
    EXPECT_NEAR(std::ranges::max(day.jobs, {}, &Job::release).release.value(), 750, 10);
    const auto a_fifth = testing::AllOf(testing::Gt(160), testing::Lt(240));
    EXPECT_THAT(std::ranges::count_if(day.jobs, [](const Job& job) { return job.deadline.has_value(); }), a_fifth);
    EXPECT_THAT(std::ranges::count_if(day.jobs, [](const Job& job) { return !job.unavailable.empty(); }), a_fifth);
    for (const Job& job : day.jobs) {
        EXPECT_GE(std::min<Rational>(*job.due, job.deadline.value_or(9999)), *job.release + 5);
    }
}

TEST(Hunt, DrawsBothMaximaAndInstancesWithoutASchedule) {
    std::set<Type> types;
    std::set<std::size_t> break_counts;
    int infeasible = 0;
    for (int run = 1; run <= 150; ++run) {
        const Instance instance = hunt_instance({.availability = true}, run);
        break_counts.insert(instance.breaks.size());
        types.insert(instance.objective.type);
        infeasible += solve_by_enumeration(instance).status == Status::infeasible ? 1 : 0;
    }
    EXPECT_THAT(types, testing::IsSupersetOf({Type::makespan, Type::max_lateness, Type::late_jobs}));
    EXPECT_THAT(break_counts, testing::ElementsAre(0, 1, 2, 3, 4));
    EXPECT_GT(infeasible, 10);
    EXPECT_LT(infeasible, 50);
    EXPECT_TRUE(
        refuses([] { return hunt_instance({.settings = {.preemption = Preemption::any}, .availability = true}, 1); },
                "preemption"));
}

TEST(Shrink, DropsAvailabilityAndClosesGaps) {
    Instance start = generate({.jobs = 9, .settings = {.machines = 3}, .availability = true});
    start.jobs[4].unavailable = {{1'000'000'000, 1'000'000'007}};
    const Instance small = shrink(start, [](const Instance& instance) {
        return std::ranges::any_of(instance.jobs, [](const Job& job) {
            return !job.unavailable.empty() && job.unavailable[0].to - job.unavailable[0].from >= 5;
        });
    });
    EXPECT_EQ(small, (Instance{.jobs = {{.unavailable = {{0, 5}}}}}));
}

TEST(Hunt, DrawsEveryProblemAndObjectiveWithinItsSizes) {
    std::set<std::pair<Shop, Preemption>> problems;
    std::set<Type> types;
    for (int run = 1; run <= 150; ++run) {
        const Instance instance = hunt_instance({.max_jobs = 4, .max_machines = 3}, run);
        EXPECT_TRUE(instance.job_count() <= 4 && instance.machines <= 3) << show(instance);
        std::ostringstream model;
        EXPECT_FALSE(export_model(model, instance).quadratic) << show(instance);
        problems.emplace(instance.shop, instance.preemption);
        types.insert(instance.objective.type);
    }
    EXPECT_EQ(problems.size(), 6U);
    EXPECT_EQ(types.size(), 10U);
}

TEST(Shrink, EndsAtAMinimalInstance) {
    const Instance start = generate({.jobs = 40, .settings = {.machines = 7, .objective = Type::tardiness}});
    const auto fails = [](const Instance& instance) {
        return instance.machines >= 2 && instance.job_count() >= 3 && std::ranges::max(weights_of(instance)) >= 5;
    };
    const Instance small = shrink(start, fails);
    EXPECT_EQ(small.machines, 2);
    EXPECT_EQ(small.objective.type, Type::completion);
    EXPECT_THAT(weights_of(small), testing::UnorderedElementsAre(1, 1, 5));

    int asked = 0;
    EXPECT_EQ(shrink(start, [&](const Instance&) { return ++asked < 0; }, 7), start);
    EXPECT_EQ(asked, 7);
}

} // namespace
} // namespace unitshop::test
