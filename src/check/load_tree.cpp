// The bound of a search tree for integer times. A leaf takes O(n + m) operations, plus at most one for each job and
// each time at which the leaf's penalty falls.

#include "check/price_list.hpp"
#include "check/tree_walk.hpp"
#include "check/unit.hpp"

namespace unitshop::detail {
namespace {

int to_int(const Rational& whole) {
    return static_cast<int>(whole.to_int64().value());
}

class LoadCases {
public:
    explicit LoadCases(const Costs& costs)
        : costs_(&costs), n_(costs.instance().job_count()), m_(costs.instance().machines),
          horizon_(costs.instance().horizon()), times_(n_, {.after = m_ - 1, .until = horizon_}),
          counts_(horizon_ + 1, {.after = -1, .until = n_}) {}

    Cut cut(const TimeSplit& split) {
        require_job(costs_->instance(), split.job);
        require(split.at_most.is_integer(), why::split_fraction, split.at_most);
        return divide(times_[split.job], split.at_most);
    }
    Cut cut(const CountSplit& split) {
        require(split.time >= m_ && split.time <= horizon_, why::split_time, split.time, m_, horizon_);
        return divide(counts_[split.time], split.at_most);
    }

    [[nodiscard]] std::optional<Rational> bound(const LoadLeaf& leaf, const Poll& poll) const {
        require(leaf.periods.empty(), why::foreign_key, "load tree", "periods");
        require(!leaf.crowded, why::foreign_key, "load tree", "crowded");
        const std::vector<Rational> load = spread(leaf.load, 0, n_, "load");
        const std::vector<Rational> most = spread(leaf.most, m_, horizon_, "most");
        const std::vector<Rational> least = spread(leaf.least, m_, horizon_, "least");

        Rational bound;
        for (int t = 0; t <= n_; ++t) {
            bound -= load[t] * m_ * t;
        }
        // Completing at c, not c + 1, adds one to the load at times c − m + 1 … c, and to the count at c.
        const auto load_at = [&](int t) { return t <= n_ ? load[t] : Rational(); };
        std::vector<Rational> penalty(horizon_ + 2);
        Rational covering;
        for (int c = horizon_; c >= m_; --c) {
            covering += load_at(c - m_ + 1) - load_at(c + 1);
            penalty[c] = penalty[c + 1] + covering + most[c] - least[c];
            bound += (least[c] * (counts_[c].after + 1)) - (most[c] * counts_[c].until);
        }
        const PriceList penalties(*costs_, penalty, 0, 1);
        for (int job = 0; job < n_; ++job) {
            poll(10);
            bound += penalties.cheapest(job, to_int(times_[job].after) + 1, to_int(times_[job].until));
        }
        return bound;
    }

private:
    static Cut divide(Range& range, const Rational& at) {
        require(range.after < at && at < range.until, why::split_empty, at, range.after + 1, range.until);
        return {.range = &range, .at = at};
    }

    const Costs* costs_;
    int n_;
    int m_;
    int horizon_;
    std::vector<Range> times_;  // By job.
    std::vector<Range> counts_; // By time.
};

} // namespace

Real bound_of(const Costs& costs, const LoadTree& tree, const Poll& poll) {
    require(costs.instance().has_integer_times(), why::load_tree_times);
    require(costs.is_rational(), why::load_tree_costs);
    require(!tree.below, why::foreign_key, "load tree", "below");
    if (tree.unit) {
        require_unit(costs, *tree.unit, costs.instance().horizon(), poll);
    }
    LoadCases cases(costs);
    return rounded_up(least_leaf_bound(cases, tree.nodes, poll).value(), tree.unit);
}

} // namespace unitshop::detail
