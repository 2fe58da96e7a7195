// Problem: minimise Σ f[j](C[j]) with free preemption, for any piecewise-quadratic nondecreasing costs.
// Optimality: a tree of splits on places and times in which every leaf's multipliers prove the best vector's cost.
// Method: branch and bound, least bound first with dives, on the relaxation in which jobs share places. Doubles choose
// the splits and suggest multipliers; the checker's own formula closes a case; what doubles cannot settle is solved
// again in Rationals. docs/algorithms/order-search.md says why it ends.

#include "solve/order_search/bounder.hpp"
#include "solve/order_search/branching.hpp"
#include "solve/order_search/first_vector.hpp"
#include "solve/search/tree_budget.hpp"
#include "solve/start/first_answer.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <map>

namespace unitshop::detail {
namespace order_search {
namespace {

/// The pieces that hold somewhere between m and the horizon.
std::span<const Quadratic> pieces_in_use(const Curve& curve, const Instance& instance) {
    const std::size_t first = curve.piece_after(instance.machines);
    return std::span(curve.pieces()).subspan(first, curve.piece_at(instance.horizon()) + 1 - first);
}

bool needs_tangents(const Curve& curve, const Instance& instance) {
    return std::ranges::any_of(pieces_in_use(curve, instance), [](const Quadratic& piece) { return piece.square > 0; });
}

class Search {
public:
    Search(const Costs& costs, std::span<const int> order, std::vector<Rational> first, Budget& budget)
        : budget_(&budget), bounder_(costs, order, std::move(first), budget),
          tree_(std::make_shared<Tree>(OrderLeaf{}, 0)),
          has_tangents_(std::ranges::any_of(
              bounder_.curves(), [&](const Curve& curve) { return needs_tangents(curve, costs.instance()); })) {}

    Answer run(const Costs& costs, const std::vector<int>& order, const OrderLeaf& first_leaf) && {
        const OrderCases& cases = bounder_.cases();
        std::optional<Case> next =
            Case{.ranges = cases.narrowed(cases.present()), .tangents = std::make_shared<const Tangents>(order.size())};
        keep_if_better(0, bounder_.proof(next->ranges, first_leaf));
        const auto reporting = budget_->report_from([this] {
            return Progress{.objective = bounder_.cost_at_m() + bounder_.target(),
                            .lower_bound = bounder_.cost_at_m() + std::min(tree_->bound(), bounder_.target()),
                            .nodes = tree_->size()};
        });
        if (!is_closed(*next)) {
            bounder_.add_tangents_at_best(*next);
            strengthen(*next, Arithmetic::rough);
        }
        const PrunedTree pruned = [tree = tree_, order](int leaves, const Poll& poll) {
            const auto leaf_of = [&](int node) { return tree->leaf(node); };
            return OrderTree{.order = order,
                             .nodes = tree->preorder<OrderTree::Node>(tree->bound_of_top(leaves), leaf_of, poll)};
        };
        TreeBudget limits(costs, *budget_);
        while (next && limits.allows(tree_->size(), tree_->bytes(), pruned)) {
            next = expand(std::move(*next));
            if (!next && !waiting_.empty()) {
                next = tree_->take(waiting_.extract(waiting_.begin()).mapped());
            }
        }
        // A search that ran to its end leaves a gap only where keep_worthwhile gave up.
        const bool gave_up = !next && !budget_->limit_met() && tree_->bound() < bounder_.target();
        if (gave_up) {
            bounder_.try_simplest_times();
        }
        return {.completion = bounder_.best(),
                .certificate = OrderTree{.nodes = std::vector<OrderTree::Node>(1, first_leaf)},
                .limit = gave_up ? Limit::mixed_curvature : limits.limit_met(),
                .tree = pruned};
    }

private:
    using Tree = SearchTree<OrderLeaf, OrderTree::Node, Case>;
    using Children = std::array<Case, 2>;

    [[nodiscard]] bool is_closed(const Case& part) const { return tree_->bound(part.node) >= bounder_.target(); }

    void keep_if_better(int node, Proof proof) {
        if (proof.bound > tree_->bound(node)) {
            tree_->set_proof(node, std::move(proof.leaf), std::move(proof.bound));
        }
    }
    /// Solves the case's relaxation again, and keeps what that proves.
    void strengthen(Case& part, Arithmetic arithmetic) {
        bounder_.relax(part, arithmetic);
        keep_if_better(part.node, bounder_.prove(part));
    }
    /// A case stays in Rationals while its gap is too small for doubles.
    [[nodiscard]] Arithmetic arithmetic_for(const Case& part) const {
        return part.relaxation.is_exact && bounder_.is_close(part) ? Arithmetic::exact : Arithmetic::rough;
    }

