// The exact method alone. The interior-point guess is nearly always right, so these tests give it bad ones.

#include "solve/active_set/instances.hpp"
#include "solve/active_set/quadratic/quadratic.hpp"
#include "solve/active_set/quadratic/quotients.hpp"
#include "support/property.hpp"

#include <unitshop/polyhedra.hpp>

#include <numeric>

namespace unitshop::test {
namespace {

using namespace detail::continuous;

TEST(ActiveSet, ReachesTheOptimumFromAnyGuess) {
    for_all(400, drawn_by([&](Choices& choices) { return any_quadratic_instance(choices, 14, 6); }),
            [](const Instance& instance, Choices& choices) {
                const Costs costs(instance);
                const QuadraticNetwork network(costs, agreeable_order(costs).value());
                std::mt19937_64 engine = choices.engine();
                Guess guess{.amounts = std::vector<Rational>(network.arcs.size())};
                for (int arc = 0; arc < network.arc_count(); ++arc) {
                    guess.loads.push_back(static_cast<Load>(engine() % 3));
                }
                for (int node = 0; node <= network.sink(); ++node) {
                    guess.potentials.emplace_back(engine() % 50);
                }

                const SolveOptions options;
                const detail::Budget budget(options);
                Pace pace(budget);
                const Flow flow = exact_optimum(network, guess, pace).value();
                const Solution claim{.completion =
                                         sorted_deadlines(network.times(flow.true_amounts()), *agreeable_order(costs))};
                EXPECT_EQ(judge(instance, claim, {.build_schedule = false}).verdict, Verdict::optimal);
            });
}

TEST(Quotients, AreThoseOfDividingOneByOne) {
    for_all(100, [](Choices& choices) {
        const auto any_product = [&]() -> Rational {
            Rational product = choices.between(1, 30);
            for (const int prime : {2, 3, 1'000'003}) {
                product *= pow(Rational(prime), choices.pick({0, 0, 1, 2, 50}));
            }
            return product;
        };
        const Rational divisor = any_product();
        std::vector<Rational> values(choices.between(0, 150));
        std::vector<Rational> expected;
        for (Rational& value : values) {
            value = any_product() * choices.pick({1, -1, 0});
            value /= choices.pick({1, 1, 7, 6});
            expected.push_back(value / divisor);
        }
        EXPECT_EQ(detail::divided(values, divisor), expected);
    });
}

TEST(SortedDeadlines, RepairAnOptimumOfP2ThatIsNoSchedule) {
    const std::vector<Rational> times{4, 4, 4, 4, 8, 9, 7};
    ASSERT_TRUE(in_p2(times, 4) && deadline_violation(times, 4));
    EXPECT_EQ(sorted_deadlines(times, std::vector{6, 5, 4, 3, 2, 1, 0}), (std::vector<Rational>{8, 8, 8, 4, 4, 4, 4}));
}

TEST(SortedDeadlines, TakeP2IntoP1) {
    for_all(500, [](Choices& choices) {
        const int m = choices.between(2, 6);
        std::vector<int> order(choices.between(m + 1, 16));
        std::iota(order.begin(), order.end(), 0);
        std::vector<Rational> times;
        for (int place = 1; place <= std::ssize(order); ++place) {
            Rational time = choices.between(earliest_completion(place, m), latest_completion(place, m));
            if (place > m) {
                time = std::max(time, (place * m) - std::accumulate(times.end() - (m - 1), times.end(), Rational()));
            }
            times.push_back(time);
        }
        ASSERT_TRUE(in_p2(times, m));
        EXPECT_TRUE(in_p1(sorted_deadlines(times, order), m));
    });
}

} // namespace
} // namespace unitshop::test
