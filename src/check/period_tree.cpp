// The bound of a search tree whose leaves put a price on each period. Every job needs m of its open periods, and a
// period has m places. So each job pays for the cheapest m that it could take, and the price of all places is refunded.
//
// Times may be far apart, so a leaf's charges are kept as stretches of periods that are charged alike. A job takes at
// most m steps in each stretch, plus those that skip the times at which it is closed. Under a limit on waiting its
// periods lie among a few in a row, so each of those steps looks back over them.

#include "check/tree_walk.hpp"
#include "check/unit.hpp"
#include "problem/closed_times.hpp"
#include "problem/features.hpp"

#include <cassert>
#include <limits>
#include <map>
#include <queue>

namespace unitshop::detail {
namespace {

/// Later than any job need complete: limits::time, plus the work of the most jobs and machines.
constexpr int last_named_time = 2'100'000'000;
static_assert(last_named_time > limits::time + limits::jobs + limits::machines);
/// Stands for "no end". A job's cheapest completion is within a few m of a time that is named, so far below this.
constexpr std::int64_t forever = std::numeric_limits<std::int64_t>::max();

/// The least `count` prices that were offered.
class CheapestPrices {
public:
    explicit CheapestPrices(int count) : count_(count) {}

    /// Whether `price` is kept. If it is not, no dearer one will be.
    bool offer(const Rational& price) {
        if (is_full()) {
            if (kept_.empty() || kept_.top() <= price) {
                return false;
            }
            sum_ -= kept_.top();
            kept_.pop();
        }
        kept_.push(price);
        sum_ += price;
        return true;
    }
    [[nodiscard]] bool is_full() const { return std::ssize(kept_) == count_; }
    [[nodiscard]] const Rational& sum() const { return sum_; }

private:
    int count_;
    std::priority_queue<Rational> kept_;
    Rational sum_;
};

/// What a leaf charges in each period after the stretch before, up to and including `through`.
struct Stretch {
    std::int64_t through = forever;
    Rational price{};         ///< For taking the period.
    Rational counted{};       ///< For completing in it: the multipliers of the counts that this adds to.
    Rational least_counted{}; ///< The least `counted` of this stretch and the later ones.
};

/// What is added to the charges of every period up to `time`.
struct Rise {
    std::int64_t time = 0;
    Rational price{};
    Rational counted{};
};

/// The stretches that `rises` make, which come latest first. They are in order of time, neighbours differ, and the last
/// has no end.
std::vector<Stretch> stretches_of(std::span<const Rise> rises) {
    std::vector<Stretch> stretches(1);
    for (auto rise = rises.begin(); rise != rises.end();) {
        const Stretch& later = stretches.back();
        Stretch next{.through = rise->time, .price = later.price, .counted = later.counted};
        for (; rise != rises.end() && rise->time == next.through; ++rise) {
            next.price += rise->price;
            next.counted += rise->counted;
        }
        if (next.price != later.price || next.counted != later.counted) {
            next.least_counted = std::min(next.counted, later.least_counted);
            stretches.push_back(std::move(next));
        }
    }
    std::ranges::reverse(stretches);
    return stretches;
}

/// The rises of one leaf: some for all jobs, and some for one job alone.
class Rises {
public:
    explicit Rises(const ClosedTimes& breaks) : breaks_(&breaks) {}

    void add(Rise rise, std::optional<int> job = {}) {
        // No job is charged in a break. So a change within one counts from its start, and equal charges on its two
        // sides make one stretch.
        if (const TimeInterval* pause = breaks_->met_by(rise.time - 1, rise.time)) {
            rise.time = pause->from;
        }
        (job ? own_[*job] : common_).push_back(std::move(rise));
    }

