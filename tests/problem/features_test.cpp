// Which features an instance has, by what it means.

#include "problem/features.hpp"
#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/limits.hpp>

namespace unitshop::test {
namespace {

using detail::Feature;
using detail::Features;

Features features_in(const Instance& instance) {
    return detail::features_of(Costs(instance));
}

TEST(Features, AreASet) {
    using enum Feature;
    EXPECT_FALSE(Features().has(sum));
    Features some{maximum, block_times};
    EXPECT_TRUE(some.has(maximum) && some.has(block_times));
    EXPECT_FALSE(some.has(sum) || some.has(many_machines));
    some.set(many_machines, true);
    EXPECT_FALSE(some.has(sum));
    some.set(sum, true);
    some.set(maximum, false);
    EXPECT_TRUE(some.has(sum));
    some.set(sum, false);
    EXPECT_EQ(some, Features{block_times} | Features{many_machines});
    EXPECT_NE(some, Features{block_times});

    EXPECT_EQ(some.first_outside({sum}), block_times);
    EXPECT_EQ(some.first_outside({block_times}), many_machines);
    EXPECT_EQ(some.first_outside(some | Features{sum}), std::nullopt);
    EXPECT_EQ(Features{sum}.first_outside({}), sum);
}

TEST(Features, FollowTheShopAndTheCosts) {
    using enum Feature;
    const Instance plain = open_shop(2, {}, {1, 1, 1});
    EXPECT_EQ(features_in(plain), (Features{sum, integer_times, staggered_times}));
    EXPECT_EQ(features_in(with(plain, Shop::parallel, Preemption::integer)), features_in(plain));
    EXPECT_EQ(features_in(with(plain, Shop::open, Preemption::any)), (Features{sum, free_preemption, staggered_times}));
    EXPECT_EQ(features_in(with(plain, Shop::parallel, Preemption::none)),
              (Features{sum, integer_times, block_times, unbroken_jobs}));
    EXPECT_EQ(features_in(open_shop(3, {ObjectiveType::makespan}, {1})),
              (Features{maximum, integer_times, block_times}));

    const auto with_costs = [](const Objective& objective) { return features_in(open_shop(2, objective, {1, 1, 1})); };
    EXPECT_EQ(with_costs({.type = ObjectiveType::polynomial, .coefficients = {0, 0, 1, 0}}), features_in(plain));
    EXPECT_EQ(with_costs({.type = ObjectiveType::polynomial, .coefficients = {0, 0, 0, 1}}),
              features_in(plain) | Features{nonquadratic_costs});
    EXPECT_EQ(with_costs({.type = ObjectiveType::discounted, .rate = 1}),
              (features_in(plain) | Features{nonquadratic_costs, irrational_costs}));
}

TEST(Features, AvailabilityCountsByWhatItRulesOut) {
    using enum Feature;
    // The horizon is 4.
    const auto day = [](const Job& job, std::vector<TimeInterval> breaks = {}) {
        return Instance{.machines = 2, .jobs = {{}, job, {}}, .breaks = std::move(breaks)};
    };
    const Features plain = features_in(day({}));
    for (const Instance& instance :
         {day({.release = 0}), day({.release = -5}), day({.unavailable = {{-3, 0}}}), day({}, {{-3, 0}})}) {
        EXPECT_EQ(features_in(instance), plain);
        EXPECT_NO_THROW(validate(with(instance, Shop::open, Preemption::any)));
    }
    for (const Instance& instance : {day({.deadline = 4}), day({.deadline = limits::time}),
                                     day({.unavailable = {{4, 5}}}), day({}, {{-3, 0}, {4, 5}})}) {
        EXPECT_EQ(features_in(instance), plain | Features{availability});
    }
    for (const Instance& instance : {day({.release = 1}), day({.deadline = 3}), day({.unavailable = {{3, 5}}}),
                                     day({.unavailable = {{-3, 1}}}), day({}, {{3, 5}})}) {
        EXPECT_EQ(features_in(instance), (plain | Features{availability, early_availability}));
    }
    EXPECT_TRUE(refuses([&] { validate(day({}, {{-1, -2}})); }, "must end after it begins"));
}

} // namespace
} // namespace unitshop::test
