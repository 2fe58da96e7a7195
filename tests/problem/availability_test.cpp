// Which instances with availability or a maximum are valid, what a maximum costs, and which periods are open.

#include "problem/closed_times.hpp"
#include "problem/features.hpp"
#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/costs.hpp>
#include <unitshop/limits.hpp>

namespace unitshop::test {
namespace {

using enum ObjectiveType;

/// Two jobs, of which the second is `job`.
Instance day_with(const Job& job, std::vector<TimeInterval> breaks = {}) {
    return {.machines = 2, .jobs = {{}, job}, .breaks = std::move(breaks)};
}

testing::AssertionResult is_invalid(const Instance& instance, const std::string& cause) {
    return refuses([&] { validate(instance); }, cause);
}

TEST(Availability, AnyOfItsFourPartsCounts) {
    EXPECT_FALSE(day_with({.due = 3}).has_availability());
    EXPECT_FALSE(detail::needs_periods(day_with({})));
    for (const Instance& instance : {day_with({.release = 1}), day_with({.deadline = 0}),
                                     day_with({.unavailable = {{0, 1}}}), day_with({}, {{0, 1}})}) {
        EXPECT_TRUE(instance.has_availability());
        EXPECT_TRUE(detail::needs_periods(instance));
    }
    EXPECT_TRUE(detail::needs_periods(open_shop(2, {makespan}, {1})));
    EXPECT_EQ(TimeInterval(), (TimeInterval{0, 0}));
}

TEST(Availability, StatedTimesAreWithinTheLimit) {
    constexpr int most = limits::time;
    EXPECT_EQ(most, 2'000'000'000);
    validate(day_with({.release = most, .deadline = -most, .unavailable = {{-most, most}}}, {{-most, most}}));
    for (const int time : {-most - 1, most + 1}) {
        const TimeInterval interval{std::min(time, 0), std::max(time, 0)};
        EXPECT_TRUE(is_invalid(day_with({.release = time}), "job 2: \"release\" reaches past the limit"));
        EXPECT_TRUE(is_invalid(day_with({.deadline = time}), "job 2: \"deadline\" reaches past the limit"));
        EXPECT_TRUE(is_invalid(day_with({.unavailable = {interval}}), "job 2: \"unavailable\" reaches past the limit"));
        EXPECT_TRUE(is_invalid(day_with({}, {interval}), "\"breaks\" reaches past the limit"));
    }
    EXPECT_TRUE(is_invalid({.jobs = {{.release = most + 1}}}, "job 1"));
}

TEST(Availability, IntervalsEndAfterTheyBegin) {
    EXPECT_TRUE(is_invalid(day_with({.unavailable = {{0, 1}, {3, 3}}}), "must end after it begins"));
    EXPECT_TRUE(is_invalid(day_with({}, {{4, 3}}), "must end after it begins"));
}

TEST(Availability, ItAndTheMaximaNeedWholePeriodsAndRationalCosts) {
    for (const Instance& instance : {day_with({.release = 1}), open_shop(2, {makespan}, {1})}) {
        validate(with(instance, Shop::open, Preemption::none));
        validate(with(instance, Shop::open, Preemption::integer));
        validate(with(instance, Shop::parallel, Preemption::integer));
        EXPECT_TRUE(is_invalid(with(instance, Shop::open, Preemption::any), "whole slots"));
        validate(with(instance, Shop::parallel, Preemption::none));
    }
    Instance instance{.jobs = {{.due = 1, .release = 1}}};
    for (const Objective& objective :
         {Objective{.type = discounted, .rate = 1}, {.type = exponential_lateness, .alpha = 1}}) {
        instance.objective = objective;
        EXPECT_TRUE(is_invalid(instance, "must be rational"));
    }
}

TEST(Waiting, ItsLimitIsInRangeAndNeedsWholePeriodsAndRationalCosts) {
    const auto limited = [](int wait) { return Instance{.machines = 2, .jobs = {{}}, .max_wait = wait}; };
    for (const int wait : {0, limits::time}) {
        const Instance instance = limited(wait);
        EXPECT_TRUE(detail::needs_periods(instance));
        EXPECT_FALSE(detail::closes_periods(instance));
        EXPECT_TRUE(detail::features_of(Costs(instance)).has(detail::Feature::limited_waiting));
    }
    EXPECT_TRUE(is_invalid(limited(-1), "max_wait: must be from 0"));
    EXPECT_TRUE(is_invalid(limited(limits::time + 1), "max_wait: must be from 0"));
    EXPECT_TRUE(is_invalid(with(limited(1), Shop::open, Preemption::any), "a limit on waiting needs work in whole"));
    Instance discounting = limited(1);
    discounting.objective = {.type = discounted, .rate = 1};
    EXPECT_TRUE(is_invalid(discounting, "with a limit on waiting, costs must be rational"));
}

TEST(Waiting, UnbrokenJobsHaveNone) {
    for (const std::optional<int> stated : {std::optional<int>(), std::optional(3)}) {
        const Instance instance{.machines = 2, .jobs = {{}}, .max_wait = stated};
        EXPECT_EQ(detail::longest_wait(instance), stated);
        EXPECT_EQ(detail::longest_wait(with(instance, Shop::parallel, Preemption::integer)), stated);
        EXPECT_EQ(detail::longest_wait(with(instance, Shop::parallel, Preemption::none)), 0);
    }
}

TEST(Waiting, IsTheTimeBetweenThePiecesOfAJob) {
    const Schedule schedule{{0, 0, 7, 8}, {2, 0, {1, 2}, 2}, {0, 1, 3, 4}, {0, 2, 5, 6}, {2, 1, 2, 3}};
    EXPECT_EQ(waiting_times(schedule, 3), (Times{2, 0, 0}));
    EXPECT_TRUE(refuses([&] { return waiting_times(schedule, 2); }, "job 3"));
}

TEST(Maxima, AreOnTheUsersClockAndUseNoWeights) {
    Instance instance = open_shop(2, {makespan}, {5, 0, 7}, {9, {1, 2}, 8});
    instance.time_unit = 15;
    for (const Times& times : {Times{6, 2, 4}, Times{2, 6, 4}, Times{2, 4, 6}}) {
        EXPECT_EQ(Costs(instance).total(times), 90);
    }
    instance.objective.type = max_lateness;
    EXPECT_EQ(Costs(instance).total(Times{6, 2, 4}), Rational(45, 2));
    instance.jobs[1].due = 9;
    EXPECT_EQ(Costs(instance).total(Times{6, 2, 4}), -45);
    instance.jobs[1].due.reset();
    EXPECT_TRUE(is_invalid(instance, "job 2"));
}

std::vector<TimeInterval> any_intervals(Choices& choices) {
    std::vector<TimeInterval> intervals(choices.between(0, 4));
    for (TimeInterval& interval : intervals) {
        interval.from = choices.between(-2, 10);
        interval.to = interval.from + choices.between(1, 4);
    }
    return intervals;
}

bool is_inside(std::span<const TimeInterval> intervals, const Rational& start, const Rational& end) {
    return std::ranges::any_of(intervals, [&](const TimeInterval& i) { return i.from < end && start < i.to; });
}

TEST(ClosedTimes, AreMergedAndMetAsTheirIntervalsAre) {
    for_all(300, [](Choices& choices) {
        const std::vector<TimeInterval> stated = any_intervals(choices);
        const detail::ClosedTimes closed(stated);
        const auto touch = [](const TimeInterval& a, const TimeInterval& b) { return a.to >= b.from; };
        EXPECT_EQ(std::ranges::adjacent_find(closed.intervals(), touch), closed.intervals().end());
        for (Rational start = -3; start < 15; start += Rational(1, 2)) {
            const Rational end = start + Rational(choices.between(1, 5), 2);
            const TimeInterval* met = closed.met_by(start, end);
            ASSERT_EQ(met != nullptr, is_inside(stated, start, end));
            EXPECT_TRUE(met == nullptr || is_inside({met, 1}, start, end));
        }
    });
}

TEST(OpenPeriods, AreThoseThatNothingCloses) {
    for_all(300, [](Choices& choices) {
        const auto perhaps = [&] { return choices.one_in(2) ? std::optional(choices.between(-2, 16)) : std::nullopt; };
        const Job job{.release = perhaps(), .deadline = perhaps(), .unavailable = any_intervals(choices)};
        const std::vector<TimeInterval> stated = any_intervals(choices);
        const detail::ClosedTimes breaks(stated);
        const detail::OpenPeriods open(job, breaks);
        std::optional<std::int64_t> next;
        for (int start = 17; start >= 0; --start) {
            if (start >= job.release.value_or(0) && start < job.deadline.value_or(99) &&
                !is_inside(job.unavailable, start, start + 1) && !is_inside(stated, start, start + 1)) {
                next = start + 1;
            }
            EXPECT_EQ(open.first_after(start), next) << start;
        }
    });
}

} // namespace
} // namespace unitshop::test
