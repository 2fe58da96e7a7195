// Problem: minimise Σ f[j](C[j]) with free preemption, for any piecewise-quadratic nondecreasing costs.
// Optimality: a tree of splits on places and times in which every leaf's multipliers prove the best vector's cost.
// Method: branch and bound, least bound first with dives, on the relaxation in which jobs share places. Doubles choose
// the splits and suggest multipliers; the checker's own formula closes a case; what doubles cannot settle is solved
// again in Rationals. docs/algorithms/order-search.md says why it ends.

#include "solve/methods.hpp"
#include "solve/order_search/bounder.hpp"
#include "solve/order_search/branching.hpp"
#include "solve/order_search/first_vector.hpp"
#include "solve/order_search/numbers.hpp"
#include "solve/order_search/tree.hpp"
#include "solve/start/first_answer.hpp"

#include <algorithm>
#include <map>

namespace unitshop::detail {
namespace order_search {
namespace {

/// Counts shared tangents in full.
std::size_t bytes_of(const Case& part) {
    const Basis& basis = part.relaxation.basis;
    std::size_t bytes = sizeof(Case) + (part.ranges.size() * sizeof(JobRanges)) + (basis.slacks.size() * sizeof(int)) +
                        (basis.shares.capacity() * sizeof(Share));
    for (const Share& share : basis.shares) {
        bytes += heap_bytes(share.column.time) + heap_bytes(share.column.cost);
    }
    for (const std::vector<Rational>& times : *part.tangents) {
        for (const Rational& time : times) {
            bytes += sizeof(Rational) + heap_bytes(time);
        }
    }
    return bytes;
}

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
        : budget_(&budget), bounder_(costs, order, std::move(first), [this] { return must_stop(); }), tree_({}),
          has_tangents_(std::ranges::any_of(
              bounder_.curves(), [&](const Curve& curve) { return needs_tangents(curve, costs.instance()); })) {}

    Answer run(std::vector<int> order, OrderLeaf first_leaf) && {
        const OrderCases& cases = bounder_.cases();
        std::optional<Case> next =
            Case{.ranges = cases.narrowed(cases.present()), .tangents = std::make_shared<const Tangents>(order.size())};
        tree_.strengthen(0, bounder_.proof(next->ranges, std::move(first_leaf)));
        if (!is_closed(*next)) {
            bounder_.pin_to_best(*next);
            strengthen(*next, Arithmetic::rough);
        }
        while (next && !budget_->expired() && tree_.bytes() + waiting_bytes_ <= budget_->max_tree_bytes()) {
            next = expand(std::move(*next));
            if (!next && !waiting_.empty()) {
                next = std::move(waiting_.extract(waiting_.begin()).mapped());
                waiting_bytes_ -= bytes_of(*next);
            }
        }
        waiting_.clear();
        return {.deadlines = bounder_.best(),
                .certificate = OrderTree{.order = std::move(order), .nodes = std::move(tree_).preorder()}};
    }

private:
    using Children = std::array<Case, 2>;

    [[nodiscard]] bool is_closed(const Case& part) const { return tree_.proof(part.node).bound >= bounder_.target(); }

    /// Reports progress too.
    bool must_stop() {
        if (budget_->report_is_due()) {
            budget_->report(bounder_.cost_at_m() + bounder_.target(), bounder_.cost_at_m() + tree_.bound(),
                            static_cast<std::int64_t>(tree_.size()));
        }
        return budget_->expired();
    }

    void strengthen(Case& part, Arithmetic arithmetic) {
        bounder_.relax(part, arithmetic);
        tree_.strengthen(part.node, bounder_.prove(part));
    }
    [[nodiscard]] Arithmetic arithmetic_for(const Case& part) const {
        return part.relaxation.is_exact && bounder_.is_close(part) ? Arithmetic::exact : Arithmetic::rough;
    }

    /// Closes the case or splits it, and returns the child to go on with, if any.
    std::optional<Case> expand(Case part) {
        for (bool is_pinned = false, is_settled = false; !is_closed(part) && !must_stop();) {
            if (bounder_.gap(part) <= 0 || (bounder_.is_close(part) && !part.relaxation.is_exact)) {
                strengthen(part, Arithmetic::exact);
                continue;
            }
            if (!std::exchange(is_pinned, true) && bounder_.pin_to_best(part)) {
                strengthen(part, arithmetic_for(part));
                continue;
            }
            const Rational target = bounder_.target();
            std::vector<Split> splits =
                splits_against(part.relaxation.basis, part.ranges, bounder_.curves(), bounder_.best());
            if (splits.empty()) {
                const bool has_new_tangents = bounder_.settle(part);
                if (!is_closed(part)) {
                    strengthen(part, has_new_tangents ? arithmetic_for(part) : Arithmetic::exact);
                }
                continue;
            }
            // Shortening chords is in vain while the error lies in the tangents.
            const bool is_only_concave =
                std::ranges::count(splits, Split::Kind::concave, &Split::kind) == std::ssize(splits);
            if (is_only_concave && !std::exchange(is_settled, true) && bounder_.settle(part)) {
                strengthen(part, arithmetic_for(part));
                continue;
            }
            bounder_.round(part);
            if (bounder_.target() == target) {
                return keep_worthwhile(splits) ? branch(part, std::move(splits)) : std::nullopt;
            }
            is_pinned = false;
        }
        return std::nullopt;
    }

