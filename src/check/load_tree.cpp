// The bound of a search tree for integer times. A leaf takes O(n + m) operations, plus at most one for each job and
// each time at which the leaf's penalty falls. For a cost of few steps, that is a few for each step.

#include "check/rows.hpp"
#include "check/unit.hpp"

namespace unitshop::detail {
namespace {

int to_int(const Rational& whole) {
    return static_cast<int>(whole.to_int64().value());
}

class LoadCases {
public:
    LoadCases(const Costs& costs, const proof::LoadTree& tree, const Poll& poll)
        : costs_(&costs), n_(costs.instance().job_count()), m_(costs.instance().machines),
          horizon_(costs.instance().horizon()), times_(n_, {.after = m_ - 1, .until = horizon_}),
          counts_(horizon_ + 1, {.after = -1, .until = n_}), cuts_(costs.instance(), tree.cuts, poll) {}

    Division division(const TimeSplit& split) {
        require_job(costs_->instance(), split.job);
        require(split.at_most.is_integer(), why::split_fraction, split.at_most);
        return divide(times_[split.job], split.at_most);
    }
    Division division(const CountSplit& split) {
        require(split.time >= m_ && split.time <= horizon_, why::split_time, split.time, m_, horizon_);
        return divide(counts_[split.time], split.at_most);
    }

    [[nodiscard]] std::optional<Rational> bound(const proof::LoadLeaf& leaf, const Poll& poll) const {
        const Rational scale = common_denominator({leaf.load, leaf.pace, leaf.most, leaf.least, leaf.cuts});
        const CommonRow rules = combine_with_counts(leaf, scale);
        const CutRows::Prices cut_prices = cuts_.prices(leaf.cuts, scale);
        CommonRow with_cuts = rules;
        cuts_.add_to(with_cuts, cut_prices, poll);

        const PriceList common(*costs_, with_cuts.shares, 0, 1, scale);
        const PriceList before_cuts(*costs_, rules.shares, 0, 1, scale, cuts_.changes());
        Rational paid;
        for (int job = 0; job < n_; ++job) {
            poll(10);
            const auto charge = [&](int time) { return cuts_.charge(job, time, cut_prices, poll); };
            const bool is_own = cuts_.has_own_shares(job, cut_prices);
            paid += least_around_due_date(job, [&](int first, int last) {
                return is_own ? before_cuts.cheapest(job, first, last, charge) : common.cheapest(job, first, last);
            });
        }
        return (paid - with_cuts.limit) / scale;
    }

private:
    /// `scale` times the leaf's combination of every row but the cuts.
    [[nodiscard]] CommonRow combine_with_counts(const proof::LoadLeaf& leaf, const Rational& scale) const {
        CommonRow row = combine(costs_->instance(), leaf.load, leaf.pace, scale);
        std::vector<Rational> on_count(row.shares.size());
        for (const auto& [t, value] : checked(leaf.most, m_, horizon_, "most")) {
            on_count[t] += value * scale;
            row.limit += value * scale * counts_[t].until;
        }
        for (const auto& [t, value] : checked(leaf.least, m_, horizon_, "least")) {
            on_count[t] -= value * scale;
            row.limit -= value * scale * (counts_[t].after + 1);
        }
        Rational later;
        for (int c = horizon_; c >= m_; --c) {
            row.shares[c] += later += on_count[c];
        }
        return row;
    }

    /// The least of `cheapest(first, last)` over the job's range. The times up to its due date are searched apart from
    /// the others, because a search is quickest where the cost is flat.
    template <class Cheapest> [[nodiscard]] Rational least_around_due_date(int job, Cheapest cheapest) const {
        const int first = to_int(times_[job].after) + 1;
        const int last = to_int(times_[job].until);
        const std::optional<Rational>& due = costs_->instance().jobs[job].due;
        if (!due || *due < first || *due >= last) {
            return cheapest(first, last);
        }
        const int on_time = to_int(due->floor());
        return std::min(cheapest(first, on_time), cheapest(on_time + 1, last));
    }

    static Division divide(Range& range, const Rational& at) {
        require(range.after < at && at < range.until, why::split_empty, at, range.after + 1, range.until);
        return {.range = &range, .at = at};
    }

    const Costs* costs_;
    int n_;
    int m_;
    int horizon_;
    std::vector<Range> times_;  // By job.
    std::vector<Range> counts_; // By time.
    CutRows cuts_;
};

} // namespace

Real bound_of(const Costs& costs, const proof::LoadTree& tree, const Poll& poll) {
    if (tree.unit) {
        require_unit(costs, *tree.unit, costs.instance().horizon(), poll);
    }
    LoadCases cases(costs, tree, poll);
    return rounded_up(least_leaf_bound(cases, tree.nodes, poll).value(), tree.unit);
}

} // namespace unitshop::detail
