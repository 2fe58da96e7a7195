// Hunts on schedulers, which are functions here so that hundreds of runs take a moment. hunt_test.py tests commands.

#include <unitshop/hunt.hpp>
#include <unitshop/solve.hpp>

#include <gmock/gmock.h>

#include <set>
#include <stdexcept>

namespace unitshop::test {
namespace {

using Misreading = std::function<void(Instance&)>;

/// A scheduler that solves its misreading of the instance, and calls that schedule optimal.
HuntOptions hunt_for(const Misreading& misread) {
    return {.runs = 200, .solver = [misread](Instance instance, std::uint64_t /*seed*/) {
                misread(instance);
                const Solution solution = solve(instance);
                return Solution{.status = Status::optimal, .schedule = solution.schedule};
            }};
}

void expect_found(const Misreading& misread, int most_jobs) {
    const HuntResult result = hunt(hunt_for(misread));
    EXPECT_EQ(result.crashes, 0);
    const std::vector<FindingGroup> groups = group_by_cause(result);
    ASSERT_EQ(groups.size(), 1U);
    EXPECT_EQ(groups.front().smallest.cause, "claimed-status");
    EXPECT_LE(groups.front().smallest.instance.job_count(), most_jobs);
    EXPECT_EQ(std::ssize(groups.front().runs), result.wrong);
}

TEST(PlantedFault, WeightsAreRounded) {
    expect_found(
        [](Instance& instance) {
            for (Job& job : instance.jobs) {
                job.weight = (job.weight + Rational(1, 2)).floor();
            }
        },
        3);
}

TEST(PlantedFault, DueDatesAreOffByOne) {
    expect_found(
        [](Instance& instance) {
            for (Job& job : instance.jobs) {
                job.due = job.due ? std::optional(*job.due + 1) : std::nullopt;
            }
        },
        3);
}

TEST(PlantedFault, OneSizeIsSpecial) {
    expect_found(
        [](Instance& instance) {
            if (instance.job_count() == 5 && instance.machines == 3) {
                instance.jobs.back().weight = 0;
            }
        },
        5);
}

TEST(PlantedFault, PreemptionIsIgnored) {
    expect_found([](Instance& instance) { instance.preemption = Preemption::none; }, 3);
}

/// The smallest finding of a hunt with availability, all of whose findings must have one cause.
Finding found_with_availability(const std::function<Solution(Instance)>& scheduler) {
    const HuntResult result =
        hunt({.runs = 12,
              .solver = [&](const Instance& instance, std::uint64_t) { return scheduler(instance); },
              .availability = true});
    const std::vector<FindingGroup> groups = group_by_cause(result);
    EXPECT_EQ(groups.size(), 1U);
    return groups.at(0).smallest;
}

TEST(PlantedFault, BreaksAreIgnored) {
    const Finding finding = found_with_availability([](Instance instance) {
        instance.breaks.clear();
        return solve(instance);
    });
    EXPECT_EQ(finding.cause, "break");
    EXPECT_TRUE(finding.instance == (Instance{.jobs = {Job{}}, .breaks = {{0, 1}}}));
}

TEST(PlantedFault, ATightDeadlineIsCalledInfeasible) {
    const Finding finding = found_with_availability([](Instance instance) {
        const Solution right = solve(instance);
        for (Job& job : instance.jobs) {
            job.deadline = job.deadline ? std::optional(*job.deadline - 1) : std::nullopt;
        }
        return solve(instance).schedule ? right : Solution{.status = Status::infeasible};
    });
    EXPECT_EQ(finding.cause, "claimed-infeasible");
    EXPECT_LE(finding.instance.job_count(), 3);
    EXPECT_EQ(solve(finding.instance).status, Status::optimal);
}

/// Mistakes that people make when they model a day.
TEST(PlantedFault, MisreadingsOfADayShowSoon) {
    using Intervals = std::vector<TimeInterval>;
    const auto of_jobs = [](const std::function<void(Job&)>& misread) {
        return [=](Instance& instance) { std::ranges::for_each(instance.jobs, misread); };
    };
    const auto keep_first = [](Intervals& intervals) { intervals.resize(std::min<std::size_t>(intervals.size(), 1)); };
    const auto shorten = [](TimeInterval& interval) { interval.to = std::min(interval.to, interval.from + 2); };
    const std::vector<Misreading> misreadings{
        [&](Instance& instance) { keep_first(instance.breaks); },
        [&](Instance& instance) { std::ranges::for_each(instance.breaks, shorten); },
        of_jobs([&](Job& job) { keep_first(job.unavailable); }),
        of_jobs([](Job& job) { job.deadline = job.deadline == 0 ? std::nullopt : job.deadline; }),
        of_jobs([](Job& job) { job.due = job.due ? std::optional(std::max<Rational>(*job.due, 0)) : std::nullopt; }),
    };
    for (std::size_t k = 0; k < misreadings.size(); ++k) {
        std::stop_source found;
        const auto scheduler = [&](Instance instance, std::uint64_t /*seed*/) {
            misreadings[k](instance);
            const Solution solution = solve(instance);
            return Solution{.status = solution.status, .objective = solution.objective, .schedule = solution.schedule};
        };
        const auto stop_at_the_first = [&](const HuntResult& result, const Finding* /*finding*/) {
            return result.wrong > 0 && found.request_stop();
        };
        const HuntResult result = hunt({.runs = 300,
                                        .shrink = false,
                                        .stop = found.get_token(),
                                        .on_progress = stop_at_the_first,
                                        .solver = scheduler,
                                        .availability = true});
        EXPECT_EQ(result.wrong, 1) << k;
    }
}

TEST(SchedulerHunt, KeepsToTheUsersInstancesOrObjectives) {
    using enum ObjectiveType;
    std::set<ObjectiveType> types;
    const auto failing = [&](const Instance& instance, std::uint64_t /*seed*/) -> Solution {
        types.insert(instance.objective.type);
        throw std::runtime_error("no");
    };
    EXPECT_EQ(hunt({.runs = 12, .solver = failing, .objectives = {tardiness, makespan}}).crashes, 12);
    EXPECT_THAT(std::exchange(types, {}), testing::UnorderedElementsAre(tardiness, makespan));

    const Instance own{
        .machines = 3, .shop = Shop::parallel, .objective = {squared_waiting}, .jobs = std::vector<Job>(4)};
    const Instance smallest = hunt({.runs = 1, .solver = failing, .instances = {own}}).findings.at(0).instance;
    EXPECT_TRUE(smallest == (Instance{.shop = Shop::parallel, .objective = {squared_waiting}, .jobs = {Job{}}}));
}

TEST(SchedulerHunt, ATrueClaimOfInfeasibilityIsCorrect) {
    int denied = 0;
    const auto without_proof = [&](const Instance& instance, std::uint64_t) {
        const Solution solution = solve(instance);
        denied += solution.schedule ? 0 : 1;
        return Solution{.status = solution.status, .schedule = solution.schedule};
    };
    EXPECT_EQ(hunt({.runs = 80, .solver = without_proof, .availability = true}).correct, 80);
    EXPECT_GT(denied, 4);
}

TEST(SchedulerHunt, BlamesNoSoundSchedulerAndDrawsEverything) {
    std::set<std::pair<Shop, Preemption>> problems;
    std::set<ObjectiveType> types;
    std::set<std::uint64_t> seeds;
    const HuntResult result = hunt({.runs = 200, .solver = [&](const Instance& instance, std::uint64_t seed) {
                                        problems.emplace(instance.shop, instance.preemption);
                                        types.insert(instance.objective.type);
                                        seeds.insert(seed);
                                        return solve(instance);
                                    }});
    EXPECT_EQ(result.correct, 200);
    EXPECT_EQ(problems.size(), 6U);
    EXPECT_EQ(types.size(), 11U);
    EXPECT_EQ(seeds.size(), 200U);
    EXPECT_LT(*seeds.rbegin(), std::uint64_t{1} << 31);
}

TEST(SchedulerHunt, ShrinksCrashesWithinTheSettingsAndGroupsThem) {
    const InstanceOverrides settings{
        .machines = 3, .shop = Shop::parallel, .preemption = Preemption::any, .rate = Rational(1, 3)};
    const HuntResult result = hunt(
        {.runs = 5, .settings = settings, .min_jobs = 5, .solver = [](const Instance& instance, std::uint64_t seed) {
             if (instance.job_count() >= 3) {
                 throw std::runtime_error("index " + std::to_string(seed) + " is out of range");
             }
             return Solution(); // Another cause, which shrinking must not slip into.
         }});
    ASSERT_EQ(result.crashes, 5);
    for (const Finding& finding : result.findings) {
        const Instance expected{.machines = 3,
                                .shop = Shop::parallel,
                                .preemption = Preemption::any,
                                .objective = {.type = ObjectiveType::discounted, .rate = {1, 3}},
                                .jobs = std::vector<Job>(3)};
        EXPECT_TRUE(finding.instance == expected);
        EXPECT_THAT(finding.cause, testing::HasSubstr("index N is out of range"));
    }
    EXPECT_EQ(group_by_cause(result).size(), 1U);
}

} // namespace
} // namespace unitshop::test
