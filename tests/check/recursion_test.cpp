// The recursion: its bound against the enumerator, its states against their definition, and each of its rules.

#include "check/check.hpp"
#include "check/recursion.hpp"
#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/check.hpp>

#include <map>
#include <numeric>

#include <gmock/gmock.h>

namespace unitshop::test {
namespace {

using Backlogs = std::vector<int>; // By time, from 0.

/// Agreeable costs of no particular shape: each job costs what the next does, and perhaps a staircase more.
Instance nested_staircases(Choices& choices) {
    Instance instance{.machines = choices.between(2, 4), .objective = {ObjectiveType::custom}};
    instance.jobs.resize(choices.between(1, 6));
    std::vector<Rational> values(instance.horizon() + 2);
    for (int job = 0; job < instance.job_count(); ++job) {
        Rational added;
        for (Rational& value : values) {
            value += added += choices.one_in(4) ? Rational(choices.between(1, 9), 2) : 0;
        }
        instance.objective.curves.insert(
            instance.objective.curves.begin(),
            Curve::sample([&](int time) { return values[time]; }, 0, instance.horizon() + 1));
    }
    return instance;
}

/// The recursion for the jobs in their own order.
LoadTree recursion_tree(const Instance& instance, std::vector<Multiplier> load = {}) {
    LoadTree tree{.nodes = {LoadLeaf{.load = std::move(load), .recursion = true}},
                  .order = std::vector<int>(instance.jobs.size())};
    std::iota(tree.order.begin(), tree.order.end(), 0);
    return tree;
}

std::vector<Multiplier> any_load(Choices& choices, const Instance& instance) {
    std::vector<Multiplier> load(choices.between(0, 3));
    for (Multiplier& entry : load) {
        entry = {.index = choices.between(1, instance.job_count()),
                 .value = {choices.between(0, 12), choices.pick({1, 3})}};
    }
    return load;
}

/// The bound, or else the reason why there is none.
std::string recursion_outcome(const Instance& instance, const LoadTree& tree) {
    const auto result = proved_bound(instance, tree);
    return std::holds_alternative<Real>(result) ? std::get<Real>(result).to_string()
                                                : std::get<Violation>(result).message;
}

auto is_too_large(const std::string& limit) {
    return testing::ThrowsMessage<InvalidInput>(testing::ContainsRegex("too large to check.*" + limit));
}

testing::AssertionResult breaks(const Instance& instance, const LoadTree& tree, const std::string& cause) {
    const std::string outcome = recursion_outcome(instance, tree);
    return testing::AssertionResult(outcome.find(cause) != std::string::npos) << outcome;
}

/// The states and estimates of docs/certificates.md, from every sequence of backlogs.
class PlainStates {
public:
    PlainStates(const Costs& costs, std::vector<Multiplier> load)
        : costs_(&costs), load_(std::move(load)), n_(costs.instance().job_count()), m_(costs.instance().machines) {}