    /// Call it once, after the last add(). It returns the stretches of a job that has no rises of its own.
    std::vector<Stretch> common_stretches() {
        std::ranges::sort(common_, std::greater{}, &Rise::time);
        return stretches_of(common_);
    }
    /// Nothing if those are the job's too.
    std::optional<std::vector<Stretch>> own_stretches(int job, const Poll& poll) {
        auto own = own_.extract(job);
        if (!own) {
            return std::nullopt;
        }
        std::ranges::sort(own.mapped(), std::greater{}, &Rise::time);
        std::vector<Rise> all;
        std::ranges::merge(common_, own.mapped(), std::back_inserter(all), std::greater{}, &Rise::time, &Rise::time);
        poll(std::ssize(all));
        return stretches_of(all);
    }

private:
    const ClosedTimes* breaks_;
    std::vector<Rise> common_;
    std::map<int, std::vector<Rise>> own_;
};

class PeriodCases {
public:
    /// It refers to `listed`, the tree's own counts.
    PeriodCases(const Costs& costs, std::optional<Rational> below, std::span<const std::vector<CountTerm>> listed = {})
        : costs_(&costs), below_(std::move(below)), m_(costs.instance().machines), breaks_(costs.instance().breaks),
          listed_(listed), last_count_(listed.empty() ? last_named_time : static_cast<int>(listed.size())),
          times_(costs.instance().jobs.size(), {.after = 0, .until = forever}) {
        for (const std::vector<CountTerm>& terms : listed) {
            Rational total;
            for (const auto& [job, time, weight] : terms) {
                require_job(costs.instance(), job);
                require(time >= 1 && time <= last_named_time, why::term_time, time, last_named_time);
                require(weight >= 0 && weight <= last_named_time, why::term_weight, weight, last_named_time);
                total += weight;
            }
            counts_.emplace(std::ssize(counts_) + 1, Range{.after = -1, .until = total});
        }
    }

    Division division(const TimeSplit& split) {
        require_job(costs_->instance(), split.job);
        return divide(times_[split.job], split.at_most);
    }
    Division division(const CountSplit& split) {
        require(split.time >= 1 && split.time <= last_count_, why::split_time, split.time, 1, last_count_);
        return divide(count_at(split.time), split.at_most);
    }

    [[nodiscard]] std::optional<Rational> bound(const proof::PeriodLeaf& leaf, const Poll& poll) {
        const ObjectiveType objective = costs_->instance().objective.type;
        require(leaf.crowded || !is_maximum(objective), why::maximum_needs_crowded, to_string(objective));

        Rational offered;
        Rises rises(breaks_);
        for (const auto& [period, price] : checked(leaf.periods, 1, last_named_time, "periods")) {
            offered += price * m_;
            rises.add({.time = period, .price = price});
            rises.add({.time = period - 1, .price = -price});
        }
        for (const auto& [count, value] : checked(leaf.most, 1, last_count_, "most")) {
            offered += value * count_at(count).until;
            charge(count, value, rises, poll);
        }
        for (const auto& [count, value] : checked(leaf.least, 1, last_count_, "least")) {
            offered -= value * (count_at(count).after + 1);
            charge(count, -value, rises, poll);
        }
        const std::vector<Stretch> common = rises.common_stretches();
        Rational paid;
        for (int job = 0; job < costs_->instance().job_count(); ++job) {
            const std::optional<std::vector<Stretch>> own = rises.own_stretches(job, poll);
            const std::optional<Rational> least = cheapest(job, own ? *own : common, leaf.crowded, poll);
            if (!least) {
                return std::nullopt;
            }
            paid += *least;
        }
        require(!leaf.crowded || paid > offered, why::not_crowded, paid, offered);
        return leaf.crowded ? std::nullopt : std::optional(paid - offered);
    }

private:
    static Division divide(Range& range, const Rational& at) {
        require(at.is_integer(), why::split_fraction, at);
        require(at >= 0 && at <= last_named_time, why::split_too_far, at, last_named_time);
        return {.range = &range, .at = at};
    }

    Range& count_at(std::int64_t count) {
        return counts_.try_emplace(count, Range{.after = -1, .until = costs_->instance().job_count()}).first->second;
    }

    /// Charges each job `value` for each unit that it adds to `count`.
    void charge(int count, const Rational& value, Rises& rises, const Poll& poll) const {
        if (listed_.empty()) {
            rises.add({.time = count, .counted = value});
            return;
        }
        for (const auto& [job, time, weight] : listed_[count - 1]) {
            poll();
            rises.add({.time = time, .counted = value * weight}, job);
        }
    }