    /// A case waits without its tableau, which all its trials will copy.
    void restore_tableau(Case& part) {
        if (!is_closed(part) && !part.relaxation.is_exact && !part.relaxation.tableau) {
            bounder_.relax(part, Arithmetic::rough);
        }
    }
    [[nodiscard]] bool suspects_tangents(const Case& part, const std::vector<Split>& splits) const {
        return std::ranges::count(splits, Split::Kind::concave, &Split::kind) == std::ssize(splits) ||
               (has_tangents_ && bounder_.is_close(part));
    }

    /// Closes the case or splits it, and returns the child to go on with, if any.
    ///
    /// A gap has four possible causes: rounding, tangents that underrate a convex cost, a best vector that is not
    /// optimal, and a job that is spread over places or times. Only the last needs a split, which makes the tree
    /// larger. So each pass applies the first of the other remedies that fits, and the split comes when none does.
    std::optional<Case> expand(Case part) {
        bool has_tried_best = false;  // Tangents at the present best vector.
        bool has_tried_order = false; // Tangents at the best times of the relaxation's order.
        restore_tableau(part);
        while (!is_closed(part) && !budget_->expired()) {
            // 1. The relaxation reaches the target, or all but, and yet nothing is proved: Rationals decide.
            if (bounder_.gap(part) <= 0 || (bounder_.is_close(part) && !part.relaxation.is_exact)) {
                strengthen(part, Arithmetic::exact);
                continue;
            }
            // 2. If the best vector is optimal, the bound can reach its cost only with tangents at its times. And
            //    the solution may owe much of its gap to the tangents around its own times.
            if ((!std::exchange(has_tried_best, true) && bounder_.add_tangents_at_best(part)) ||
                (has_tangents_ && bounder_.add_tangents_at_solution(part))) {
                strengthen(part, arithmetic_for(part));
                continue;
            }
            const Rational target = bounder_.target();
            std::vector<Split> splits =
                splits_against(part.relaxation.basis, part.ranges, bounder_.curves(), bounder_.best());
            // 3. No job is spread, so the solution is one order. Timing it gives a better vector or new tangents. If it
            //    gives neither, doubles were wrong.
            if (splits.empty()) {
                const bool has_new_tangents = bounder_.add_tangents_at_order(part);
                if (!is_closed(part)) {
                    strengthen(part, has_new_tangents ? arithmetic_for(part) : Arithmetic::exact);
                }
                continue;
            }
            // 4. Only chords are left to split. They can be split for ever, in vain if the tangents cause the gap.
            //    Those are also the likely cause of a tiny gap.
            if (suspects_tangents(part, splits) && !std::exchange(has_tried_order, true) &&
                bounder_.add_tangents_at_order(part)) {
                strengthen(part, arithmetic_for(part));
                continue;
            }
            // 5. A better vector lowers the target, and wants tangents of its own. Without one, the case is split.
            bounder_.try_order_of(part);
            if (bounder_.target() == target) {
                return keep_worthwhile(splits) ? branch(part, std::move(splits)) : std::nullopt;
            }
            has_tried_best = false;
        }
        return std::nullopt;
    }

    /// Drops the splits of short chords, unless there are no others. Beside strictly convex pieces they might never
    /// close the gap, so they are rationed. Returns false if none is left: the case then stays a leaf with its gap.
    bool keep_worthwhile(std::vector<Split>& splits) {
        const auto is_short = [](const Split& split) {
            return split.kind == Split::Kind::concave && split.width * (1 << tuning::short_chord_bits) < 1;
        };
        if (!std::ranges::all_of(splits, is_short)) {
            std::erase_if(splits, is_short);
        } else if (has_tangents_) {
            std::erase_if(splits,
                          [](const Split& split) { return split.width * (1 << tuning::shortest_chord_bits) < 1; });
            return !splits.empty() && short_splits_left_-- > 0;
        }
        return true;
    }

    Children children_of(const Case& part, const Split& split) {
        Children children{part, part};
        for (const int side : {0, 1}) {
            children[side].ranges = bounder_.cases().narrowed(split.side(part.ranges, side));
            bounder_.relax(children[side], arithmetic_for(part));
        }
        return children;
    }

    /// How large a tree the case may need, from 0 to 1 for the root.
    [[nodiscard]] double size_of(const Case& part) const {
        const Rational root_gap = std::max(bounder_.target() - root_value_, bounder_.gap(part));
        return std::pow((bounder_.gap(part) / root_gap).to_double(), tuning::size_exponent);
    }

