#include "check/check.hpp"
#include "proof/adapter.hpp"
#include "solve/load_search/branch_and_bound.hpp"
#include "support/property.hpp"

#include <unitshop/polyhedra.hpp>
#include <unitshop/solve.hpp>

#include <set>

namespace unitshop::test {
namespace {

/// Due dates that leave room for 70% of the jobs, which is where the relaxation falls short.
Instance overdue_instance(int jobs, int machines, unsigned seed, const Rational& base_weight = 0) {
    std::mt19937 engine(seed);
    Instance instance{.machines = machines, .objective = {.type = ObjectiveType::tardiness}};
    for (int job = 0; job < jobs; ++job) {
        const Rational weight = (base_weight * (engine() % 10)) + 1;
        instance.jobs.push_back({.weight = weight + (engine() % 10), .due = machines + (engine() % (jobs * 7 / 10))});
    }
    return instance;
}

Instance any_searched_instance(Choices& choices) {
    using enum ObjectiveType;
    return any_instance(choices, {.max_jobs = 16,
                                  .shop = Shop::open,
                                  .preemption = Preemption::none,
                                  .types = {squared_tardiness, tardiness, late_jobs, piecewise_linear, custom},
                                  .more_jobs_than_machines = true});
}

/// The search from the jobs in their own order, with no multipliers.
Solution searched_with(const Instance& instance, int max_cut_rounds) {
    const Costs costs(instance);
    const SolveOptions options;
    detail::Budget budget(options);
    const Rational unit = 27'720'000;
    const detail::CostTable table(costs, unit / detail::cost_unit(costs, budget).value());
    detail::LoadBound bound(table, budget);
    detail::SearchStart start{.unit = unit, .max_cut_rounds = max_cut_rounds};
    for (int job = 0; job < instance.job_count(); ++job) {
        start.order.push_back(job);
        start.times.push_back(block_completion(job + 1, instance.machines));
    }
    const detail::Answer answer = detail::branch_and_bound(bound, start, budget);
    return {.completion = answer.completion,
            .certificate = detail::as_certificate(answer.tree(detail::all_leaves, {}))};
}

/// How many cuts a leaf or another cut refers to.
std::size_t cuts_in_use(const LoadTree& tree) {
    std::set<int> used;
    const auto note = [&](const std::vector<Multiplier>& cuts) {
        for (const Multiplier& cut : cuts) {
            used.insert(cut.index);
        }
    };
    std::ranges::for_each(tree.cuts, note, &LoadCut::cuts);
    for (const LoadTree::Node& node : tree.nodes) {
        if (const auto* leaf = std::get_if<LoadLeaf>(&node)) {
            note(leaf->cuts);
        }
    }
    return used.size();
}

TEST(LoadCuts, ProveWhatSplitsProveAndOnlyUsedOnesAreWritten) {
    int by_cuts_alone = 0;
    int by_both = 0;
    int by_neither = 0;
    for (unsigned seed = 0; seed < 24; ++seed) {
        const Instance instance = overdue_instance(20 + static_cast<int>(seed), 3 + static_cast<int>(seed % 5), seed);
        SCOPED_TRACE(show(instance));
        const Solution split = searched_with(instance, 0);
        const Report expected = check(instance, split);
        EXPECT_EQ(expected.verdict, Verdict::optimal);
        EXPECT_TRUE(std::get<LoadTree>(split.certificate.value()).cuts.empty());
        for (const int rounds : {1, 100}) {
            const Solution solution = searched_with(instance, rounds);
            const Report report = check(instance, solution);
            EXPECT_EQ(report.verdict, Verdict::optimal);
            EXPECT_EQ(report.objective, expected.objective);
            const auto& tree = std::get<LoadTree>(solution.certificate.value());
            EXPECT_EQ(cuts_in_use(tree), tree.cuts.size());
            by_cuts_alone += static_cast<int>(!tree.cuts.empty() && tree.nodes.size() == 1);
            by_both += static_cast<int>(!tree.cuts.empty() && tree.nodes.size() > 1);
            by_neither += static_cast<int>(tree.cuts.empty() && tree.nodes.size() == 1);
        }
    }
    EXPECT_GT(by_cuts_alone, 0);
    EXPECT_GT(by_both, 0);
    EXPECT_GT(by_neither, 0);
}

TEST(LoadCuts, CloseManyStretchesOfTimeWithFewSplits) {
    const Solution solution = solve(overdue_instance(150, 4, 1), {.build_schedule = false});
    EXPECT_EQ(solution.status, Status::optimal);
    const auto& tree = std::get<LoadTree>(solution.certificate.value());
    EXPECT_GT(tree.cuts.size(), 5U);
    EXPECT_LT(tree.nodes.size(), 20U);
}

TEST(LoadCuts, WorkWithWeightsThatNoDoubleHolds) {
    int with_cuts = 0;
    for (unsigned seed = 0; seed < 4; ++seed) {
        const Solution solution =
            solve(overdue_instance(30, 4, seed, pow(Rational(10), 400)), {.build_schedule = false});
        EXPECT_EQ(solution.status, Status::optimal);
        with_cuts += static_cast<int>(!std::get<LoadTree>(solution.certificate.value()).cuts.empty());
    }
    EXPECT_GT(with_cuts, 0);
}

void add_any_cut(Choices& choices, detail::TabulatedPool& pool) {
    const detail::LoadModel& model = pool.model();
    detail::Combination combination{.denominator = choices.between(2, 7)};
    const auto any_term = [&](int count) {
        return detail::CutTerm{.index = choices.between(0, count - 1),
                               .numerator = choices.between(1, combination.denominator - 1)};
    };
    combination.rules = {any_term(model.rules()), any_term(model.rules())};
    if (pool.size() > 0) {
        combination.cuts = {any_term(pool.size())};
    }
    std::vector<int> homes(model.kinds().size());
    std::ranges::generate(homes, [&] { return choices.between(0, model.last_level()); });
    EXPECT_TRUE(pool.add(combination, homes));
}

TEST(LoadCuts, GiveTheBoundThatTheCheckerDerives) {
    int compared = 0;
    for_all(200, drawn_by(any_searched_instance), [&](const Instance& instance, Choices& choices) {
        const Costs costs(instance);
        const SolveOptions options;
        const detail::Budget budget(options);
        const detail::CostTable table(costs, 1);
        detail::LoadBound bound(table, budget);
        const detail::LoadModel& model = bound.model();
        if (model.rules() == 0) {
            return;
        }
        const auto any_time = [&] { return model.time(choices.between(0, model.rules() - 1)); };
        detail::proof::LoadLeaf leaf{.load = {{.index = any_time(), .value = choices.between(0, 3)}},
                                     .least = {{.index = any_time(), .value = choices.between(0, 9)}}};
        for (int cut = 0; cut < 4; ++cut) {
            add_any_cut(choices, *bound.pool());
            if (choices.one_in(2)) {
                leaf.cuts.push_back({.index = cut, .value = choices.between(1, 9)});
            }
        }
        detail::proof::LoadTree tree{.nodes = {leaf}};
        bound.pool()->derivations().write_used(tree, {});
        EXPECT_EQ(std::get<Real>(detail::bound_or_violation(costs, tree, {})),
                  Real(bound.evaluate(leaf, detail::CountRanges(instance)).value().bound));
        ++compared;
    });
    EXPECT_GT(compared, 50);
}

TEST(LoadModel, HasALevelForEachTimeAfterWhichACostRises) {
    for_all(300, drawn_by(any_searched_instance), [](const Instance& instance) {
        const detail::LoadModel model{Costs(instance)};
        for (int time = instance.machines; time < instance.horizon(); ++time) {
            bool rises = false;
            for (int job = 0; job < instance.job_count(); ++job) {
                rises = rises || plain_cost(instance, job, time) < plain_cost(instance, job, time + 1);
            }
            EXPECT_EQ(model.time(model.level_from(time)) == time, rises) << time;
        }
        EXPECT_EQ(model.time(model.last_level()), instance.horizon());
    });
}

} // namespace
} // namespace unitshop::test
