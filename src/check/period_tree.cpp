// The bound of a search tree whose leaves put a price on each period. Every job needs m of its open periods, and a
// period has m places. So each job pays for the cheapest m that it could take, and the price of all places is refunded.
//
// Times may be far apart, so everything is sparse. A job takes O((k + m) log(k + m)) operations in a leaf of k entries,
// plus those that skip the times at which it is closed.

#include "check/tree_walk.hpp"
#include "check/unit.hpp"
#include "problem/closed_times.hpp"

#include <limits>
#include <map>
#include <queue>

namespace unitshop::detail {
namespace {

using ByTime = std::map<std::int64_t, Rational>;

constexpr int last_named_time = std::numeric_limits<int>::max();
/// Stands for "no end". A job's cheapest completion is within a few m of a time that is named, so far below this.
constexpr std::int64_t forever = std::numeric_limits<std::int64_t>::max();

ByTime by_time(std::span<const Multiplier> multipliers, std::string_view name) {
    ByTime values;
    for (const auto& [time, value] : multipliers) {
        require(time >= 1, why::leaf_index, name, time, 1, last_named_time);
        require(value >= 0, why::leaf_value, name, value, time);
        values[time] += value;
    }
    return values;
}

/// The sum of the least `count` prices that were offered.
class CheapestPrices {
public:
    explicit CheapestPrices(int count) : count_(count) {}

    void offer(const Rational& price) {
        kept_.push(price);
        sum_ += price;
        if (std::ssize(kept_) > count_) {
            sum_ -= kept_.top();
            kept_.pop();
        }
    }
    [[nodiscard]] bool is_full() const { return std::ssize(kept_) == count_; }
    [[nodiscard]] const Rational& sum() const { return sum_; }

private:
    int count_;
    std::priority_queue<Rational> kept_;
    Rational sum_;
};

/// What one leaf charges a job.
struct Charges {
    ByTime prices;
    /// Completing at c is charged the first entry at or after c, or nothing if there is none.
    ByTime counted;
    bool with_costs = true;
};

class PeriodCases {
public:
    PeriodCases(const Costs& costs, const LoadTree& tree)
        : costs_(&costs), below_(tree.below), m_(costs.instance().machines), breaks_(costs.instance().breaks),
          times_(costs.instance().jobs.size(), {.after = 0, .until = forever}) {}

    Cut cut(const TimeSplit& split) {
        require_job(costs_->instance(), split.job);
        return divide(times_[split.job], split.at_most);
    }
    Cut cut(const CountSplit& split) {
        require(split.time >= 1, why::split_time, split.time, 1, last_named_time);
        return divide(count_at(split.time), split.at_most);
    }

    [[nodiscard]] std::optional<Rational> bound(const LoadLeaf& leaf, const Poll& poll) {
        const ObjectiveType objective = costs_->instance().objective.type;
        require(leaf.crowded || !is_maximum(objective), why::maximum_needs_crowded, to_string(objective));
        require(leaf.load.empty(), why::foreign_key, "period tree", "load");
        require(leaf.pace.empty(), why::foreign_key, "period tree", "pace");
        require(leaf.cuts.empty(), why::foreign_key, "period tree", "cuts");
        require(!leaf.recursion, why::foreign_key, "period tree", "recursion");

        Charges charges{.prices = by_time(leaf.periods, "periods"), .counted = {}, .with_costs = !leaf.crowded};
        Rational offered;
        for (const auto& [period, price] : charges.prices) {
            offered += price * m_;
        }
        for (const auto& [time, value] : by_time(leaf.most, "most")) {
            offered += value * count_at(time).until;
            charges.counted[time] += value;
        }
        for (const auto& [time, value] : by_time(leaf.least, "least")) {
            offered -= value * (count_at(time).after + 1);
            charges.counted[time] -= value;
        }
        Rational later;
        for (auto entry = charges.counted.rbegin(); entry != charges.counted.rend(); ++entry) {
            entry->second = later += entry->second;
        }

        Rational paid;
        for (int job = 0; job < costs_->instance().job_count(); ++job) {
            const std::optional<Rational> least = cheapest(job, charges, poll);
            if (!least) {
                return std::nullopt;
            }
            paid += *least;
        }
        require(!leaf.crowded || paid > offered, why::not_crowded, paid, offered);
        return leaf.crowded ? std::nullopt : std::optional(paid - offered);
    }

private:
    static Cut divide(Range& range, const Rational& at) {
        require(at.is_integer(), why::split_fraction, at);
        require(at >= 0 && at <= last_named_time, why::split_too_far, at, last_named_time);
        return {.range = &range, .at = at};
    }

