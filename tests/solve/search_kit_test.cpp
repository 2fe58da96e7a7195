// The parts that the searches share, each on its own.

#include "solve/search/best_first.hpp"
#include "solve/search/cut_pool.hpp"
#include "solve/search/trial_splits.hpp"

#include <unitshop/generate.hpp>
#include <unitshop/solve.hpp>

#include <gtest/gtest.h>

namespace unitshop::test {
namespace {

TEST(SearchTree, ItsTopSplitsTheWeakestLeavesFirst) {
    detail::SearchTree<detail::proof::LoadLeaf, CountSplit, detail::NoState> tree({}, 1);
    for (const auto& [node, first, second] : {std::array{0, 5, 2}, {1, 8, 9}, {2, 7, 3}}) {
        const int child = tree.split(node, {});
        tree.set_proof(child, {}, first);
        tree.set_proof(child + 1, {}, second);
    }
    // A third leaf raises the bound from 2 to 3. A fourth would split the node with 5, which gains nothing.
    for (const auto& [leaves, bound, nodes] : {std::array{1, 1, 1}, {2, 2, 3}, {3, 3, 5}, {4, 3, 5}}) {
        EXPECT_EQ(tree.bound_of_top(leaves), bound);
        EXPECT_EQ(std::ssize(tree.preorder<detail::proof::LoadTree::Node>(
                      bound, [&](int node) { return tree.leaf(node); }, {})),
                  nodes);
    }
}

TEST(Cutoff, ClosesExactlyTheBoundsThatRoundUpToTheBestCost) {
    const detail::Cutoff cutoff(12, 36);
    for (int bound = -13; bound < 50; ++bound) {
        const Rational proved = cutoff.proved_by(bound);
        EXPECT_EQ(cutoff.closes(bound), bound >= 25) << bound;
        EXPECT_EQ(cutoff.closes(bound), proved == 36) << bound;
        EXPECT_EQ(cutoff.rise_needed(bound), 25 - bound);
        EXPECT_EQ(cutoff.proved_by(cutoff.least_as_good_as(bound)), proved) << bound;
        EXPECT_EQ(cutoff.proved_by(cutoff.least_as_good_as(bound) - 1), proved - 12) << bound;
    }
}

TEST(GapScale, KeepsItsPrecisionAtAnySize) {
    for (const int digits : {2, 18, 19, 199, 201, 308, 400}) {
        const Rational gap = pow(Rational(10), digits);
        const detail::GapScale scale(gap);
        EXPECT_NEAR(scale.share(gap * -1000), -1000, 1e-9) << digits;
        EXPECT_LE(abs(scale.amount(0.25) - (gap / 4)), gap / 1'000'000'000) << digits;
        EXPECT_EQ(scale.amount(0), 0);
        EXPECT_EQ(scale.amount(std::numeric_limits<double>::quiet_NaN()), 0);
        EXPECT_EQ(scale.amount(std::numeric_limits<double>::infinity()), 0);
    }
}

TEST(CutPool, WritesWhatTheLeavesRestOnAndNoMore) {
    detail::CutPool pool({0, 1, 1});
    const int base = pool.add({.denominator = 2, .rules = {{4, 1}}, .shifts = {{1, 1}}});
    pool.add({.denominator = 5, .cuts = {{base, 2}}});
    const int priced = pool.add({.denominator = 3, .rules = {{5, 1}}, .cuts = {{base, 2}}});
    detail::proof::LoadTree tree{
        .nodes = {CountSplit(), detail::proof::LoadLeaf(), detail::proof::LoadLeaf{.cuts = {{priced, 7}}}}};
    const std::vector<LoadCut> expected{{.load = {{4, {1, 2}}}, .shift = {1, 2}, .shifts = {{0, {-1, 2}}}},
                                        {.load = {{5, {1, 3}}}, .cuts = {{1, {2, 3}}}}};
    pool.write_used(tree, {});
    EXPECT_TRUE(tree.cuts == expected);
    EXPECT_TRUE(std::get<detail::proof::LoadLeaf>(tree.nodes.back()).cuts == (std::vector<Multiplier>{{2, 7}}));
}

TEST(TrialSplits, AreTriedUntilTheirHistoryIsTrusted) {
    const SolveOptions options;
    const detail::Budget budget(options);
    detail::SplitHistory history({.trials_to_trust = 2, .patience = 8, .least_gain = 0.01});
    // The first gains most in all, but on one side only.
    const std::vector<detail::Sides> gains{{0.9, 0}, {0.2, 0.3}, {0.1, 0.1}};
    std::vector<detail::RatedSplit<int>> splits;
    for (const int split : {0, 1, 2}) {
        splits.push_back({.split = split, .rating = {.name = {.time = split}, .moves = {0.5, 0.5}}});
    }
    for (const int expected_trials : {6, 6, 0}) {
        int trials = 0;
        const auto try_side = [&](int split, bool second) {
            ++trials;
            return gains[split][second ? 1 : 0];
        };
        const auto chosen = choose_split(splits, history, 100, try_side, budget).value();
        EXPECT_EQ(chosen.split, 1);
        EXPECT_EQ(chosen.rating.gains, gains[1]);
        EXPECT_EQ(trials, expected_trials);
    }
}

TEST(SplitHistory, DiscountsOnlyTheFamilyThatBrokeItsPromise) {
    detail::SplitHistory history({});
    const detail::SplitRating on_count{.gains = {0.5, 0.5}};
    const detail::SplitRating on_job{.name = {.job = 0}, .gains = {0.5, 0.5}};
    history.expect(1, on_count, 0, 100);
    history.expect(3, on_job, 0, 100);
    for (const auto& [node, bound] : {std::pair(1, 0), {2, 50}, {3, 50}, {4, 90}}) {
        history.observe(node, bound);
    }
    EXPECT_DOUBLE_EQ(history.merit(on_job), 0.25);
    EXPECT_LT(history.merit(on_count), 0.1);
}

TEST(SearchCounters, TheLastReportHasTheTotals) {
    for (const auto& [type, method] : {std::pair(ObjectiveType::tardiness, Method::load_search),
                                       {ObjectiveType::late_jobs, Method::selection},
                                       {ObjectiveType::completion, Method::period_search}}) {
        const Instance instance = generate({.jobs = 30,
                                            .seed = 3,
                                            .free_due_dates = uses_due_dates(type),
                                            .settings = {.machines = 5, .objective = type},
                                            .availability = method == Method::period_search});
        Progress last;
        const Solution solution =
            solve(instance, {.build_schedule = false, .on_progress = [&](const Progress& each) { last = each; }});
        ASSERT_EQ(solution.method, to_string(method));
        const auto& tree = std::get<LoadTree>(solution.certificate.value());
        EXPECT_EQ(Real(last.objective), solution.objective);
        EXPECT_EQ(Real(last.lower_bound), solution.objective);
        EXPECT_GE(last.nodes, std::ssize(tree.nodes));
        EXPECT_GE(last.cuts, std::ssize(tree.cuts));
        EXPECT_EQ(last.cuts > 0, method != Method::period_search) << solution.method;
        EXPECT_GT(last.pivots, 0) << solution.method;
    }
}

} // namespace
} // namespace unitshop::test
