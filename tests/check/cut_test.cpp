// Cuts and the pace rule: for each rule a certificate that it alone rejects, and the bound against its definition.

#include "plain_bounds.hpp"
#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/check.hpp>

namespace unitshop::test {
namespace {

class Cuts : public testing::Test {
protected:
    /// The bound, or the reason for rejecting the tree.
    [[nodiscard]] std::string outcome(std::vector<LoadCut> cuts, LoadLeaf leaf = {}) const {
        const auto result = proved_bound(late, LoadTree{.nodes = {std::move(leaf)}, .cuts = std::move(cuts)});
        return result.index() == 0 ? std::get<Real>(result).rational_part().to_string()
                                   : std::get<Violation>(result).message;
    }
    [[nodiscard]] testing::AssertionResult rejects(std::vector<LoadCut> cuts, LoadLeaf leaf,
                                                   const std::string& cause) const {
        const std::string message = outcome(std::move(cuts), std::move(leaf));
        return testing::AssertionResult(message.find(cause) != std::string::npos) << message;
    }

    Instance late = open_shop(3, {ObjectiveType::late_jobs}, {1, 1, 1, 1, 1}, {4, 4, 4, 4, 4});
};

TEST_F(Cuts, RoundingRaisesTheBound) {
    // A job that is on time adds 2 to the load at 3, which may be 9.
    EXPECT_EQ(outcome({}, {.load = {{3, {1, 2}}}}), "1/2");
    EXPECT_EQ(outcome({{.load = {{3, {1, 2}}}}}, {.cuts = {{1, 1}}}), "1");
    EXPECT_EQ(outcome({{.load = {{3, 1}}}, {.cuts = {{1, {1, 2}}}}}, {.cuts = {{2, 1}}}), "1");
    EXPECT_EQ(outcome({{.load = {{3, {1, 2}}}}}), "0") << "a cut that has no price changes nothing";
}

TEST_F(Cuts, ShiftsArePaidForInTheLimit) {
    EXPECT_EQ(outcome({{.shift = {1, 2}}}, {.cuts = {{1, 1}}}), "-2");
    EXPECT_EQ(outcome({{.shift = {-1, 2}}}, {.cuts = {{1, 1}}}), "-2");
    EXPECT_EQ(outcome({{.shifts = {{0, {1, 2}}, {4, {1, 2}}}}}, {.cuts = {{1, 1}}}), "-1");
    EXPECT_EQ(outcome({{.shifts = {{4, {1, 2}}, {4, {1, 2}}}}}, {.cuts = {{1, 1}}}), "0") << "repeats add up";
}

TEST_F(Cuts, LongFractionsAreRoundedDownToo) {
    const Rational tiny = pow(Rational(10), -30);
    EXPECT_EQ(outcome({{.shift = tiny}}, {.cuts = {{1, 1}}}), "0");
    EXPECT_EQ(outcome({{.shift = -tiny}}, {.cuts = {{1, 1}}}), "-4");
    EXPECT_EQ(outcome({{.shift = (1 / tiny) + Rational(1, 2)}}, {.cuts = {{1, 1}}}), "-2");
}

TEST_F(Cuts, ThePaceRuleKeepsJobsFromWaiting) {
    EXPECT_EQ(outcome({}, {.pace = {{7, 1}}}), "0");
    EXPECT_EQ(outcome({}, {.pace = {{3, 1}}}), "-4");
}

TEST_F(Cuts, EachListHasItsRangeOfIndices) {
    const auto check_range = [&](int first, int last, const auto& outcome_at) {
        for (int index = first - 1; index <= last + 1; ++index) {
            EXPECT_EQ(outcome_at(index) == "0", index >= first && index <= last) << index << ": " << outcome_at(index);
        }
    };
    check_range(0, 5, [&](int t) { return outcome({{.load = {{t, 0}}}}); });
    check_range(3, 7, [&](int t) { return outcome({{.pace = {{t, 0}}}}); });
    check_range(0, 4, [&](int job) { return outcome({{.shifts = {{job, 0}}}}); });
    check_range(1, 2, [&](int cut) { return outcome({{}, {}, {.cuts = {{cut, 0}}}, {}}); });
    check_range(3, 7, [&](int t) { return outcome({}, {.pace = {{t, 0}}}); });
    check_range(1, 2, [&](int cut) { return outcome({{}, {}}, {.cuts = {{cut, 0}}}); });
}

TEST_F(Cuts, NoMultiplierIsNegative) {
    const Rational below(-1, 2);
    EXPECT_TRUE(rejects({{.load = {{3, below}}}}, {}, "negative"));
    EXPECT_TRUE(rejects({{.pace = {{3, below}}}}, {}, "negative"));
    EXPECT_TRUE(rejects({{}, {.cuts = {{1, below}}}}, {}, "negative"));
    EXPECT_TRUE(rejects({}, {.pace = {{3, below}}}, "negative"));
    EXPECT_TRUE(rejects({{}}, {.cuts = {{1, below}}}, "negative"));
}

TEST_F(Cuts, NumbersThatGrowFromCutToCutAreRefused) {
    const Rational too_long = pow(Rational(10), 40);
    const auto is_refused = [&](const std::vector<LoadCut>& cuts, const LoadLeaf& leaf = {}) {
        return refuses([&] { static_cast<void>(outcome(cuts, leaf)); }, "more than 40 digits");
    };
    EXPECT_EQ(outcome({{.shifts = {{0, too_long - 1}}}}, {.cuts = {{1, 1}}}), "0");
    EXPECT_TRUE(is_refused({{.shifts = {{0, too_long}, {1, -too_long}}}}));
    EXPECT_TRUE(is_refused({{.shift = 1 / too_long}}));
    EXPECT_TRUE(is_refused({{.load = {{0, too_long}}, .pace = {{3, too_long}}, .shifts = {{0, too_long - 1}}}}));
    EXPECT_TRUE(is_refused({{}, {.cuts = {{1, too_long}}}}));
    EXPECT_TRUE(is_refused({{.shift = -too_long / 2}}));
    std::vector<LoadCut> chain{{.shifts = {{0, 1}, {1, -1}}}};
    for (int cut = 1; cut <= 40; ++cut) {
        chain.push_back({.cuts = {{cut, 10}}});
    }
    EXPECT_EQ(outcome(chain, {.cuts = {{40, 1}}}), "0");
    EXPECT_TRUE(is_refused(chain, {.cuts = {{41, 1}}}));
}

TEST_F(Cuts, ATableThatWouldFillTheMemoryIsRefused) {
    late = open_shop(1000, {ObjectiveType::late_jobs}, Times(1002, 1), Times(1002, 1000));
    std::vector<LoadCut> cuts(10'000);
    cuts[1].load = {{1000, 1}};
    EXPECT_TRUE(refuses([&] { static_cast<void>(outcome(cuts)); }, "10000 cuts change at 1001 times"));
}

/// A tree with one leaf that prices several cuts, under splits whose other leaves have high bounds or none.
LoadTree any_tree_with_cuts(Choices& choices, int n, int m) {
    const auto some = [&](int first, int last, int least, int most) {
        std::vector<Multiplier> list(first <= last ? choices.between(0, 3) : 0);
        for (Multiplier& entry : list) {
            entry = {choices.between(first, last), Rational(choices.between(least, most), choices.between(1, 4))};
        }
        return list;
    };
    const int horizon = n + m - 1;
    const int most_pace = choices.pick({0, 3, 9});
    LoadTree tree;
    for (int count = choices.between(1, 3); std::ssize(tree.cuts) < count;) {
        tree.cuts.push_back({.load = some(0, n, 0, 3),
                             .pace = some(m, horizon, 0, most_pace),
                             .cuts = some(1, static_cast<int>(tree.cuts.size()), 0, 3),
                             .shift = Rational(choices.between(-3, 3), 3),
                             .shifts = some(0, n - 1, -3, 3)});
    }
    tree.nodes = {LoadLeaf{.load = some(0, n, 0, 3),
                           .pace = some(m, horizon, 0, most_pace),
                           .cuts = some(1, static_cast<int>(tree.cuts.size()), 1, 12)}};
    if (n > 1 && choices.one_in(2)) {
        tree.nodes.insert(choices.one_in(2) ? tree.nodes.end() : tree.nodes.begin(), LoadLeaf());
        tree.nodes.insert(tree.nodes.begin(), TimeSplit{choices.between(0, n - 1), choices.between(m, horizon - 1)});
    }
    return tree;
}

TEST(AnyCuts, ProveTheDocumentedBound) {
    using enum ObjectiveType;
    for_all(1500,
            instances({.max_jobs = 12,
                       .max_machines = 4,
                       .preemption = Preemption::integer,
                       .types = {completion, tardiness, late_jobs, piecewise_linear, custom}}),
            [](const Instance& instance, Choices& choices) {
                const LoadTree tree = any_tree_with_cuts(choices, instance.job_count(), instance.machines);
                EXPECT_EQ(std::get<Real>(proved_bound(instance, tree)), plain_bound(instance, tree));
            });
}

} // namespace
} // namespace unitshop::test
