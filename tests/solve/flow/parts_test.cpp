// The parts of the flow method that `solve` hides.

#include "solve/flow/integers.hpp"
#include "solve/flow/network.hpp"
#include "solve/flow/rational_slopes.hpp"
#include "solve/flow/rounded/binary.hpp"
#include "support/property.hpp"

#include <algorithm>

namespace unitshop::test {
namespace {

using namespace detail::flow;

TEST(Integers, ConvertBothWaysAroundEachPowerOfTwo) {
    for (int bits = 0; bits < 127; ++bits) {
        for (const int change : {-1, 0, 1}) {
            const Rational value = pow(Rational(2), bits) + change;
            EXPECT_TRUE(from_rational<Wide>(value) == (Wide{1} << bits) + change);
            EXPECT_EQ(to_rational(from_rational<Wide>(value)), value);
            EXPECT_EQ(to_rational(from_rational<Big>(value)), value);
        }
    }
}

TEST(Integers, AreTheNarrowestThatFitAndDoNotOverflow) {
    const auto type_for = [](long bits, int overflows) {
        return with_integers(bits, [&]<class Number>(const Number& /*zero*/) -> std::string {
            if (overflows-- > 0) {
                throw Overflow{};
            }
            return std::same_as<Number, Big> ? "big" : std::to_string(8 * sizeof(Number));
        });
    };
    EXPECT_EQ(type_for(58, 0), "64");
    EXPECT_EQ(type_for(59, 0), "128");
    EXPECT_EQ(type_for(122, 0), "128");
    EXPECT_EQ(type_for(123, 0), "big");
    EXPECT_EQ(type_for(58, 1), "128");
    EXPECT_EQ(type_for(58, 2), "big");
}

TEST(Long, AgreesWithGmpAcrossItsLimbs) {
    for_all(2000, [](Choices& choices) {
        const auto any_big = [&](int most_bits) {
            const auto power = [&] {
                return Big(Big(1) << std::min(choices.pick({0, 5, 63, 64, 127, 128, 129, 192, 250}), most_bits));
            };
            const Big first = power() * choices.between(1, 3);
            return Big(abs(first - power() + choices.between(-1, 1)));
        };
        const Big a = any_big(250);
        const Big b = any_big(250);
        const int bits = choices.pick({0, 1, 31, 64, 127, 128, 129, 200});
        EXPECT_EQ((Long(a) + Long(b)).to_big(), a + b);
        EXPECT_EQ(Long(a) <=> Long(b), cmp(a, b) <=> 0);
        EXPECT_EQ(Long(a) - Long(b) <=> 0, cmp(a, b) <=> 0);
        EXPECT_EQ(-Long(a) <=> -Long(b), cmp(b, a) <=> 0);
        EXPECT_EQ((Long(a) + 1 - Long(b) + Long(b) + -1).to_big(), a);
        EXPECT_EQ((Long(a) & Long(b)).to_big(), a & b);
        EXPECT_EQ((Long(a) >> bits).to_big(), a >> bits);
        EXPECT_EQ((Long(a) / (Long(b) + 1)).to_big(), a / (b + 1));
        EXPECT_NEAR(static_cast<double>(Long(a)), a.get_d(), a.get_d() * 1e-15);
        const Big c = any_big(250 - bits);
        const Big d = any_big(bits);
        EXPECT_EQ((Long(c) << bits).to_big(), c << bits);
        EXPECT_EQ((Long(c) * Long(d)).to_big(), c * d);
    });
}

TEST(Binary, CountsInLongsOnlyWhatFits) {
    const Binary value{.mantissa = 5, .exponent = 100};
    EXPECT_EQ(value.count_in(-97, 200).to_big(), Big(5) << 197);
    EXPECT_THROW(static_cast<void>(value.count_in(-98, 200)), Overflow);
    EXPECT_EQ(value.count_in(101, 200).to_big(), 2);
    EXPECT_EQ(value.count_in(1000, 200).to_big(), 0);
}

TEST(Binary, AgreesWithRationals) {
    for_all(500, [](Choices& choices) {
        const auto any_binary = [&] {
            return Binary{.mantissa = choices.between(-12, 12), .exponent = choices.pick({0, 1, -2, 70, -70})};
        };
        Binary a = any_binary();
        const Binary b = any_binary();
        const Rational x = Rational(a.mantissa) * pow(Rational(2), static_cast<int>(a.exponent));
        EXPECT_EQ(is_smaller(a, b), abs(x) < abs(b.to_rational()));
        const int sign = choices.pick({1, -1});
        a.add(b, sign);
        a.shorten();
        EXPECT_EQ(a.to_rational(), x + (b.to_rational() * sign));
    });
}

TEST(StrongComponents, JoinTheNodesThatReachEachOther) {
    for_all(300, [](Choices& choices) {
        const int nodes = choices.between(1, 10);
        std::vector<std::vector<int>> successors(nodes);
        std::vector reaches(nodes, std::vector<bool>(nodes));
        for (int arcs = choices.between(0, 20); arcs > 0; --arcs) {
            const int from = choices.between(0, nodes - 1);
            reaches[from][successors[from].emplace_back(choices.between(0, nodes - 1))] = true;
        }
        for (int via = 0; via < nodes; ++via) {
            for (int pair = 0; pair < nodes * nodes; ++pair) {
                std::vector<bool>& from = reaches[pair / nodes];
                from[pair % nodes] = from[pair % nodes] || (from[via] && reaches[via][pair % nodes]);
            }
        }
        const std::vector<int> labels = strong_components(successors);
        for (int a = 0; a < nodes; ++a) {
            for (int b = 0; b < a; ++b) {
                EXPECT_EQ(labels[a] == labels[b], reaches[a][b] && reaches[b][a]);
            }
            for (const int b : successors[a]) {
                EXPECT_LE(labels[b], labels[a]);
            }
        }
    });
}

TEST(RationalSlopes, CountTheBitsOfTheirSum) {
    // The steepest slope of C² up to the horizon 4 is 7, and the weights add up to 2^70.
    const Instance instance{.machines = 2,
                            .objective = {.type = ObjectiveType::squared_completion},
                            .jobs = {{.weight = pow(Rational(2), 70) - 2}, {}, {}}};
    const SolveOptions options;
    const detail::Budget budget(options);
    detail::Meter meter(budget);
    EXPECT_EQ(RationalSlopes(Costs(instance), std::vector{0, 1, 2}, std::nullopt, meter).bits(), 73);
}

/// Moves a unit from place 2, where it costs 10, to place 1, where it is free. Node 2 has no arcs and starts at `base`.
/// Returns where its potential ends.
template <class Number> Number last_potential(Number base) {
    const SolveOptions options;
    const detail::Budget budget(options);
    detail::Meter meter(budget);
    Network<Number> network{.arcs = {{.tail = 0, .head = 1, .chain = {1, 1}, .high = 2, .flow = 0},
                                     {.tail = 0, .head = 1, .chain = {2, 1}, .high = 1, .flow = 1}},
                            .potentials = {0, -5, base}};
    minimise(network, Slopes<Number>([](int place, int /*offset*/, Number& slope) { slope = place == 1 ? 0 : 10; }, 2),
             meter);
    EXPECT_EQ(network.arcs[0].flow, 1);
    EXPECT_EQ(network.arcs[1].flow, 0);
    return network.potentials[2];
}

template <class Number> void expect_guard() {
    const Number limit = Number{1} << potential_bits<Number>;
    const auto drift = last_potential<Number>(0);
    ASSERT_TRUE(drift != 0);
    const Number edge = (drift > 0 ? limit : -limit) - drift;
    const int outward = drift > 0 ? 1 : -1;
    EXPECT_TRUE(last_potential<Number>(edge - outward) == edge - outward + drift);
    EXPECT_THROW(last_potential<Number>(edge), Overflow);
}

TEST(Network, ReportsAPotentialThatOutgrowsItsInteger) {
    expect_guard<Word>();
    expect_guard<Wide>();
}

} // namespace
} // namespace unitshop::test
