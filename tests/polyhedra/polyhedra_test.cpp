// The paper's results, and the corrections in docs/mathematics.md, against the enumerator.

#include "polyhedra/windows.hpp"
#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/costs.hpp>
#include <unitshop/polyhedra.hpp>

#include <numeric>

namespace unitshop::test {
namespace {

using enum ObjectiveType;

Times on_grid(std::span<const int> ticks, int grid = 1) {
    Times times;
    for (const int tick : ticks) {
        times.emplace_back(tick, grid);
    }
    return times;
}

Times sorted(Times times) {
    std::ranges::sort(times);
    return times;
}

bool no_later(const Times& a, const Times& b) {
    return std::ranges::equal(a, b, std::less_equal{});
}

/// The least cost, with job i in place i, of an integer point of P² within Theorem 3's bounds.
Real least_over_p2(const Instance& instance) {
    const int m = instance.machines;
    std::optional<Real> least;
    Times point;
    const std::function<void(int)> extend = [&](int place) {
        if (!in_p2(point, m)) {
            return;
        }
        if (place > instance.job_count()) {
            const Real cost = plain_cost(instance, point);
            least = std::min(least.value_or(cost), cost);
            return;
        }
        for (int time = earliest_completion(place, m); time <= latest_completion(place, m); ++time) {
            point.emplace_back(time);
            extend(place + 1);
            point.pop_back();
        }
    };
    extend(1);
    return least.value();
}

TEST(Paper, Examples) {
    EXPECT_EQ(dominating_point(Times{2, 2, 4}, 2), std::nullopt);
    EXPECT_EQ(dominating_point(Times{2, 3, 3}, 2), std::nullopt);
    EXPECT_EQ(dominating_point(Times{3, 3, 3}, 2), (Times{2, 3, 3}));
    EXPECT_EQ(realisability_violation(Times{3, 3, 3}, 2).value().rule, Witness::Rule::tie);
    EXPECT_EQ(realisability_violation(Times{3, 3, {301, 100}}, 2), std::nullopt);
    EXPECT_EQ(dominating_point(Times{3, 3, {9, 2}, {9, 2}}, 3), std::nullopt);
}

TEST(Paper, ResultAOpenShopAndParallelMachinesHaveTheSameCompletionTimes) {
    for (const auto& [n, m] : {std::pair{3, 1}, {2, 3}, {5, 2}, {4, 3}}) {
        EXPECT_EQ(all_completions(n, m, Moves::open_shop, n + m), all_completions(n, m, Moves::preemptive, n + m));
    }
    EXPECT_EQ(minimal_completions(6, 3, Moves::open_shop), minimal_completions(6, 3, Moves::preemptive));
}

TEST(Paper, ResultBDeadlinesInAnyOrder) {
    for_all(1500, [](Choices& choices) {
        const int m = choices.between(1, 4);
        const int n = choices.between(1, 7);
        const Times deadlines = any_times(choices, n, m, choices.between(1, 2));
        EXPECT_EQ(!deadline_violation(deadlines, m, Shop::open, Preemption::none),
                  some_schedule_meets(deadlines, m, Moves::preemptive));
        EXPECT_EQ(!deadline_violation(deadlines, m, Shop::parallel, Preemption::integer),
                  some_schedule_meets(deadlines, m, Moves::preemptive));
        EXPECT_EQ(!deadline_violation(deadlines, m, Shop::parallel, Preemption::none),
                  some_schedule_meets(deadlines, m, Moves::to_the_end));
        if (n <= 5 && m <= 3) {
            EXPECT_EQ(!deadline_violation(deadlines, m), some_schedule_meets(deadlines, m, Moves::preemptive, 2));
        }
    });
}

TEST(Paper, Theorems1To3UndominatedPointsAreTheBestSchedules) {
    for (int m = 1; m <= 5; ++m) {
        for (int n = 1; n <= 7; ++n) {
            std::vector<std::vector<int>> points;
            for_each_undominated_point(n, m, [&](std::span<const int> point) {
                points.emplace_back(point.begin(), point.end());
                EXPECT_EQ(dominating_point(on_grid(point), m), std::nullopt);
                EXPECT_TRUE(in_p2(on_grid(point), m));
                return true;
            });
            // The enumeration stays within Theorem 3's bounds, and the enumerator does not know them.
            EXPECT_EQ(points, minimal_completions(n, m, Moves::preemptive)) << n << " jobs, " << m << " machines";
        }
    }
}

TEST(Paper, Theorems1And2ReductionGivesAnUndominatedPoint) {
    for_all(1000, [](Choices& choices) {
        const int m = choices.between(1, 4);
        const int n = choices.between(1, 7);
        const int grid = n <= 5 && m <= 3 ? choices.between(1, 2) : 1;
        const Times deadlines = any_times(choices, n, m, grid);
        if (deadline_violation(deadlines, m)) {
            EXPECT_TRUE(refuses([&] { return reduce_to_undominated(deadlines, m); }, "cannot be met"));
            return;
        }
        const auto is_minimal = [&](const Times& point) {
            return std::ranges::any_of(minimal_completions(n, m, Moves::preemptive, grid),
                                       [&](const std::vector<int>& ticks) { return on_grid(ticks, grid) == point; });
        };
        const Times reduced = reduce_to_undominated(deadlines, m);
        EXPECT_TRUE(no_later(reduced, deadlines));
        EXPECT_TRUE(is_minimal(sorted(reduced)));
        EXPECT_EQ(dominating_point(sorted(deadlines), m).has_value(), !is_minimal(sorted(deadlines)));
    });
}

TEST(Paper, Lemma1HoldsForAgreeableCosts) {
    for_all(150,
            instances({.max_jobs = 6,
                       .shop = Shop::open,
                       .types = {squared_completion, squared_tardiness, piecewise_linear, tardiness},
                       .agreeable_due_dates = true}),
            [](Instance instance) {
                std::ranges::sort(instance.jobs, [](const Job& a, const Job& b) {
                    return a.weight != b.weight ? a.weight > b.weight : a.due < b.due;
                });
                std::vector<Real> costs;
                for (const auto& ticks :
                     minimal_completions(instance.job_count(), instance.machines, Moves::preemptive)) {
                    costs.push_back(plain_cost(instance, on_grid(ticks)));
                }
                EXPECT_EQ(std::ranges::min(costs), enumerated_optimum(instance));
                if (Costs(instance).is_convex()) {
                    EXPECT_EQ(least_over_p2(instance), enumerated_optimum(instance));
                }
            });
}

TEST(Paper, BlockVectorHasTheLeastPrefixSums) {
    for (int m = 1; m <= 4; ++m) {
        std::vector<int> block;
        for (int place = 1; place <= 7; ++place) {
            block.push_back(block_completion(place, m));
        }
        EXPECT_EQ(minimal_completions(7, m, Moves::to_the_end), std::vector<std::vector<int>>{block});
        for (const auto& point : minimal_completions(7, m, Moves::preemptive)) {
            for (int k = 1; k <= 7; ++k) {
                EXPECT_GE(std::reduce(point.begin(), point.begin() + k), std::reduce(block.begin(), block.begin() + k));
            }
        }
    }
}

TEST(Corrections, APointOfP2NeedNotBeASchedule) {
    const Times point{4, 4, 4, 4, 8, 9, 7};
    const Instance instance = open_shop(4, {completion}, Times(7, 1));
    EXPECT_TRUE(in_p2(point, 4));
    EXPECT_EQ(plain_cost(instance, point), enumerated_optimum(instance));
    EXPECT_EQ(deadline_violation(point, 4), (Witness{Witness::Rule::window, 5, {1, 2, 3, 6}, 19, 20}));
}

TEST(Corrections, P2MisleadsForCostsThatAreNotConvex) {
    const Instance instance = open_shop(4, {.type = piecewise_linear, .points = {{0, 0}, {8, 8}, {9, 8}}}, Times(7, 1));
    EXPECT_EQ(least_over_p2(instance), 39);
    EXPECT_EQ(enumerated_optimum(instance), 40);
}

TEST(Corrections, SortingByWeightFailsForF4) {
    const Instance instance = open_shop(2, {squared_tardiness}, {3, 2, 1}, {4, 2, 2});
    EXPECT_EQ(least_over_p2(instance), 3);
    EXPECT_EQ(enumerated_optimum(instance), 0);
}

TEST(Polyhedra, TheLoadRuleEqualsTheWindows) {
    for_all(1000, [](Choices& choices) {
        const int m = choices.between(1, 6);
        const int n = choices.between(1, 12);
        const int grid = choices.between(1, 3);
        const Times deadlines = any_times(choices, n, m, grid);
        bool obeys = true;
        for (Rational t = 0; t <= n; t += Rational(1, grid)) {
            Rational load;
            for (const Rational& deadline : deadlines) {
                load += std::clamp<Rational>(t + m - deadline, 0, m);
            }
            obeys = obeys && load <= t * m;
        }
        EXPECT_EQ(!deadline_violation(deadlines, m), obeys);
    });
}

TEST(Polyhedra, RealisableVectorsAreThoseOfSchedules) {
    for_all(2000, [](Choices& choices) {
        const int m = choices.between(1, 3);
        const int n = choices.between(1, 5);
        const int grid = n <= 4 && m <= 2 ? choices.between(1, 2) : 1;
        const Times times = any_times(choices, n, m, grid);
        const std::vector<int> ticks = sorted_ticks(times, grid);
        EXPECT_EQ(!realisability_violation(times, m),
                  all_completions(n, m, Moves::preemptive, n + m + 1, grid).contains(ticks));
    });
}

TEST(Polyhedra, TheOrderOfCompletionIsAStableSort) {
    for_all(300, [](Choices& choices) {
        const Rational unit = choices.pick<Rational>({1, {1, 3}, pow(Rational(2), 62)});
        std::vector<Rational> times(choices.between(0, 40));
        std::ranges::generate(times, [&] { return unit * choices.between(-6, 6); });
        std::vector<int> expected(times.size());
        std::iota(expected.begin(), expected.end(), 0);
        std::ranges::stable_sort(expected, {}, [&](int job) { return times[job]; });
        EXPECT_EQ(completion_order(times), expected);
    });
}

TEST(Polyhedra, DeadlinesForAnInstanceFollowItsRules) {
    const Instance instance = open_shop(2, {}, {1, 1, 1});
    const Times fractional{2, {12, 5}, {18, 5}};
    EXPECT_NE(deadline_violation_for(instance, fractional), std::nullopt);
    EXPECT_EQ(deadline_violation_for(with(instance, Shop::open, Preemption::any), fractional), std::nullopt);
    EXPECT_EQ(deadline_violation_for(instance, Times{2, 3, 3}), std::nullopt);
    EXPECT_NE(deadline_violation_for(with(instance, Shop::parallel, Preemption::none), Times{2, 3, 3}), std::nullopt);
    EXPECT_TRUE(refuses([&] { return deadline_violation_for(instance, Times{2, 2}); }, "2 completion times for 3"));
    EXPECT_TRUE(refuses([&] { return deadline_violation_for(instance, Times(4, 9)); }, "4 completion times for 3"));
    EXPECT_TRUE(refuses([] { return deadline_violation_for(open_shop(2, {}, {-1}), Times{2}); }, "weight"));
}

TEST(Polyhedra, ReductionLowersEachTimeInTurnAsFarAsItCan) {
    for_all(150, [](Choices& choices) {
        const int m = choices.between(1, 6);
        // The block vector, with some of its times delayed a little.
        Times times(choices.between(1, 20));
        for (int k = 0; k < std::ssize(times); ++k) {
            times[k] = block_completion(k + 1, m) + (choices.one_in(2) ? Rational(choices.between(0, 3 * m), 7) : 0);
        }
        times = sorted(times);
        Times expected = times;
        const int n = static_cast<int>(times.size());
        for (int k = 0; k < n; ++k) {
            Rational least = k == 0 ? m : expected[k - 1];
            for (int window = std::max(k, m) + 1; window <= std::min(k + m, n); ++window) {
                const Rational sum =
                    std::accumulate(expected.begin() + window - m, expected.begin() + window, Rational());
                least = std::max(least, (window * m) - sum + expected[k]);
            }
            expected[k] = least;
        }
        EXPECT_EQ(reduce_to_undominated(times, m), expected);
    });
}

TEST(Polyhedra, WitnessesStateTheBrokenInequality) {
    using enum Witness::Rule;
    EXPECT_EQ(p1_violation(Times{2, 4, 3}, 2), (Witness{order, 3, {2}, 3, 4}));
    EXPECT_EQ(p1_violation(Times{1, 4, 4}, 2), (Witness{lower_bound, 1, {0}, 1, 2}));
    EXPECT_EQ(p2_violation(Times{2, 5, 2}, 2), (Witness{lower_bound, 3, {2}, 2, 3}));
    EXPECT_EQ(to_string(p2_violation(Times{2, 2, 3}, 2).value()),
              "window 3 is broken: the completion times of jobs 2 and 3 must add up to at least 6, and add up to 5");
    const Times fractional{2, {12, 5}, {18, 5}};
    EXPECT_EQ(deadline_violation(fractional, 2), std::nullopt);
    EXPECT_NE(deadline_violation(fractional, 2, Shop::open, Preemption::none), std::nullopt);
    EXPECT_TRUE(refuses([] { return dominating_point(Times{2, 2, 3}, 2); }, "window 3"));
    EXPECT_TRUE(refuses([] { return in_p1(Times{2}, 0); }, "machines"));
}

TEST(Polyhedra, WitnessesNameTheFirstBrokenInequality) {
    using enum Witness::Rule;
    EXPECT_EQ(Witness().place, 0);
    EXPECT_EQ(p1_violation(Times{3, 2}, 2), (Witness{order, 2, {1}, 2, 3}));
    EXPECT_EQ(p1_violation(Times{2, 2, 2, 2}, 2), (Witness{window, 3, {1, 2}, 4, 6}));
    EXPECT_EQ(p2_violation(Times{1}, 2), (Witness{lower_bound, 1, {0}, 1, 2}));
    EXPECT_EQ(deadline_violation(Times{3, 2, 2}, 2, Shop::parallel, Preemption::none),
              (Witness{window, 3, {2, 0}, 5, 6}));
    EXPECT_EQ(deadline_violation(Times{3, 3, 2}, 2, Shop::parallel, Preemption::none), (Witness{block, 3, {1}, 3, 4}));
    EXPECT_EQ(deadline_violation(Times{3, 3, 2}, 2, Shop::parallel, Preemption::integer), std::nullopt);
    EXPECT_EQ(realisability_violation(Times{5, 5, 5, 5}, 2), (Witness{tie, 3, {0, 1, 2}, 5, 5}));
    EXPECT_TRUE(refuses([] { return in_p2(Times{2}, 0); }, "machines"));
    EXPECT_TRUE(refuses([] { return reduce_to_undominated(Times{1}, 2); }, "cannot be met"));
    EXPECT_EQ(std::pair(latest_completion(5, 3), block_completion(3, 3)), std::pair(7, 3));
}

TEST(Polyhedra, TheEnumerationListsThePointsThatNoneDominates) {
    for (const auto& [n, m] : {std::pair{0, 2}, {2, 3}, {3, 3}, {3, 1}, {6, 2}, {5, 3}, {6, 3}}) {
        // The points of P¹ up to one past Theorem 3's bounds, in lexicographic order.
        std::vector<Times> expected;
        const std::function<void(const Times&)> extend = [&, jobs = n, machines = m](const Times& point) {
            if (std::ssize(point) == jobs && !dominating_point(point, machines)) {
                expected.push_back(point);
            }
            for (Rational time = point.empty() ? machines : point.back();
                 std::ssize(point) < jobs && time <= std::ssize(point) + machines + 1; time += 1) {
                Times longer = point;
                longer.push_back(time);
                if (in_p1(longer, machines)) {
                    extend(longer);
                }
            }
        };
        extend({});
        std::vector<Times> listed;
        for_each_undominated_point(n, m, [&](std::span<const int> point) {
            listed.push_back(on_grid(point));
            return true;
        });
        EXPECT_EQ(listed, expected) << n << " jobs, " << m << " machines";
    }
    int visits = 0;
    for_each_undominated_point(6, 3, [&](std::span<const int> /*point*/) { return ++visits < 2; });
    EXPECT_EQ(visits, 2);
    EXPECT_TRUE(refuses([] { for_each_undominated_point(-1, 2, {}); }, "jobs"));
}

TEST(Polyhedra, TheFirstUndominatedPointsOfManyMachinesComeAtOnce) {
    for (const std::pair<int, int>& size : {std::pair(40, 20), {200, 50}, {70, 60}}) {
        std::vector<Times> listed;
        for_each_undominated_point(size.first, size.second, [&](std::span<const int> point) {
            const Times times(point.begin(), point.end());
            EXPECT_FALSE(dominating_point(times, size.second));
            EXPECT_TRUE(listed.empty() || listed.back() < times);
            listed.push_back(times);
            return listed.size() < 50;
        });
        EXPECT_EQ(listed.size(), 50);
    }
}

TEST(Polyhedra, EachPlaceIsCoveredByItsWindows) {
    const std::vector multipliers{1, 10, 100}; // For the windows 3, 4 and 5, of two places each.
    detail::WindowCover<int> cover(multipliers, 2);
    for (const int expected : {0, 1, 11, 110, 100}) {
        EXPECT_EQ(cover.next(), expected);
    }
}

} // namespace
} // namespace unitshop::test
