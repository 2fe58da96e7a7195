#pragma once

#include "solve/methods.hpp"

namespace unitshop::detail {

/// Decides whether a search tree may grow. The tree must fit in memory, and under a hard time limit there must be time
/// left to check it. That can take a quarter as long as the search did, so the search has to stop early.
class TreeBudget {
public:
    /// Refers to `costs` and `budget`.
    TreeBudget(const Costs& costs, Budget& budget) : costs_(&costs), budget_(&budget) {}

    /// Whether the search goes on, given its tree's size and a way to prune it.
    [[nodiscard]] bool allows(int nodes, std::size_t bytes, const PrunedTree& pruned);
    /// Set if memory ended the search.
    [[nodiscard]] std::optional<Limit> limit_met() const { return met_; }

private:
    [[nodiscard]] Seconds time_to_check(const PrunedTree& pruned, int leaves) const;

    const Costs* costs_;
    Budget* budget_;
    std::optional<Seconds> other_reserve_; // What the steps before the first question had kept back.
    std::optional<Seconds> first_leaf_;    // With what the checker does once for a tree.
    Seconds next_leaf_{};
    std::optional<Limit> met_;
};

} // namespace unitshop::detail
