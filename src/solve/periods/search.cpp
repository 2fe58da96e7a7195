// Sums of costs with availability: branch and bound on completion times. Each job first asks for its cheapest slot in
// the case. If the flow cannot grant all those, the range of one job in the crowd is split.

#include "solve/branch/search_tree.hpp"
#include "solve/branch/tree_budget.hpp"
#include "solve/periods/conflict.hpp"
#include "solve/periods/periods.hpp"

namespace unitshop::detail {

Answer minimise_sum(const Costs& costs, Placement first, Budget& budget) {
    const Calendar& calendar = first.calendar();
    const int n = calendar.jobs();
    const auto cost_in = [&](int job, int slot) { return costs.rational_value(job, calendar.period_of(slot)); };
    const auto total = [&](const auto& slot_of) {
        Rational sum;
        for (int job = 0; job < n; ++job) {
            sum += cost_in(job, slot_of(job));
        }
        return sum;
    };
    Placement best = std::move(first);
    Rational cost = total([&](int job) { return best.completion(job); });
    const auto tree = std::make_shared<SearchTree<LoadLeaf, TimeSplit, int>>(
        LoadLeaf(), total([&](int job) { return *calendar.earliest(job); }));
    const PrunedTree pruned = [tree](int leaves, const Poll& poll) {
        const auto leaf_of = [&](int node) { return tree->leaf(node); };
        return LoadTree{.nodes = tree->preorder<LoadTree::Node>(tree->bound_of_top(leaves), leaf_of, poll),
                        .by_periods = true};
    };
    TreeBudget limits(costs, budget);
    for (std::vector<int> open{0}; !open.empty() && limits.allows(tree->size(), tree->bytes(), pruned);) {
        const int node = open.back();
        open.pop_back();
        std::vector<SlotRange> ranges;
        for (int job = 0; job < n; ++job) {
            ranges.push_back({.first = *calendar.earliest(job), .last = calendar.last_open(job)});
        }
        tree->for_each_split(node, [&](const TimeSplit& split, bool second) {
            SlotRange& range = ranges[split.job];
            const int slot = calendar.slot_by(split.at_most);
            range = second ? SlotRange{std::max(range.first, *calendar.next_open(split.job, slot)), range.last}
                           : SlotRange{range.first, std::min(range.last, slot)};
        });
        const Rational bound = total([&](int job) { return ranges[job].first; });
        tree->set_proof(node, {}, bound);
        Placement trial(calendar);
        for (int job = 0; job < n; ++job) {
            trial.set_deadline(job, ranges[job].last);
        }
        if (bound >= cost) {
            continue;
        }
        if (!trial.place_all(by_arrival(calendar))) {
            tree->set_proof(node, crowded_leaf(calendar, trial.crowd().slots), cost);
            continue;
        }
        trial = Placement(calendar);
        for (int job = 0; job < n; ++job) {
            trial.set_deadline(job, ranges[job].first);
        }
        if (trial.place_all(by_arrival(calendar))) {
            best = std::move(trial);
            cost = total([&](int job) { return best.completion(job); });
            continue;
        }
        const int job =
            *std::ranges::find_if(trial.crowd().jobs, [&](int j) { return ranges[j].first < ranges[j].last; });
        const int child = tree->split(node, {.job = job, .at_most = calendar.period_of(ranges[job].first)});
        open.insert(open.end(), {child + 1, child});
    }
    Answer answer = answer_from(std::move(best));
    answer.certificate = LoadTree{.nodes = std::vector<LoadTree::Node>(1), .by_periods = true};
    answer.limit = limits.limit_met();
    answer.tree = pruned;
    return answer;
}

} // namespace unitshop::detail
