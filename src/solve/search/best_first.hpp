#pragma once

// The driver of the load search, the period search and the selection. It visits the open node with the least bound,
// since the bound of the tree cannot rise until that node's does.
//
// Only exact bounds close a node. A linear program merely suggests multipliers, schedules and splits, and each method
// can split or close a node without it. So a search ends whatever the floating-point arithmetic does.

#include "solve/search/cutoff.hpp"
#include "solve/search/tree.hpp"
#include "solve/search/tree_budget.hpp"

#include <set>
#include <tuple>

namespace unitshop::detail {

/// How the next node is chosen. Among equal bounds the newest goes first, as the relaxation was last solved near it.
struct NodeOrder {
    /// Whether bounds that round up to the same multiple of the unit count as equal.
    bool rounds_bounds = false;
    /// The least bounds lie near the root, but schedules are found deep down. So about one split in so many belongs to
    /// a *dive*, which goes on with a child until it meets a closed node. With 0 there are none.
    int splits_per_dive_step = 0;
};

/// For a search whose open nodes keep nothing.
struct NoState {
    [[nodiscard]] static std::size_t bytes() { return 0; }
};

/// The tree of one search, and its open nodes. A *method* that runs on it has these functions:
///
///   start()             opens the root, or visits it
///   visit(node, state)  bounds a node. Unless that closes it or the budget runs out, it ends in defers() or in
///                       open_children().
///   bytes()             its memory beside the tree
///   pruned()            its certificates, by way of the function of that name here
///   progress()          its best cost, its bound and its counters
template <class Leaf, class Split, class State> class BestFirst {
public:
    using Tree = SearchTree<Leaf, Split, State>;

    /// Refers to `costs` and `budget`, and to `best_cost`, which the method lowers as it finds schedules.
    BestFirst(Tree root, NodeOrder order, Rational unit, const Rational& best_cost, const Costs& costs, Budget& budget)
        : tree_(std::make_shared<Tree>(std::move(root))), order_(order), unit_(std::move(unit)), best_cost_(&best_cost),
          budget_(&budget), tree_budget_(costs, budget) {}

    [[nodiscard]] Tree& tree() { return *tree_; }
    [[nodiscard]] const Tree& tree() const { return *tree_; }
    /// For the best cost at this moment.
    [[nodiscard]] Cutoff cutoff() const { return {unit_, *best_cost_}; }
    [[nodiscard]] bool is_closed(int node) const { return cutoff().closes(tree_->bound(node)); }
    /// Set if memory ended the search.
    [[nodiscard]] std::optional<Limit> limit_met() const { return tree_budget_.limit_met(); }

    /// Searches until every node is closed, or a limit is met.
    template <class Method> void run(Method& method) {
        const auto reporting = budget_->report_from([&] { return method.progress(); });
        method.start();
        while (!open_.empty() && !is_closed(open_.begin()->node) && may_go_on(method)) {
            const int node = next_node();
            method.visit(node, tree_->take(node));
        }
        if (const auto& on_progress = budget_->options().on_progress) {
            Progress totals = method.progress();
            totals.elapsed = budget_->elapsed();
            on_progress(totals);
        }
    }
    /// Once it has said no, it always does.
    template <class Method> [[nodiscard]] bool may_go_on(const Method& method) {
        return tree_budget_.allows(tree_->size(), tree_->bytes() + method.bytes(), method.pruned());
    }

    /// The node waits for a visit. Its bound may not change until then.
    void open(int node, State state = {}) {
        tree_->keep(node, std::move(state));
        open_.insert(entry(node));
    }
    /// Gives the visited node the `leaf` and `bound` of `priced`, and returns whether they close it. Such a leaf is
    /// shortened first, with the help of `evaluate`.
    template <class Priced, class Evaluate> bool settle(int node, Priced priced, const Evaluate& evaluate) {
        if (cutoff().closes(priced.bound)) {
            shorten(priced, cutoff(), evaluate);
        }
        tree_->set_proof(node, std::move(priced.leaf), std::move(priced.bound));
        return is_closed(node);
    }
    /// Opens the visited node again if its new bound is no longer the least, and returns whether it did. Choosing a
    /// split is dear, and a better schedule may close the node before its turn comes again.
    [[nodiscard]] bool defers(int node, const State& state) {
        const bool waits = budget_->expired() || (!is_diving_ && !open_.empty() && *open_.begin() < entry(node));
        if (waits) {
            open(node, state);
        }
        return waits;
    }
    /// Opens those of two new children that are not closed. A dive goes on with the one whose bound is expected to
    /// gain less, as the cheaper schedules are likely to be there.
    void open_children(int first, const State& state = {}, std::array<double, 2> gains = {}) {
        assert(first + 2 == tree_->size() && !dive_);
        for (const int side : {0, 1}) {
            if (!is_closed(first + side)) {
                open(first + side, state);
                if (is_diving_ && (!dive_ || gains[1] < gains[0])) {
                    dive_ = first + side;
                }
            }
        }
        dive_steps_ += is_diving_ ? 1 : 0;
    }

    /// The certificates of the tree's top parts. write(tree, target, poll) returns the one whose leaves all reach
    /// `target`. The result outlives the search, so `write` must own or share what it needs.
    template <class Write> [[nodiscard]] PrunedTree pruned(const Write& write) const {
        return [tree = tree_, now = cutoff(), write](int leaves, const Poll& poll) {
            return write(*tree, now.least_as_good_as(tree->bound_of_top(leaves)), poll);
        };
    }

private:
    struct OpenNode {
        Rational bound;
        int node = 0;
        bool operator<(const OpenNode& other) const {
            return std::tie(bound, other.node) < std::tie(other.bound, node);
        }
    };

    [[nodiscard]] OpenNode entry(int node) const {
        const Rational& bound = tree_->bound(node);
        return {.bound = order_.rounds_bounds ? rounded_up(bound, unit_) : bound, .node = node};
    }
    int next_node() {
        const int splits = tree_->size() / 2;
        is_diving_ = dive_ || (order_.splits_per_dive_step > 0 && dive_steps_ * order_.splits_per_dive_step <= splits);
        const auto next = dive_ ? open_.find(entry(*std::exchange(dive_, std::nullopt))) : open_.begin();
        assert(next != open_.end());
        return open_.extract(next).value().node;
    }

    std::shared_ptr<Tree> tree_;
    NodeOrder order_;
    Rational unit_;
    const Rational* best_cost_;
    Budget* budget_;
    TreeBudget tree_budget_;
    std::set<OpenNode> open_; // Without the node that is being visited.
    bool is_diving_ = false;  // Whether that node belongs to a dive.
    std::optional<int> dive_; // The open node with which the dive goes on.
    int dive_steps_ = 0;
};

} // namespace unitshop::detail
