// A period tree has no rule for cuts, and needs none. A cut is written as a split on its count, above the whole search.
// The second part of that split, in which the count is too great, is one crowded leaf.

#include "solve/periods/period_certificate.hpp"

#include <algorithm>
#include <ranges>

namespace unitshop::detail {
namespace {

using PeriodNode = proof::PeriodTree::Node;

/// The checker takes no later time in a count. The search may name the calendar's horizon, which lies beyond, to say
/// that a job counts whenever it completes. No job need wait for either.
constexpr int last_counted_time = 2'100'000'000;

/// Its counts keep the search's numbers.
proof::PeriodLeaf leaf_in_periods(SlotLeaf leaf, const SlotCosts& costs) {
    if (!leaf.crowded) {
        transform_multipliers(leaf, [&](const Rational& value) { return costs.true_amount(value); });
    }
    proof::PeriodLeaf result{.most = std::move(leaf.most), .least = std::move(leaf.least), .crowded = leaf.crowded};
    result.periods.reserve(leaf.prices.size());
    for (auto& [slot, value] : leaf.prices) {
        result.periods.push_back({.index = costs.calendar().period_of(slot).number, .value = std::move(value)});
    }
    return result;
}

void for_each_count_named(std::vector<PeriodNode>& nodes, const auto& visit) {
    for (PeriodNode& node : nodes) {
        if (auto* leaf = std::get_if<proof::PeriodLeaf>(&node)) {
            std::ranges::for_each(leaf->most, visit, &Multiplier::index);
            std::ranges::for_each(leaf->least, visit, &Multiplier::index);
        } else if (auto* split = std::get_if<CountSplit>(&node)) {
            visit(split->time);
        }
    }
}

/// Gives `tree` the counts and cuts that it rests on, and numbers them from 1.
void add_counts(proof::PeriodTree& tree, const SlotCosts& costs, const Counts& counts, const Poll& poll) {
    std::vector<bool> is_used(counts.size());
    for_each_count_named(tree.nodes, [&](int count) { is_used[count] = true; });
    std::vector<PeriodNode> splits;
    for (int count = counts.size() - 1; count >= 0; --count) { // A cut rests on earlier ones only.
        if (const SlotLeaf* reason = counts.reason(count); is_used[count] && reason != nullptr) {
            poll(std::ssize(reason->prices));
            for (const Multiplier& earlier : reason->most) {
                is_used[earlier.index] = true;
            }
            splits.emplace_back(CountSplit{.time = count, .at_most = counts.most(count)});
            tree.nodes.emplace_back(leaf_in_periods(*reason, costs));
        }
    }
    tree.nodes.insert(tree.nodes.begin(), splits.rbegin(), splits.rend());

    std::vector<int> numbers(counts.size());
    for (int count = 0; count < counts.size(); ++count) {
        if (is_used[count]) {
            std::vector<CountTerm>& terms = tree.counts.emplace_back();
            for (const auto& [job, slot, weight] : counts.terms(count)) {
                const int time = std::min(costs.calendar().period_of(slot).number, last_counted_time);
                terms.push_back({.job = job, .time = time, .weight = weight});
            }
            poll(std::ssize(terms));
            numbers[count] = static_cast<int>(tree.counts.size());
        }
    }
    for_each_count_named(tree.nodes, [&](int& count) { count = numbers[count]; });
}

} // namespace

proof::PeriodTree certificate_of(const SlotTree& tree, const SlotCosts& costs, const Counts& counts,
                                 const Rational& target, const Poll& poll) {
    const auto leaf_of = [&](int node) { return leaf_in_periods(tree.leaf(node), costs); };
    const auto written = [&](const SlotSplit& split) -> PeriodNode {
        if (split.job) {
            return TimeSplit{.job = *split.job, .at_most = costs.calendar().period_of(split.slot).number};
        }
        return CountSplit{.time = split.count, .at_most = split.at_most};
    };
    proof::PeriodTree result{.nodes = tree.preorder<PeriodNode>(target, leaf_of, poll, written),
                             .unit = costs.true_amount(costs.unit())};
    add_counts(result, costs, counts, poll);
    return result;
}

} // namespace unitshop::detail
