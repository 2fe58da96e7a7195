// The exact method alone. The interior-point guess is nearly always right, so these tests give it bad ones.

#include "solve/active_set/instances.hpp"
#include "solve/active_set/quadratic/quadratic.hpp"
#include "support/property.hpp"

namespace unitshop::test {
namespace {

using namespace detail::active_set;

struct Unlimited {
    SolveOptions options;
    detail::Budget budget{options};
    detail::Meter meter{budget};
};

TEST(ActiveSet, ReachesTheOptimumFromAnyGuess) {
    const auto draw = [](Choices& choices) { return any_quadratic_instance(choices, 14, 6); };
    for_all(400, drawn_by(draw), [](const Instance& instance, Choices& choices) {
        const Costs costs(instance);
        const std::vector<int> order = agreeable_order(costs).value();
        Unlimited work;
        const QuadraticNetwork network(costs, order, work.meter);
        std::mt19937_64 engine = choices.engine();
        Guess guess{.amounts = std::vector<Rational>(network.arcs.size())};
        for (int arc = 0; arc < network.arc_count(); ++arc) {
            guess.fills.push_back(static_cast<Fill>(engine() % 3));
        }
        for (int node = 0; node <= network.sink(); ++node) {
            guess.potentials.emplace_back(engine() % 50);
        }

        const Flow flow = exact_optimum(network, guess);
        const std::vector<Rational> times = network.times(divided(flow.amounts, flow.scale, work.meter));
        const Solution claim{.completion =
                                 detail::answer_with(sorted_point(times, work.meter), {.order = order}).completion};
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
        Unlimited work;
        EXPECT_EQ(divided(values, divisor, work.meter), expected);
    });
}

} // namespace
} // namespace unitshop::test