    Range& count_at(std::int64_t time) {
        return counts_.try_emplace(time, Range{.after = -1, .until = costs_->instance().job_count()}).first->second;
    }

    /// The least that `job` pays, over the periods c in which it can complete: the price of c, the m − 1 least prices
    /// of its open periods before c, what the counts charge, and its cost. Nothing if there is no such period.
    [[nodiscard]] std::optional<Rational> cheapest(int job, const Charges& charges, const Poll& poll) const {
        const OpenPeriods open(costs_->instance().jobs[job], breaks_);
        const std::int64_t after = *times_[job].after.to_int64();
        const std::int64_t until = *times_[job].until.to_int64();
        CheapestPrices before(m_ - 1);
        std::optional<Rational> least;
        for (auto c = open.first_after(0); c && *c <= until;) {
            poll(4);
            if (below_ && costs_->rational_value(job, *c) >= *below_) {
                break;
            }
            const auto priced = charges.prices.find(*c);
            const Rational price = priced == charges.prices.end() ? 0 : priced->second;
            const auto count = charges.counted.lower_bound(*c);
            const bool is_counted = count != charges.counted.end();
            if (before.is_full() && *c > after) {
                const Rational cost = charges.with_costs ? costs_->rational_value(job, *c) : 0;
                keep_least(least, cost + price + before.sum() + (is_counted ? count->second : 0));
            }
            // Once all m periods are free of charge, a later completion cannot pay less for its periods or its cost.
            // It is of interest only if it is the first in the job's range, or if the counts charge it differently.
            const bool is_free = before.is_full() && before.sum().is_zero() && price.is_zero();
            if (is_free && *c > after && !is_counted) {
                break;
            }
            before.offer(price);
            c = open.first_after(!is_free ? *c : *c <= after ? after : count->first);
        }
        return least;
    }

    const Costs* costs_;
    std::optional<Rational> below_;
    int m_;
    ClosedTimes breaks_;
    std::vector<Range> times_;             // By job.
    std::map<std::int64_t, Range> counts_; // By time.
};

} // namespace

std::optional<Rational> period_tree_bound(const Costs& costs, const LoadTree& tree, const Poll& poll) {
    const ObjectiveType objective = costs.instance().objective.type;
    require(costs.instance().has_integer_times(), why::load_tree_times);
    require(costs.is_rational(), why::load_tree_costs);
    require(tree.cuts.empty(), why::foreign_key, "period tree", "cuts");
    require(tree.order.empty(), why::foreign_key, "period tree", "order");
    require(!tree.below || is_maximum(objective), why::below_needs_maximum, to_string(objective));
    require(!tree.unit || !is_maximum(objective), why::foreign_key, "period tree for a maximum", "unit");
    if (tree.unit) {
        require_unit(costs, *tree.unit, std::nullopt, poll);
    }
    PeriodCases cases(costs, tree);
    const std::optional<Rational> least = least_leaf_bound(cases, tree.nodes, poll);
    return least ? rounded_up(*least, tree.unit) : tree.below;
}

bool rules_out(const Costs& costs, const LoadLeaf& leaf, std::span<const Rational> times) {
    PeriodCases cases(costs, {});
    for (int job = 0; job < std::ssize(times); ++job) {
        if (times[job] < last_named_time) {
            const Cut cut = cases.cut(TimeSplit{.job = job, .at_most = std::max<Rational>(times[job].floor(), 0)});
            cut.range->until = cut.at;
        }
    }
    return !cases.bound(leaf, {});
}

} // namespace unitshop::detail
