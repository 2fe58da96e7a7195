// Any rational costs with integer times. Three stages each give a schedule and a bound, and the last to finish within
// the budget answers: a heuristic with prices from a sample, the best order for the block vector with its prices, and
// branch and bound.

#include "solve/methods.hpp"
#include "solve/search/branch_and_bound.hpp"
#include "solve/search/first_answer.hpp"
#include "solve/search/transport.hpp"

namespace unitshop::detail {
namespace {

/// About what the relaxation and its factorisation take.
constexpr std::size_t bytes_per_job = 4096;

/// Multipliers are multiples of the unit over this. It holds the usual denominators exactly, and is fine enough that
/// rounding all multipliers to it takes less than a unit off the bound.
Rational resolution(const Instance& instance) {
    Rational parts = 27'720; // The least common multiple of 1 … 12.
    while (parts < Rational(instance.job_count()) * instance.job_count() * instance.machines) {
        parts *= 2;
    }
    return parts;
}

/// The load rule at t counts a job that completes by t once for each machine.
LoadLeaf leaf_of_steps(const std::vector<Multiplier>& steps, int machines) {
    LoadLeaf leaf{.load = steps};
    transform_multipliers(leaf, [&](const Rational& step) { return step / machines; });
    return leaf;
}

/// Spreads the drop in price after each block over the load rules around the block's end.
LoadLeaf leaf_of_prices(const std::vector<Rational>& prices, int m) {
    const int n = static_cast<int>(prices.size());
    LoadLeaf leaf;
    for (int t = 1; t < n; ++t) {
        const int end = std::max((t + (m / 2)) / m, 1) * m;
        if (end < n && prices[end - 1] > prices[end]) {
            leaf.load.push_back({.index = t, .value = ((prices[end - 1] - prices[end]) / m / m).floor()});
        }
    }
    return leaf;
}

Answer single_leaf(std::span<const int> order, std::span<const int> times, LoadLeaf leaf) {
    return {.deadlines = deadlines_of(order, times), .certificate = LoadTree{.nodes = {std::move(leaf)}}};
}

} // namespace

Answer solve_by_load_search(const Costs& costs, Budget& budget) {
    const Instance& instance = costs.instance();
    const int m = instance.machines;
    FirstAnswer first = first_answer(costs, budget);
    const std::optional<Rational> unit = cost_unit(costs, budget);
    if (!unit) {
        return single_leaf(first.order, first.times, leaf_of_steps(first.steps, m));
    }
    const CostTable table(costs, resolution(instance) / *unit);
    std::optional<Assignment> blocks = assign_by_halving(table, first.times, first.order, budget);
    if (!blocks) {
        return single_leaf(first.order, first.times, leaf_of_steps(first.steps, m));
    }
    LoadBound bound(table, budget);
    const CountRanges root(instance);
    std::optional<Dual> plain = bound.evaluate({}, root);
    std::optional<Dual> priced = bound.evaluate(leaf_of_prices(blocks->prices, m), root);
    if (!plain || !priced ||
        instance.jobs.size() * bytes_per_job > std::max<std::size_t>(budget.max_tree_bytes(), 1 << 24)) {
        return single_leaf(blocks->order, first.times, leaf_of_steps(first.steps, m));
    }
    Dual& dual = priced->bound > plain->bound ? *priced : *plain;
    return branch_and_bound(bound,
                            {.unit = resolution(instance),
                             .order = std::move(blocks->order),
                             .times = std::move(first.times),
                             .leaf = std::move(dual.leaf),
                             .bound = dual.bound},
                            budget);
}

} // namespace unitshop::detail
