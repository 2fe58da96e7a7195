// Period trees that list counts of their own: each rule for the list, and the bound against its definition.

#include "support/instances.hpp"
#include "support/property.hpp"

#include <gmock/gmock.h>

namespace unitshop::test {
namespace {

using ListedCounts = std::vector<std::vector<CountTerm>>;
using testing::HasSubstr;

/// The bound as text, or the message that comes in its place.
std::string with_counts(const Instance& instance, ListedCounts counts, std::vector<LoadTree::Node> nodes,
                        bool by_periods = true) {
    const auto result = proved_bound(
        instance, LoadTree{.nodes = std::move(nodes), .by_periods = by_periods, .counts = std::move(counts)});
    const auto* bound = std::get_if<Real>(&result);
    return bound != nullptr ? bound->to_string() : std::get<Violation>(result).message;
}

/// All three jobs need period 2 to be on time, and it has two places.
TEST(ListedCounts, ASplitWithACrowdedPartIsACut) {
    Instance instance = open_shop(2, {ObjectiveType::late_jobs}, {2, 2, 2}, {2, 2, 3});
    instance.jobs[2].unavailable = {{0, 1}};
    const ListedCounts on_time{{{0, 2, 1}, {1, 2, 1}, {2, 3, 1}}};
    const LoadLeaf all_three{.least = {{1, 1}}, .periods = {{2, 1}}, .crowded = true};
    const LoadLeaf at_most_two{.most = {{1, 2}}};
    EXPECT_EQ(with_counts(instance, on_time, {CountSplit{1, 2}, at_most_two, all_three}), "2");
    EXPECT_THAT(with_counts(instance, on_time, {CountSplit{1, 1}, at_most_two, all_three}), HasSubstr("crowded"));
}

TEST(ListedCounts, AreWellFormedEvenIfUnused) {
    constexpr int most = 2'100'000'000;
    const Instance instance = open_shop(1, {ObjectiveType::completion}, {1, 1});
    const auto unused = [&](const CountTerm& term) { return with_counts(instance, {{}, {term}}, {LoadLeaf{}}); };
    EXPECT_EQ(unused({0, 1, 0}), "2");
    EXPECT_EQ(unused({1, most, most}), "2");
    EXPECT_THAT(unused({-1, 1, 1}), HasSubstr("no job 0"));
    EXPECT_THAT(unused({2, 1, 1}), HasSubstr("no job 3"));
    EXPECT_THAT(unused({0, 0, 1}), HasSubstr("a term at time 0, outside 1 to 2100000000"));
    EXPECT_THAT(unused({0, most + 1, 1}), HasSubstr("a term at time 2100000001"));
    EXPECT_THAT(unused({0, 1, -1}), HasSubstr("the weight -1, outside 0 to 2100000000"));
    EXPECT_THAT(unused({0, 1, most + 1}), HasSubstr("the weight 2100000001"));
}

TEST(ListedCounts, AreNamedByTheirNumbersAndOnlyInAPeriodTree) {
    const Instance instance = open_shop(1, {ObjectiveType::completion}, {1, 1});
    const ListedCounts two(2);
    for (const int count : {0, 1, 2, 3}) {
        const auto expected = HasSubstr(count == 1 || count == 2 ? "2" : "outside 1 to 2");
        for (const std::vector<LoadTree::Node>& nodes :
             {std::vector<LoadTree::Node>{CountSplit{count, 0}, LoadLeaf{}, LoadLeaf{}},
              {LoadLeaf{.most = {{count, 1}}}},
              {LoadLeaf{.least = {{count, 1}}}}}) {
            const std::string result = with_counts(instance, two, nodes);
            EXPECT_THAT(result, expected);
            EXPECT_EQ(result == "2", count == 1 || count == 2) << result;
        }
    }
    EXPECT_THAT(with_counts(instance, two, {LoadLeaf{}}, false), HasSubstr("\"counts\""));
    const LoadTree recursion{.nodes = {LoadLeaf{.recursion = true}}, .order = {0, 1}, .counts = two};
    EXPECT_TRUE(std::holds_alternative<Violation>(proved_bound(open_shop(2, {}, {1, 1}), recursion)));
}

constexpr int last_counted = 8;

/// The least that `job` pays by the formula of docs/certificates.md. The only availability is breaks.
Rational least_paid_with_counts(const Instance& instance, int job, const ListedCounts& counts, const LoadLeaf& leaf) {
    const auto charge = [&](const std::vector<Multiplier>& list, int c) {
        Rational sum;
        for (const auto& [count, value] : list) {
            for (const CountTerm& term : counts[count - 1]) {
                sum += term.job == job && c <= term.time ? value * term.weight : 0;
            }
        }
        return sum;
    };
    std::optional<Rational> least;
    Times earlier;
    for (int c = 1; c <= 2 * last_counted; ++c) {
        if (instance.breaks[0].from < c && c <= instance.breaks[0].to) {
            continue;
        }
        Rational price;
        for (const auto& [period, value] : leaf.periods) {
            price += period == c ? value : 0;
        }
        if (std::ssize(earlier) >= instance.machines - 1) {
            Rational paid = price + charge(leaf.most, c) - charge(leaf.least, c) + (instance.jobs[job].weight * c);
            std::for_each_n(earlier.begin(), instance.machines - 1, [&](const Rational& each) { paid += each; });
            least = std::min(least.value_or(paid), paid);
        }
        earlier.insert(std::ranges::upper_bound(earlier, price), price);
    }
    return least.value();
}

TEST(ListedCounts, ProveTheDocumentedBound) {
    for_all(1000, [](Choices& choices) {
        const int n = choices.between(1, 3);
        Instance instance =
            open_shop(choices.between(1, 3), {ObjectiveType::completion}, Times(n, choices.between(0, 1)));
        const int pause = choices.between(0, last_counted);
        instance.breaks = {{pause, pause + choices.between(1, 3)}};
        ListedCounts counts(choices.between(1, 3));
        std::vector<int> totals;
        for (std::vector<CountTerm>& terms : counts) {
            terms.resize(choices.between(0, 5));
            totals.push_back(0);
            for (CountTerm& term : terms) {
                term = {choices.between(0, n - 1), choices.between(1, last_counted), choices.between(0, 3)};
                totals.back() += term.weight;
            }
        }
        const auto some = [&](int size, int last) {
            std::vector<Multiplier> list(choices.between(0, size));
            for (Multiplier& each : list) {
                each = {choices.between(1, last), choices.pick<Rational>({1, 2, 7, {1, 2}})};
            }
            return list;
        };
        const int last = static_cast<int>(counts.size());
        const LoadLeaf leaf{.most = some(2, last), .least = some(2, last), .periods = some(8, last_counted)};
        const CountSplit split{choices.between(1, last), choices.between(0, 4)};

        Rational paid;
        for (int job = 0; job < n; ++job) {
            paid += least_paid_with_counts(instance, job, counts, leaf);
        }
        for (const auto& [period, price] : leaf.periods) {
            paid -= price * instance.machines;
        }
        std::array<Rational, 2> sides{paid, paid};
        for (const auto& [count, value] : leaf.most) {
            const int total = totals[count - 1];
            sides[0] -= value * (count == split.time ? std::min(total, split.at_most) : total);
            sides[1] -= value * total;
        }
        for (const auto& [count, value] : leaf.least) {
            sides[1] += value * (count == split.time ? split.at_most + 1 : 0);
        }
        EXPECT_EQ(with_counts(instance, counts, {split, leaf, leaf}), std::ranges::min(sides).to_string());
    });
}

} // namespace
} // namespace unitshop::test