    /// By the last m − 1 backlogs, the latest first.
    [[nodiscard]] std::map<Backlogs, Rational> at(int time, const std::optional<Rational>& below) const {
        Backlogs start(m_);
        std::iota(start.begin(), start.end(), 0);
        std::map<Backlogs, Rational> states;
        for (const Backlogs& past : extended(start, time)) {
            if (!can_go_on(past)) {
                continue;
            }
            std::optional<Rational> estimate;
            for (const Backlogs& whole : extended(past, n_ + m_ - 1)) {
                estimate = std::min(estimate.value_or(value(whole, time)), value(whole, time));
            }
            if (!below || *estimate < *below) {
                Rational& kept = states.try_emplace({past.rbegin(), past.rbegin() + m_ - 1}, *estimate).first->second;
                kept = std::min(kept, *estimate);
            }
        }
        return states;
    }

private:
    [[nodiscard]] Rational waiting(int time, int backlog) const {
        Rational sum;
        for (int place = time - backlog + 1; place <= std::min(time, n_); ++place) {
            sum += costs_->rational_value(place - 1, time + 1) - costs_->rational_value(place - 1, time);
        }
        return sum;
    }
    [[nodiscard]] int slack(const Backlogs& b, int first) const {
        return std::accumulate(b.begin() + first, b.begin() + first + m_, 0) - (m_ * (m_ - 1) / 2);
    }
    [[nodiscard]] std::vector<Backlogs> extended(const Backlogs& past, int until) const {
        std::vector<Backlogs> all{past};
        for (int time = static_cast<int>(past.size()); time <= until; ++time) {
            for (const Backlogs& before : std::exchange(all, {})) {
                const int top = std::min(before.back() + 1, m_ - 1);
                for (int backlog = waiting(time, m_ - 1).is_zero() ? top : 0; backlog <= top; ++backlog) {
                    all.emplace_back(before).push_back(backlog);
                }
            }
        }
        return all;
    }
    [[nodiscard]] bool can_go_on(Backlogs b) const {
        for (int k = 0; k < m_; ++k) {
            b.push_back(std::min(b.back() + 1, m_ - 1));
        }
        for (int first = 0; first + m_ <= std::ssize(b); ++first) {
            if (slack(b, first) < 0) {
                return false;
            }
        }
        return true;
    }
    /// The cost, less the priced slack of the load rules that end after `time`.
    [[nodiscard]] Rational value(const Backlogs& b, int time) const {
        Rational sum;
        for (int place = 1; place <= n_; ++place) {
            sum += costs_->rational_value(place - 1, std::max(place, m_)) + waiting(place + m_ - 1, b[place + m_ - 1]);
        }
        for (const auto& [first, multiplier] : load_) {
            sum -= first + m_ - 1 > time ? multiplier * slack(b, first) : 0;
        }
        return sum;
    }