    /// Strong branching: solves both children of the most promising splits, and returns the best. A split that gains
    /// nothing doubles the work below it, so a large case tries many. A small one mostly trusts their history.
    std::pair<Split, Children> choose(const Case& part, std::vector<Split> splits) {
        assert(!splits.empty() && bounder_.gap(part) > 0);
        history_.rank(splits);
        std::pair<Split, Children> best;
        double best_merit = -1;
        // `patience` counts the trials that may still fail to beat the best, and `retrials` the splits with a history
        // that may still be tried.
        double patience = tuning::least_patience + (tuning::more_patience * size_of(part));
        double retrials = 1 + (tuning::more_retrials * size_of(part));
        for (const Split& split : splits) {
            if (history_.knows(split) && --retrials < 0) {
                continue;
            }
            Children children = children_of(part, split);
            const auto gain = [&](const Case& child) {
                return std::clamp(1 - (bounder_.gap(child) / bounder_.gap(part)).to_double(), 0.0, 1.0);
            };
            const Gains gains{gain(children[0]), gain(children[1])};
            history_.record(split, gains);
            const double bonus = split.kind == Split::Kind::breakpoint ? tuning::jump_bonus : 0;
            if (const double worth = merit({gains[0] + bonus, gains[1] + bonus}); worth > best_merit) {
                best = {split, std::move(children)};
                best_merit = worth;
            } else {
                --patience;
            }
            if (best_merit >= 1 || patience <= 0 || budget_->expired()) {
                break;
            }
        }
        return best;
    }

    std::optional<Case> branch(const Case& part, std::vector<Split> splits) {
        if (part.node == 0) {
            root_value_ = part.relaxation.value;
        }
        auto [split, children] = choose(part, std::move(splits));
        children[0].node = tree_->split(part.node, split.node());
        children[1].node = children[0].node + 1;
        if (children[1].relaxation.value < children[0].relaxation.value) {
            std::swap(children[0], children[1]);
        }
        std::optional<Case> next;
        for (Case& child : children) {
            keep_if_better(child.node, bounder_.prove(child));
            if (is_closed(child)) {
                continue;
            }
            // A dive reaches whole orders, and so better vectors, sooner than taking the least bound would.
            if (!next && (waiting_.empty() || bounder_.gap(child) * 4 >= (bounder_.target() - waiting_.begin()->first) *
                                                                             tuning::dive_quarters)) {
                next = std::move(child);
            } else {
                const int node = waiting_.emplace(child.relaxation.value, child.node)->second;
                child.relaxation.tableau.reset();
                tree_->keep(node, std::move(child));
            }
        }
        return next;
    }

    Budget* budget_;
    Bounder bounder_;
    std::shared_ptr<Tree> tree_;
    History history_;
    std::multimap<Rational, int> waiting_; ///< Open nodes, by the value of their relaxation.
    Rational root_value_;                  ///< Of the root's relaxation, when it was split.
    bool has_tangents_;
    int short_splits_left_ = tuning::short_splits;
};

/// Whether the tableaus and columns of one case fit in the memory allowed.
bool can_search(const Costs& costs, const Budget& budget) {
    const double n = costs.instance().job_count();
    const int m = costs.instance().machines;
    const double limit =
        std::clamp(static_cast<double>(budget.max_tree_bytes()), tuning::least_case_bytes, tuning::most_case_bytes);
    const double tableaus = tuning::tableau_bytes * n * n;
    double columns = 0;
    for (int job = 0; job < n && tableaus + (tuning::column_bytes * columns) <= limit; ++job) {
        const Curve curve = costs.curve(job);
        const auto corners = static_cast<double>(pieces_in_use(curve, costs.instance()).size());
        columns += (n * (needs_tangents(curve, costs.instance()) ? 2 + (m * tangents_per_unit(m)) : 2)) + (m * corners);
    }
    return tableaus + (tuning::column_bytes * columns) <= limit;
}

} // namespace
} // namespace order_search

Answer solve_by_order_search(const Costs& costs, Budget& budget) {
    using namespace order_search;
    const FirstAnswer start = first_answer(costs, budget);
    OrderLeaf leaf;
    for (const Rational& price : prices_of(start) | std::views::take_while([](const Rational& x) { return x > 0; })) {
        leaf.prices.push_back({.index = static_cast<int>(leaf.prices.size()) + 1, .value = price});
    }
    std::vector<Rational> times = first_vector(costs, start.order, budget);
    if (const bool fits = can_search(costs, budget); !fits || budget.expired()) {
        // Without an order there is no dominance, which would take O(n²) time to check.
        OrderTree tree;
        tree.nodes.emplace_back(std::move(leaf));
        return {.completion = std::move(times),
                .certificate = std::move(tree),
                .limit = fits ? std::nullopt : std::optional(Limit::too_large)};
    }
    const std::vector<int> order = order_by_rise(costs);
    return Search(costs, order, std::move(times), budget).run(costs, order, leaf);
}

} // namespace unitshop::detail