    /// Leaves short concave splits for last. Beside strictly convex pieces they might never close the gap, so they are
    /// rationed; without a split the case stays a leaf with the bound that it has.
    bool keep_worthwhile(std::vector<Split>& splits) {
        const auto is_short = [](const Split& split) {
            return split.kind == Split::Kind::concave && split.width * 64 < 1;
        };
        if (!std::ranges::all_of(splits, is_short)) {
            std::erase_if(splits, is_short);
        } else if (has_tangents_) {
            std::erase_if(splits, [](const Split& split) { return split.width * (1 << 24) < 1; });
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

    /// Tries the most promising splits, and of those with a history only the first.
    std::pair<Split, Children> choose(const Case& part, std::vector<Split> splits) {
        constexpr int reliable = 4; // trials that make a history
        constexpr int patience = 4; // trials that may fail to improve
        history_.rank(splits);
        std::pair<Split, Children> best;
        double best_merit = -1;
        int failures = 0;
        bool has_tried_known = false;
        for (const Split& split : splits) {
            if (history_.trials(split) >= reliable && std::exchange(has_tried_known, true)) {
                continue;
            }
            Children children = children_of(part, split);
            const auto gain = [&](const Case& child) {
                return std::clamp(1 - (bounder_.gap(child) / bounder_.gap(part)).to_double(), 0.0, 1.0);
            };
            const Gains gains{gain(children[0]), gain(children[1])};
            history_.record(split, gains);
            if (merit(gains) > best_merit) {
                best = {split, std::move(children)};
                best_merit = merit(gains);
            } else {
                ++failures;
            }
            if (best_merit >= 1 || failures >= patience || budget_->expired()) {
                break;
            }
        }
        return best;
    }

    std::optional<Case> branch(const Case& part, std::vector<Split> splits) {
        auto [split, children] = choose(part, std::move(splits));
        children[0].node = tree_.split(part.node, split.node());
        children[1].node = children[0].node + 1;
        if (children[1].relaxation.value < children[0].relaxation.value) {
            std::swap(children[0], children[1]);
        }
        std::optional<Case> next;
        for (Case& child : children) {
            tree_.strengthen(child.node, bounder_.prove(child));
            if (is_closed(child)) {
                continue;
            }
            // A dive goes on while its gap is not much less than the widest.
            if (!next && (waiting_.empty() || bounder_.gap(child) * 4 >= bounder_.gap(waiting_.begin()->second) * 3)) {
                next = std::move(child);
            } else {
                waiting_bytes_ += bytes_of(child);
                const Rational value = child.relaxation.value;
                waiting_.emplace(value, std::move(child));
            }
        }
        return next;
    }

    Budget* budget_;
    Bounder bounder_;
    Tree tree_;
    History history_;
    std::multimap<Rational, Case> waiting_; ///< By the value of the relaxation.
    std::size_t waiting_bytes_ = 0;
    bool has_tangents_;
    int short_splits_left_ = 2000;
};

/// Whether the tableaus and columns of one case fit in the memory allowed for the tree, taken as 64 MiB to 2 GiB.
bool can_search(const Costs& costs, const Budget& budget) {
    const double n = costs.instance().job_count();
    const int m = costs.instance().machines;
    const double limit = std::clamp(static_cast<double>(budget.max_tree_bytes()), 0x1p26, 0x1p31);
    constexpr double bytes_per_column = 160;
    const double tableaus = 1200 * n * n;
    double columns = 0;
    for (int job = 0; job < n && tableaus + (bytes_per_column * columns) <= limit; ++job) {
        const Curve curve = costs.curve(job);
        const auto corners = static_cast<double>(pieces_in_use(curve, costs.instance()).size());
        columns += (n * (needs_tangents(curve, costs.instance()) ? 2 + (m * tangents_per_unit(m)) : 2)) + (m * corners);
    }
    return tableaus + (bytes_per_column * columns) <= limit;
}

} // namespace
} // namespace order_search

Answer solve_by_order_search(const Costs& costs, Budget& budget) {
    using namespace order_search;
    const FirstAnswer start = first_answer(costs, budget);
    OrderLeaf leaf = first_leaf(costs, start.steps);
    std::vector<Rational> times = first_vector(costs, start.order, budget);
    if (budget.expired() || !can_search(costs, budget)) {
        // Without an order there is no dominance, which would take O(n²) time to check.
        OrderTree tree;
        tree.nodes.emplace_back(std::move(leaf));
        return {.deadlines = std::move(times), .certificate = std::move(tree)};
    }
    const std::vector<int> order = order_by_rise(costs);
    return Search(costs, order, std::move(times), budget).run(order, std::move(leaf));
}

} // namespace unitshop::detail
