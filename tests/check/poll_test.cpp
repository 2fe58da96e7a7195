// Every long loop of the checker can be watched and abandoned.

#include "check/check.hpp"
#include "support/property.hpp"

#include <numeric>

namespace unitshop::test {
namespace {

constexpr int polled_jobs = 1200;

Instance polled_instance(Shop shop, Preemption preemption) {
    return {.machines = 2,
            .shop = shop,
            .preemption = preemption,
            .objective = {.type = ObjectiveType::squared_completion},
            .jobs = std::vector<Job>(polled_jobs)};
}

/// The percentages that the watcher is told, while the certificate proves what it does unwatched.
std::vector<int> percentages(const Instance& instance, const Certificate& certificate) {
    std::vector<int> seen;
    const auto proof = detail::bound_or_violation(Costs(instance), certificate,
                                                  detail::Poll([&](int percent) { seen.push_back(percent); }));
    EXPECT_EQ(std::get<Real>(proof), std::get<Real>(proved_bound(instance, certificate)));
    return seen;
}

TEST(Poll, IsCalledAfterEveryThousandSteps) {
    int calls = 0;
    const detail::Poll poll([&](int /*percent*/) { ++calls; });
    poll(999);
    EXPECT_EQ(calls, 0);
    poll();
    poll(999);
    EXPECT_EQ(calls, 1);
    poll();
    EXPECT_EQ(calls, 2);
}

TEST(Poll, SeesEveryJobOfACertificate) {
    const Instance whole = polled_instance(Shop::open, Preemption::none);
    const Instance split = polled_instance(Shop::open, Preemption::any);
    WindowCertificate windows{.multipliers = std::vector<Real>(polled_jobs - 2)};
    for (int job = 0; job < polled_jobs; ++job) {
        windows.order.push_back(job);
        windows.anchors.emplace_back(std::max(job + 1, 2));
    }
    EXPECT_EQ(percentages(whole, windows).size(), 12U);
    EXPECT_EQ(percentages(polled_instance(Shop::parallel, Preemption::none),
                          AssignmentCertificate{std::vector<Rational>(polled_jobs / 2)})
                  .size(),
              12U);
    EXPECT_EQ(percentages(split, OrderTree{.nodes = std::vector<OrderTree::Node>(1)}).size(), 12U);

    LoadTree tree{.nodes = std::vector<LoadTree::Node>(3)};
    tree.nodes[0] = CountSplit{.time = 5, .at_most = 2};
    const std::vector<int> seen = percentages(whole, tree);
    ASSERT_EQ(seen.size(), 24U);
    EXPECT_EQ(seen.front(), 33);
    EXPECT_EQ(seen.back(), 66);
}

TEST(Poll, SeesTheTestOfAUnitWhichACommonCostNeedsOnlyOnce) {
    const auto thousands = [](const Instance& instance) {
        const std::vector<LoadTree::Node> leaf(1);
        return percentages(instance, LoadTree{leaf, 1}).size() - percentages(instance, LoadTree{leaf}).size();
    };
    Instance instance = polled_instance(Shop::open, Preemption::none);
    EXPECT_EQ(thousands(instance), 1U); // A step for each job.
    instance.objective.type = ObjectiveType::tardiness;
    for (Job& job : instance.jobs) {
        job.due = 9;
    }
    EXPECT_EQ(thousands(instance), 8U); // And three for each of its two pieces.
}

TEST(Poll, SeesEachCutAndEachJobWithShiftsOfItsOwn) {
    const Instance instance = polled_instance(Shop::open, Preemption::none);
    LoadTree tree{.nodes = {LoadLeaf{}}};
    const std::size_t without_cuts = percentages(instance, tree).size();
    tree.cuts.resize(20);
    EXPECT_GE(percentages(instance, tree).size(), without_cuts + 20);
    for (int cut = 1; cut <= 20; ++cut) {
        std::get<LoadLeaf>(tree.nodes.front()).cuts.push_back({cut, 1});
    }
    for (int job = 0; job < polled_jobs; ++job) {
        tree.cuts.front().shifts.push_back({job, 1});
    }
    EXPECT_GE(percentages(instance, tree).size(), without_cuts + 30);
}

TEST(Poll, SeesTheQuadraticLoops) {
    Instance instance = polled_instance(Shop::open, Preemption::any);
    instance.jobs.resize(50); // One leaf alone is too short to be seen.
    OrderTree tree{.order = std::vector<int>(50), .nodes = std::vector<OrderTree::Node>(1)};
    std::iota(tree.order.begin(), tree.order.end(), 0);
    EXPECT_EQ(percentages(instance, tree).size(), 12U);
}

TEST(Poll, SeesThatBreaksDoNotDivideEqualPrices) {
    Instance instance{.machines = 1, .jobs = std::vector<Job>(251, {.deadline = 750})};
    LoadLeaf leaf{.crowded = true};
    for (int period = 1; period < 750; period += 3) {
        leaf.periods.push_back({period, 1});
        instance.breaks.push_back({period, period + 2});
    }
    int calls = 0;
    const auto proved = detail::bound_or_violation(Costs(instance), LoadTree{.nodes = {leaf}, .by_periods = true},
                                                   detail::Poll([&](int /*percent*/) { ++calls; }));
    EXPECT_TRUE(std::get<Violation>(proved).message.starts_with("it proves that there is no schedule"));
    EXPECT_EQ(calls, 1); // Each job looks at one stretch.
}

TEST(Poll, CanAbandonTheCheckOfASchedule) {
    const Instance instance = polled_instance(Shop::parallel, Preemption::none);
    Schedule schedule;
    for (int job = 0; job < polled_jobs; ++job) {
        schedule.add({job, job % 2, job / 2 * 2, (job / 2 * 2) + 2});
    }
    int calls = 0;
    EXPECT_TRUE(detail::broken_rules(instance, schedule, detail::Poll([&](int /*percent*/) { ++calls; })).empty());
    EXPECT_EQ(calls, 8); // Seven passes over the pieces.
    const detail::Poll abandon([](int /*percent*/) { throw std::range_error("enough"); });
    EXPECT_THROW(static_cast<void>(detail::broken_rules(instance, schedule, abandon)), std::range_error);
}

} // namespace
} // namespace unitshop::test