    /// The m − 1 least prices of the open periods after `after` and before `c`, which is open too.
    [[nodiscard]] CheapestPrices cheapest_between(std::int64_t after, std::int64_t c, const OpenPeriods& open,
                                                  std::span<const Stretch> stretches, const Poll& poll) const {
        CheapestPrices prices(m_ - 1);
        for (std::int64_t t = open.first_after(after).value(); t < c;) {
            poll(4);
            const Stretch& here = *std::ranges::lower_bound(stretches, t, {}, &Stretch::through);
            t = open.first_after(prices.offer(here.price) ? t : std::min(here.through, c - 1)).value();
        }
        return prices;
    }

    /// The least that `job` pays, over the periods c in which it can complete: the price of c, the m − 1 least prices
    /// of its open periods before c that the limit on waiting leaves, what the counts charge and, unless `crowded`, its
    /// cost. Nothing if there is no c.
    [[nodiscard]] std::optional<Rational> cheapest(int job, std::span<const Stretch> stretches, bool crowded,
                                                   const Poll& poll) const {
        const OpenPeriods open(costs_->instance().jobs[job], breaks_);
        const std::int64_t after = *times_[job].after.to_int64();
        const std::int64_t until = *times_[job].until.to_int64();
        const std::optional<int> wait = longest_wait(costs_->instance());
        CheapestPrices before(m_ - 1);
        std::optional<Rational> least;
        for (auto c = open.first_after(0); c && *c <= until;) {
            poll(4);
            const Stretch& here = *std::ranges::lower_bound(stretches, *c, {}, &Stretch::through);
            if (wait && *c > m_ + *wait) {
                before = cheapest_between(*c - m_ - *wait, *c, open, stretches, poll);
            }
            if (before.is_full() && *c > after) {
                if (below_ && costs_->rational_value(job, *c) >= *below_) {
                    break;
                }
                const Rational cost = crowded ? 0 : costs_->rational_value(job, *c);
                keep_least(least, cost + here.price + before.sum() + here.counted);
                if (*least <= cost + here.least_counted) {
                    break; // Costs do not fall, so even free periods could not make a later completion cheaper.
                }
            }
            if (before.offer(here.price)) {
                c = open.first_after(*c);
                continue;
            }
            // The rest of the stretch has no cheaper period and no lower cost. Only the start of the job's range can be
            // of interest in it.
            const std::int64_t skipped = *c > after ? here.through : std::min(here.through, after);
            assert(skipped != forever); // The last stretch is free, so there the search has ended above.
            c = open.first_after(skipped);
        }
        return least;
    }

    const Costs* costs_;
    std::optional<Rational> below_;
    int m_;
    ClosedTimes breaks_;
    std::span<const std::vector<CountTerm>> listed_;
    int last_count_;
    std::vector<Range> times_;             // By job.
    std::map<std::int64_t, Range> counts_; // By the number of a listed count, or by time if there are none.
};

} // namespace

std::optional<Real> bound_of(const Costs& costs, const proof::PeriodTree& tree, const Poll& poll) {
    const ObjectiveType objective = costs.instance().objective.type;
    require(!tree.below || is_maximum(objective), why::below_needs_maximum, to_string(objective));
    if (tree.unit) {
        require(!is_maximum(objective), why::unit_needs_sum, to_string(objective));
        require_unit(costs, *tree.unit, std::nullopt, poll);
    }
    PeriodCases cases(costs, tree.below, tree.counts);
    const std::optional<Rational> least = least_leaf_bound(cases, tree.nodes, poll);
    return least ? rounded_up(*least, tree.unit) : tree.below;
}

bool rules_out(const Costs& costs, const proof::PeriodTree& tree, std::span<const Rational> times) {
    PeriodCases cases(costs, std::nullopt, tree.counts);
    for (int job = 0; job < std::ssize(times); ++job) {
        if (times[job] < last_named_time) {
            const Division division =
                cases.division(TimeSplit{.job = job, .at_most = std::max<Rational>(times[job].floor(), 0)});
            division.range->until = division.at;
        }
    }
    try {
        return !least_leaf_bound(cases, tree.nodes, {});
    } catch (const BrokenCertificate&) {
        return false;
    }
}

} // namespace unitshop::detail
