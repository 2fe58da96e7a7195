// For each rule about certificates, one that this rule alone rejects; and the bounds against their definitions.

#include "plain_bounds.hpp"
#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/check.hpp>

#include <numeric>

namespace unitshop::test {
namespace {

using enum ObjectiveType;

std::optional<Real> bound(const Instance& instance, const Certificate& certificate) {
    const auto result = proved_bound(instance, certificate);
    return std::holds_alternative<Real>(result) ? std::optional(std::get<Real>(result)) : std::nullopt;
}

testing::AssertionResult rejects(const Instance& instance, const Certificate& certificate, const std::string& cause) {
    const auto result = proved_bound(instance, certificate);
    const std::string message = std::holds_alternative<Real>(result) ? "accepted" : std::get<Violation>(result).message;
    return testing::AssertionResult(message.find(cause) != std::string::npos) << message;
}

class Certificates : public testing::Test {
protected:
    Instance squares = open_shop(2, {squared_completion}, {3, 3, 2});
    Instance linear = open_shop(2, {completion}, {3, 2, 1});
    Instance concave = open_shop(2, {.type = discounted, .rate = 1}, {3, 2, 1});
    Instance late = open_shop(2, {late_jobs}, {2, 4, 6}, {2, 2, 2});
};

TEST_F(Certificates, Orders) {
    EXPECT_EQ(bound(linear, BlockCertificate{{0, 1, 2}}), 14);
    EXPECT_TRUE(rejects(linear, BlockCertificate{{0, 1}}, "lists 2 of 3"));
    EXPECT_TRUE(rejects(linear, BlockCertificate{{0, 1, 2, 2}}, "lists 4 of 3"));
    EXPECT_TRUE(rejects(linear, BlockCertificate{{0, 0, 0}}, "twice"));
    EXPECT_TRUE(rejects(linear, BlockCertificate{{0, 1, 3}}, "no job 4"));
    EXPECT_TRUE(rejects(linear, BlockCertificate{{0, 1, -1}}, "no job 0"));
    EXPECT_TRUE(rejects(linear, BlockCertificate{{1, 0, 2}}, "not agreeable"));
    EXPECT_TRUE(rejects(linear, BlockCertificate{{0, 2, 1}}, "not agreeable"));
    const Instance f4 = open_shop(2, {squared_tardiness}, {3, 2, 1}, {4, 2, 2});
    EXPECT_TRUE(rejects(f4, WindowCertificate{{0, 1, 2}, {2, 3, 3}, {1}}, "not agreeable"));
}

TEST_F(Certificates, Block) {
    EXPECT_TRUE(rejects(squares, BlockCertificate{{0, 1, 2}}, "concave"));
    EXPECT_TRUE(rejects(with(squares, Shop::parallel, Preemption::integer), BlockCertificate{{0, 1, 2}}, "concave"));
    EXPECT_EQ(bound(with(squares, Shop::parallel, Preemption::none), BlockCertificate{{0, 1, 2}}), 56);
    EXPECT_EQ(bound(concave, BlockCertificate{{0, 1, 2}}), 6 - Real::exp(-2, 5) - Real::exp(-4));
}

TEST_F(Certificates, Assignment) {
    const Instance blocks = with(late, Shop::parallel, Preemption::none);
    EXPECT_EQ(bound(blocks, AssignmentCertificate{{3, 0}}), 2);
    EXPECT_TRUE(rejects(late, AssignmentCertificate{{3, 0}}, "block times"));
    EXPECT_TRUE(rejects(blocks, AssignmentCertificate{{3, -1}}, "negative"));
    EXPECT_TRUE(rejects(blocks, AssignmentCertificate{{3, 0, 0}}, "3 prices for 2"));
    EXPECT_TRUE(rejects(blocks, AssignmentCertificate{{3}}, "1 prices for 2"));
    EXPECT_TRUE(rejects(with(concave, Shop::parallel, Preemption::none), AssignmentCertificate{{0, 0}}, "rational"));
}

TEST_F(Certificates, Windows) {
    const WindowCertificate free{{0, 1, 2}, {2, {12, 5}, {18, 5}}, {Rational(72, 5)}};
    EXPECT_EQ(bound(with(squares, Shop::open, Preemption::any), free), Rational(276, 5));
    EXPECT_TRUE(rejects(squares, free, "not an integer"));
    EXPECT_TRUE(rejects(concave, WindowCertificate{{0, 1, 2}, {2, 2, 4}, {0}}, "convex"));
    EXPECT_TRUE(rejects(squares, WindowCertificate{{0, 1, 2}, {2, 2, 4}, {-1}}, "negative"));
    EXPECT_TRUE(rejects(squares, WindowCertificate{{0, 1, 2}, {2, 2, 2}, {14}}, "out of range"));
    EXPECT_TRUE(rejects(squares, WindowCertificate{{0, 1, 2}, {3, 2, 4}, {14}}, "out of range"));
    EXPECT_TRUE(rejects(squares, WindowCertificate{{0, 1, 2}, {2, 2, 4, 4}, {14}}, "4 anchors"));
    EXPECT_TRUE(rejects(squares, WindowCertificate{{0, 1, 2}, {2, 2, 4}, {14, 0}}, "2 multipliers"));
    EXPECT_TRUE(rejects(squares, WindowCertificate{{0, 1, 2}, {2, 2}, {14}}, "2 anchors"));
    EXPECT_TRUE(rejects(squares, WindowCertificate{{0, 1, 2}, {2, 2, 4}, {}}, "0 multipliers"));
    EXPECT_EQ(bound(squares, WindowCertificate{{0, 1, 2}, {2, 2, 3}, {0}}), 42);
    EXPECT_EQ(bound(open_shop(2, {}, {1}), WindowCertificate{{0}, {2}, {}}), 2);
    const Instance kinked = open_shop(2, {tardiness}, {2, 2, 2}, {2, 2, 3}, Preemption::any);
    EXPECT_EQ(bound(kinked, WindowCertificate{{0, 1, 2}, {2, 2, 3}, {2}}), 2) << "the slopes at a kink differ";
}

TEST_F(Certificates, TreesAreWhole) {
    const CountSplit split{.time = 2, .at_most = 2};
    const LoadLeaf few{.most = {{2, 2}}};
    const LoadLeaf all{.load = {{2, 9}}, .least = {{2, 18}}};
    EXPECT_EQ(bound(late, LoadTree{{split, few, all}}), 2);
    EXPECT_EQ(bound(late, LoadTree{{split, few, LoadLeaf{}}}), 0) << "a weakened leaf weakens the bound";
    EXPECT_TRUE(rejects(late, LoadTree{{split, few}}, "missing"));
    EXPECT_TRUE(rejects(late, LoadTree{}, "missing"));
    EXPECT_TRUE(rejects(late, LoadTree{{few, few}}, "follow the end"));
}

TEST_F(Certificates, DeepTreesNeedNoStack) {
    constexpr int depth = 20'000;
    OrderTree tree{.order = {0}, .nodes = std::vector<OrderTree::Node>(depth, PlaceSplit{.job = 0, .at_most = 1})};
    tree.nodes.resize((2 * depth) + 1, OrderLeaf{});
    EXPECT_EQ(bound(open_shop(2, {completion}, {1}), tree), 2);
}

TEST_F(Certificates, LoadTree) {
    const auto split = [](const LoadTree::Node& node) { return LoadTree{{node, LoadLeaf{}, LoadLeaf{}}}; };
    EXPECT_TRUE(rejects(with(late, Shop::open, Preemption::any), LoadTree{{LoadLeaf{}}}, "integer times"));
    EXPECT_TRUE(rejects(concave, LoadTree{{LoadLeaf{}}}, "rational"));
    EXPECT_TRUE(rejects(late, split(TimeSplit{3, 2}), "no job 4"));
    EXPECT_TRUE(rejects(late, split(TimeSplit{0, {5, 2}}), "not at an integer"));
    EXPECT_TRUE(rejects(late, split(TimeSplit{0, 1}), "empty"));
    EXPECT_TRUE(rejects(late, split(TimeSplit{0, 4}), "empty"));
    EXPECT_TRUE(rejects(late, split(CountSplit{1, 1}), "outside"));
    EXPECT_TRUE(rejects(late, split(CountSplit{5, 1}), "outside"));
    EXPECT_TRUE(rejects(late, LoadTree{{LoadLeaf{.load = {{1, -1}}}}}, "negative"));
    EXPECT_TRUE(rejects(late, LoadTree{{LoadLeaf{.load = {{4, 1}}}}}, "outside"));
    EXPECT_TRUE(rejects(late, LoadTree{{LoadLeaf{.most = {{1, 1}}}}}, "outside"));
}

TEST_F(Certificates, EachListOfALeafHasItsRangeOfIndices) {
    const auto accepts = [&](auto tree, auto leaf, auto list, int first, int last) {
        for (int index = first - 1; index <= last + 1; ++index) {
            leaf.*list = {{index, 0}};
            tree.nodes = {leaf};
            EXPECT_EQ(bound(late, tree).has_value(), index >= first && index <= last) << index;
        }
    };
    accepts(LoadTree(), LoadLeaf(), &LoadLeaf::load, 0, 3);
    accepts(LoadTree(), LoadLeaf(), &LoadLeaf::most, 2, 4);
    accepts(LoadTree(), LoadLeaf(), &LoadLeaf::least, 2, 4);
    accepts(OrderTree(), OrderLeaf(), &OrderLeaf::windows, 3, 3);
    accepts(OrderTree(), OrderLeaf(), &OrderLeaf::sorted, 1, 2);
    accepts(OrderTree(), OrderLeaf(), &OrderLeaf::prices, 1, 3);
    EXPECT_EQ(bound(late, LoadTree{{CountSplit{4, 1}, LoadLeaf{}, LoadLeaf{}}}), 0);
}

TEST_F(Certificates, TheirPartsStartAtZero) {
    EXPECT_EQ(Multiplier(), (Multiplier{0, 0}));
    EXPECT_EQ(TimeSplit(), (TimeSplit{0, 0}));
    EXPECT_EQ(CountSplit(), (CountSplit{0, 0}));
    EXPECT_EQ(PlaceSplit(), (PlaceSplit{0, 0}));
    EXPECT_EQ(CountTerm(), (CountTerm{0, 0, 1})) << "but a job counts once";
}

TEST_F(Certificates, Unit) {
    const LoadLeaf leaf{.load = {{1, Rational(1, 2)}}};
    EXPECT_EQ(bound(late, LoadTree{{leaf}}), Rational(1, 2));
    EXPECT_EQ(bound(late, LoadTree{{leaf}, 2}), 2);
    EXPECT_TRUE(rejects(late, LoadTree{{leaf}, 4}, "no multiple"));
    EXPECT_TRUE(rejects(late, LoadTree{{leaf}, -2}, "not positive"));
    EXPECT_TRUE(rejects(late, LoadTree{{leaf}, 0}, "not positive"));
    EXPECT_EQ(bound(late, LoadTree{{leaf}, Rational(2, 3)}), Rational(2, 3));
    EXPECT_TRUE(rejects(open_shop(2, {}, {1, 2}), LoadTree{{leaf}, 2}, "job 1 at time 3"));
    EXPECT_EQ(bound(open_shop(2, {}, {1}), LoadTree{{LoadLeaf{}}, 2}), 2) << "times past the horizon do not count";
    for (const Times& costs : {Times{1, 2, 2}, Times{0, 0, 1}}) {
        const Curve odd = Curve::sample([&](int time) { return costs[time - 2]; }, 2, 4);
        EXPECT_TRUE(
            rejects(open_shop(2, {.type = custom, .curves = {odd}}, {1, 1, 1}), LoadTree{{leaf}, 2}, "no multiple"));
    }
}

TEST_F(Certificates, OrderTree) {
    const Instance cubic = open_shop(2, {.type = polynomial, .coefficients = {0, 0, 0, 1}}, {1, 1, 1});
    EXPECT_TRUE(rejects(cubic, OrderTree{{0, 1, 2}, {OrderLeaf{}}}, "piecewise-quadratic"));
    EXPECT_TRUE(rejects(late, OrderTree{{0, 1, 1}, {OrderLeaf{}}}, "twice"));
    EXPECT_TRUE(rejects(late, OrderTree{{0, 1, 2}, {PlaceSplit{3, 1}, OrderLeaf{}, OrderLeaf{}}}, "no job 4"));
    EXPECT_TRUE(rejects(late, OrderTree{{0, 1, 2}, {OrderLeaf{.windows = {{2, 1}}}}}, "outside"));
    EXPECT_TRUE(rejects(late, OrderTree{{0, 1, 2}, {OrderLeaf{.sorted = {{3, 1}}}}}, "outside"));
    EXPECT_EQ(bound(late, OrderTree{{2, 1, 0}, {OrderLeaf{}}}), 2) << "the lightest job is dominated by both others";
    EXPECT_EQ(bound(late, OrderTree{{}, {OrderLeaf{}}}), 0) << "an empty order asks for no dominance";
    EXPECT_TRUE(rejects(late, OrderTree{{2, 1}, {OrderLeaf{}}}, "lists 2 of 3"));
    EXPECT_EQ(bound(late, OrderTree{{0, 1, 2}, {OrderLeaf{}}}), 0) << "no job dominates a heavier one";
}

TEST(AnyCertificate, ProvesTheDocumentedBound) {
    for_all(6000, instances({.max_jobs = 5, .max_machines = 3}), [](const Instance& instance, Choices& choices) {
        const Certificate certificate = any_certificate(choices, instance);
        if (const auto proved = bound(instance, certificate)) {
            EXPECT_EQ(*proved, plain_bound(instance, certificate)) << "kind " << certificate.index();
        }
    });
}

TEST(AnyCertificate, ProvesTheDocumentedBoundWithManyPrices) {
    for_all(100,
            instances({.max_jobs = 30,
                       .max_machines = 2,
                       .shop = Shop::parallel,
                       .preemption = Preemption::none,
                       .types = {tardiness, late_jobs, custom}}),
            [](const Instance& instance, Choices& choices) {
                AssignmentCertificate certificate;
                for (int served = 0; served < instance.job_count(); served += instance.machines) {
                    certificate.prices.emplace_back(choices.between(0, 60));
                }
                EXPECT_EQ(bound(instance, certificate), plain_bound(instance, certificate));
            });
}

/// Parabolas that meet at multiples of 1/2, often with a jump.
Curve any_jumping_curve(Choices& choices, int first, int last) {
    std::vector<Rational> breakpoints;
    std::vector<Quadratic> pieces{{.linear = choices.between(0, 2)}};
    for (Rational x = first; x <= last; x += Rational(choices.between(1, 3), 2)) {
        Quadratic next{.linear = choices.between(0, 3), .square = Rational(choices.between(0, 1), 2)};
        next.constant = pieces.back()(x) - next(x) + choices.pick({0, 1, 4});
        breakpoints.push_back(x);
        pieces.push_back(next);
    }
    return {breakpoints, pieces};
}

TEST(AnyCertificate, ProvesTheDocumentedBoundInOneLeafOfAnOrderTree) {
    // Only the least leaf shows in the bound. Arbitrary multipliers lower a leaf, so one leaf alone gets any.
    for_all(600, [](Choices& choices) {
        const int m = choices.between(2, 3);
        const int n = choices.between(2, 4);
        Times weights(n);
        std::ranges::generate(weights, [&] { return choices.between(1, 2); });
        const Instance instance = open_shop(m, {.type = custom, .curves = {any_jumping_curve(choices, m, n + m)}},
                                            weights, {}, Preemption::any);
        const auto some = [&](int first, int last) {
            std::vector<Multiplier> list;
            for (int index = first; index <= last; ++index) {
                list.push_back({index, choices.pick({0, 0, 0, 2, 9})});
            }
            return list;
        };
        OrderTree tree{.order = std::vector<int>(choices.one_in(3) ? 0 : n),
                       .nodes = {OrderLeaf{some(m + 1, n), some(1, n - 1), some(1, n)}}};
        std::iota(tree.order.begin(), tree.order.end(), 0);
        for (int depth = choices.between(0, 3); depth > 0; --depth) {
            const int job = choices.between(0, n - 1);
            tree.nodes.insert(choices.one_in(3) ? tree.nodes.end() : tree.nodes.begin(), OrderLeaf{});
            tree.nodes.insert(tree.nodes.begin(),
                              choices.one_in(3) ? OrderTree::Node(PlaceSplit{job, choices.between(1, n - 1)})
                                                : TimeSplit{job, Rational(choices.between(2 * m, 2 * (m + 2)), 2)});
        }
        EXPECT_EQ(bound(instance, tree), plain_bound(instance, tree)) << show(instance);
    });
}

TEST(AnyCertificate, NeverProvesMoreThanTheOptimum) {
    for_all(2000, instances({.max_jobs = 5, .max_machines = 3}), [](const Instance& instance, Choices& choices) {
        Certificate certificate = any_certificate(choices, instance);
        if (choices.one_in(2)) {
            spoil(choices, certificate);
        }
        if (const auto proved = bound(instance, certificate)) {
            EXPECT_LE(*proved, enumerated_optimum(instance, instance.has_integer_times() ? 1 : 2));
        }
    });
}

} // namespace
} // namespace unitshop::test
