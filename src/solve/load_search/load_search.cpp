// Any rational costs with integer times. Three stages each give a schedule and a bound, and the last to finish within
// the budget answers: a heuristic with prices from a sample, the best order for the block vector with its prices, and
// branch and bound.

#include "solve/load_search/load_search.hpp"
#include "solve/load_search/branch_and_bound.hpp"
#include "solve/load_search/tuning.hpp"
#include "solve/methods.hpp"
#include "solve/start/first_answer.hpp"

namespace unitshop::detail {
namespace {

/// Whether there is memory for the relaxation.
bool relaxation_fits(const Instance& instance, const Budget& budget) {
    return instance.jobs.size() * load_tuning::bytes_per_job <=
           std::max<std::size_t>(budget.max_tree_bytes(), load_tuning::least_bytes);
}

/// The search's unit. It is so large that rounding all multipliers to integers takes less than a unit off the bound.
Rational resolution(const Instance& instance) {
    return fine_unit(Rational(instance.job_count()) * instance.job_count() * instance.machines);
}

/// The load rule at t counts a job that completes by t once for each machine.
proof::LoadLeaf leaf_of_steps(const std::vector<Multiplier>& steps, int machines) {
    proof::LoadLeaf leaf{.load = steps};
    transform_multipliers(leaf, [&](const Rational& step) { return step / machines; });
    return leaf;
}

/// Spreads the drop in price after each block over the load rules around the block's end.
proof::LoadLeaf leaf_of_prices(const std::vector<Rational>& prices, int m) {
    const int n = static_cast<int>(prices.size());
    proof::LoadLeaf leaf;
    for (int t = 1; t < n; ++t) {
        const int end = std::max((t + (m / 2)) / m, 1) * m;
        if (end < n && prices[end - 1] > prices[end]) {
            leaf.load.push_back({.index = t, .value = ((prices[end - 1] - prices[end]) / m / m).floor()});
        }
    }
    return leaf;
}

/// Shares each multiplier between the levels before and after its time, the nearer taking more. The slack of the load
/// rules is concave between them, so only rounding can lower the bound. The rules at 0 and from n on need no share.
proof::LoadLeaf moved_to_levels(const proof::LoadLeaf& leaf, const LoadModel& model) {
    const int rules = model.rules();
    std::vector<Rational> values(rules + 1);
    for (const auto& [t, value] : leaf.load) {
        const int next = std::min(model.level_from(t), rules);
        const int before = next > 0 ? model.time(next - 1) : 0;
        const int after = next < rules ? model.time(next) : model.jobs();
        values[next] += (value * (t - before) / (after - before)).floor();
        if (next > 0) {
            values[next - 1] += (value * (after - t) / (after - before)).floor();
        }
    }
    proof::LoadLeaf moved;
    for (int rule = 0; rule < rules; ++rule) {
        if (values[rule] > 0) {
            moved.load.push_back({.index = model.time(rule), .value = std::move(values[rule])});
        }
    }
    return moved;
}

/// The best of the multipliers at hand, unless the budget runs out before any is evaluated.
std::optional<Dual> first_dual(LoadBound& bound, const FirstAnswer& first, const Assignment& blocks) {
    const CostTable& table = bound.table();
    const CountRanges root(table.instance());
    proof::LoadLeaf sampled = leaf_of_steps(first.steps, table.instance().machines);
    transform_multipliers(sampled, [&](const Rational& value) { return (value * table.scale()).floor(); });
    std::optional<Dual> best = bound.evaluate(moved_to_levels(sampled, bound.model()), root);
    const proof::LoadLeaf spread = leaf_of_prices(blocks.prices, table.instance().machines);
    std::optional<Dual> priced = bound.evaluate(moved_to_levels(spread, bound.model()), root);
    return best && priced && priced->bound > best->bound ? std::move(priced) : std::move(best);
}

} // namespace

Answer solve_by_load_search_from(const Costs& costs, std::span<const int> agreeable, std::span<const int> times,
                                 Budget& budget) {
    const Instance& instance = costs.instance();
    FirstAnswer first = first_answer(costs, budget);
    proof::LoadLeaf leaf = leaf_of_steps(first.steps, instance.machines);
    const auto single_leaf = [&](std::optional<Limit> limit = {}) {
        return Answer{.completion = times_by_job(first.order, first.times),
                      .certificate = proof::LoadTree{.nodes = {std::move(leaf)}},
                      .limit = limit};
    };

    const std::optional<Rational> unit = cost_unit(costs, budget);
    const CostTable table(costs, resolution(instance) / unit.value_or(1));
    std::optional<Assignment> blocks = unit ? best_order(table, first, budget) : std::nullopt;
    if (!blocks) {
        return single_leaf();
    }
    first.order = agreeable.empty() ? std::move(blocks->order) : std::vector(agreeable.begin(), agreeable.end());
    if (!times.empty()) {
        first.times.assign(times.begin(), times.end());
    }
    LoadBound bound(table, budget);
    std::optional<Dual> dual = first_dual(bound, first, *blocks);
    if (!dual) {
        return single_leaf();
    }
    if (!relaxation_fits(instance, budget)) {
        leaf = std::move(dual->leaf);
        transform_multipliers(leaf, [&](const Rational& value) { return value / table.scale(); });
        return single_leaf(Limit::too_large);
    }
    return branch_and_bound(bound,
                            {.unit = resolution(instance),
                             .order = std::move(first.order),
                             .times = std::move(first.times),
                             .leaf = std::move(dual->leaf),
                             .bound = dual->bound,
                             .is_agreeable = !agreeable.empty()},
                            budget);
}

Answer solve_by_load_search(const Costs& costs, Budget& budget) {
    return solve_by_load_search_from(costs, {}, {}, budget);
}

} // namespace unitshop::detail
