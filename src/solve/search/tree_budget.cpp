// How long a tree takes to check depends on the costs and on the machine, so it is measured: once, on the top of the
// tree, and only when the search comes near enough to its limit for the answer to matter.

#include "solve/search/tree_budget.hpp"

#include "check/check.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

constexpr double most_reserve = 0.5; // As a share of the time searched. A search bounds each leaf and its parent.
constexpr int sample_share = 32;     // One leaf in so many is timed,
constexpr int least_sample = 4;      // but no fewer than these.

} // namespace

Seconds TreeBudget::time_to_check(const PrunedTree& pruned, int leaves) const {
    const Seconds start = budget_->elapsed();
    budget_->finishes(
        {}, [&](const Poll& poll) { static_cast<void>(bound_or_violation(*costs_, pruned(leaves, poll), poll)); });
    return budget_->elapsed() - start;
}

bool TreeBudget::allows(int nodes, std::size_t bytes, const PrunedTree& pruned) {
    const SolveOptions& options = budget_->options();
    other_reserve_ = other_reserve_.value_or(budget_->reserve());
    const int leaves = (nodes + 1) / 2;
    if (options.hard_limits && options.time_limit && leaves >= 2 * least_sample && !budget_->expired()) {
        const Seconds most = budget_->elapsed() * most_reserve;
        if (!first_leaf_ && budget_->elapsed() + most + *other_reserve_ >= *options.time_limit) {
            const int sample = std::max(leaves / sample_share, least_sample);
            first_leaf_ = time_to_check(pruned, 1);
            next_leaf_ = std::max(time_to_check(pruned, sample) - *first_leaf_, Seconds()) / (sample - 1);
        }
        budget_->set_reserve(*other_reserve_ + std::min(first_leaf_.value_or(Seconds()) + (next_leaf_ * leaves), most));
    }
    if (bytes > options.max_tree_bytes) {
        met_ = Limit::tree_memory;
    }
    return !met_ && !budget_->expired();
}

} // namespace unitshop::detail