    const Costs* costs_;
    std::vector<Multiplier> load_;
    int n_;
    int m_;
};

/// A cost that rises at every time, so that no backlog is forced.
Instance rising_throughout(int jobs, int machines) {
    return open_shop(machines, {ObjectiveType::completion}, std::vector<Rational>(jobs, 1));
}

TEST(Recursion, ProvesTheOptimumOrBelowWhateverTheMultipliers) {
    for_all(150, [](Choices& choices) {
        const Instance instance = nested_staircases(choices);
        const Rational optimum = enumerated_optimum(instance).rational_part();
        LoadTree tree = recursion_tree(instance, any_load(choices, instance));
        if (choices.one_in(2)) {
            tree.below = optimum + Rational(choices.between(-3, 3), 5);
        }
        EXPECT_EQ(recursion_outcome(instance, tree), std::min(optimum, tree.below.value_or(optimum)).to_string())
            << show(instance);
    });
}

TEST(Recursion, HasTheStatesOfItsDefinition) {
    for_all(60, [](Choices& choices) {
        const Instance instance = nested_staircases(choices);
        SCOPED_TRACE(show(instance));
        const Costs costs(instance);
        const std::vector<Multiplier> load = any_load(choices, instance);
        const std::vector<int> order = recursion_tree(instance).order;
        const PlainStates plain(costs, load);
        const int length = instance.machines - 1;
        std::optional<Rational> below;
        if (choices.one_in(2)) {
            below = plain.at(instance.horizon(), {}).begin()->second + choices.between(-2, 2);
        }
        const detail::Recursion recursion(costs, order, load, Rational(1, 2), {});
        detail::BacklogStates last = recursion.start();
        detail::BacklogStates next;
        EXPECT_EQ(plain.at(length, {}).at({last.backlogs.begin(), last.backlogs.end()}),
                  last.states.front().estimate / recursion.scale());
        for (int time = instance.machines; time <= instance.horizon(); ++time) {
            EXPECT_EQ(recursion.advance(time, last, next, below ? std::optional(*below * recursion.scale()) : below),
                      !detail::waiting_costs(costs, order, time).back().is_zero());
            std::map<Backlogs, Rational> found;
            auto past = next.backlogs.begin();
            for (const auto& state : next.states) {
                EXPECT_TRUE(state.estimate.is_integer());
                EXPECT_TRUE(found.emplace(Backlogs(past, past + length), state.estimate / recursion.scale()).second);
                past += length;
            }
            ASSERT_EQ(found, plain.at(time, below)) << "at time " << time;
            std::swap(last, next);
        }
    });
}

TEST(Recursion, HasSoManyStatesForEachNumberOfMachines) {
    for (const auto& [m, expected] : std::map<int, std::size_t>{{2, 2}, {3, 6}, {4, 24}, {5, 110}, {6, 556}}) {
        const Instance instance = rising_throughout(4 * m, m);
        const Costs costs(instance);
        const std::vector<int> order = recursion_tree(instance).order;
        const detail::Recursion recursion(costs, order, {}, {}, {});
        detail::BacklogStates last = recursion.start();
        detail::BacklogStates next;
        for (int time = m; time <= 4 * m; ++time) {
            EXPECT_TRUE(recursion.advance(time, last, next, {}));
            std::swap(last, next);
        }
        EXPECT_EQ(last.states.size(), expected) << m;
        EXPECT_EQ(recursion.scale(), 1);
    }
}

TEST(Recursion, StandsAlone) {
    const Instance instance = open_shop(2, {ObjectiveType::squared_completion}, {3, 3, 2});
    const LoadTree good = recursion_tree(instance);
    EXPECT_EQ(recursion_outcome(instance, good), "56");
    EXPECT_EQ(recursion_outcome(instance, {.nodes = {LoadLeaf{}}}), "32") << "a plain leaf asks for nothing";
    const auto is_refused = [&](const LoadTree& tree) { return breaks(instance, tree, "whose only node"); };
    const LoadLeaf leaf{.recursion = true};
    EXPECT_TRUE(is_refused({.nodes = {LoadLeaf{}}, .order = good.order}));
    EXPECT_TRUE(is_refused({.nodes = {LoadLeaf{}}, .below = 56}));
    EXPECT_TRUE(is_refused({.order = good.order}));
    EXPECT_TRUE(is_refused({.nodes = {CountSplit{2, 1}}, .order = good.order}));
    EXPECT_TRUE(is_refused({.nodes = {leaf, leaf}, .order = good.order}));
    EXPECT_TRUE(is_refused({.nodes = {CountSplit{2, 1}, LoadLeaf{}, leaf}}));
    EXPECT_TRUE(is_refused({.nodes = {leaf}, .cuts = {LoadCut{}}, .order = good.order}));
    for (const auto list : {&LoadLeaf::most, &LoadLeaf::least, &LoadLeaf::pace, &LoadLeaf::cuts, &LoadLeaf::periods}) {
        LoadLeaf more = leaf;
        more.*list = {{2, 0}};
        EXPECT_TRUE(is_refused({.nodes = {more}, .order = good.order}));
    }
}

TEST(Recursion, KeepsTheRulesOfOrdersMultipliersAndUnits) {
    const Instance instance = open_shop(2, {ObjectiveType::squared_completion}, {3, 3, 2});
    LoadTree tree = recursion_tree(instance);
    EXPECT_TRUE(breaks(with(instance, Shop::open, Preemption::any), tree, "integer times"));
    EXPECT_TRUE(breaks(instance, {.nodes = tree.nodes}, "lists 0 of 3"));
    EXPECT_TRUE(breaks(instance, {.nodes = tree.nodes, .order = {0, 2, 1}}, "not agreeable"));
    EXPECT_TRUE(breaks(instance, recursion_tree(instance, {{0, 1}}), "outside 1 to 3"));
    EXPECT_TRUE(breaks(instance, recursion_tree(instance, {{4, 1}}), "outside 1 to 3"));
    EXPECT_TRUE(breaks(instance, recursion_tree(instance, {{1, -1}}), "negative"));
    tree.below = Rational(111, 2);
    EXPECT_EQ(recursion_outcome(instance, tree), "111/2");
    tree.unit = 1;
    EXPECT_EQ(recursion_outcome(instance, tree), "56");
    tree.unit = 2;
    EXPECT_TRUE(breaks(instance, tree, "no multiple"));
}

TEST(Recursion, HasLimits) {
    const auto outcome = [](const Instance& instance) { return recursion_outcome(instance, recursion_tree(instance)); };
    EXPECT_EQ(outcome(rising_throughout(1, 100)), "100");
    for (const int machines : {1, 101}) {
        const Instance instance = rising_throughout(1, machines);
        EXPECT_TRUE(breaks(instance, recursion_tree(instance), "needs 2 to 100 machines"));
    }
    // The size is tested before the order, so an empty order shows where the limit is without running to it.
    const LoadTree priced{.nodes = {LoadLeaf{.load = {{1, 1}}, .recursion = true}}};
    Instance large = rising_throughout(100'000, 100);
    EXPECT_TRUE(breaks(large, priced, "lists 0 of"));
    large.jobs.emplace_back();
    EXPECT_THAT([&] { return recursion_outcome(large, priced); }, is_too_large("limit of 10000000 operations"));
    EXPECT_TRUE(breaks(large, {.nodes = {LoadLeaf{.recursion = true}}}, "lists 0 of"));
}

TEST(Recursion, ItsUnitDividesTheCostsUpToTheHorizon) {
    const auto takes_unit = [](int last_free_time) {
        const Curve half_later({last_free_time}, {{}, {.constant = {1, 2}}});
        const Instance instance = open_shop(2, {.type = ObjectiveType::custom, .curves = {half_later}}, {1, 1, 1});
        LoadTree tree = recursion_tree(instance);
        tree.unit = 1;
        return std::holds_alternative<Real>(proved_bound(instance, tree));
    };
    EXPECT_TRUE(takes_unit(4));
    EXPECT_FALSE(takes_unit(3));
}

TEST(Recursion, CanBeWatchedAndEndsWithItsLastState) {
    const Instance instance = rising_throughout(2000, 2);
    const auto calls = [&](const LoadTree& tree) {
        int count = 0;
        static_cast<void>(
            detail::bound_or_violation(Costs(instance), tree, detail::Poll([&](int /*percent*/) { ++count; })));
        return count;
    };
    // A step for each job, and then at each time two for the machines and two for the states.
    EXPECT_EQ(calls(recursion_tree(instance)), 9);
    // A step for each job and each multiplier, and two for each load rule and each time.
    LoadTree dropped = recursion_tree(instance, std::vector<Multiplier>(1000, {.index = 1}));
    dropped.below = 0;
    EXPECT_EQ(calls(dropped), 11);
}

TEST(Recursion, RefusesTooManyStatesUnlessBelowDropsThem) {
    const Instance instance = rising_throughout(120, 60);
    LoadTree tree = recursion_tree(instance);
    EXPECT_THAT([&] { return recursion_outcome(instance, tree); }, is_too_large("limit of 500000 states"));
    tree.below = 100;
    EXPECT_EQ(recursion_outcome(instance, tree), "100");
}

TEST(Recursion, StopsAStepAtTheFirstStateTooMany) {
    const Instance instance = rising_throughout(120, 60);
    const Costs costs(instance);
    const std::vector<int> order = recursion_tree(instance).order;
    const detail::Recursion recursion(costs, order, {}, {}, {});
    detail::BacklogStates last = recursion.start();
    detail::BacklogStates next;
    for (int time = 60; last.states.size() < 500'000; ++time) {
        recursion.advance(time, last, next, {});
        std::swap(last, next);
    }
    EXPECT_EQ(last.states.size(), 500'001U);
}

} // namespace
} // namespace unitshop::test
