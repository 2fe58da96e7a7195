#pragma once

// The cases of an order tree and the bound of a leaf. The search for such trees calls them too.

#include "check/tree_walk.hpp"

namespace unitshop::detail {

struct JobRanges {
    Range places;
    Range times;
};

/// The ranges of each job.
using OrderCase = std::vector<JobRanges>;

class OrderCases {
public:
    /// Decides dominance between all pairs of `order`, and starts at the root's case. Refers to `costs`.
    OrderCases(const Costs& costs, std::span<const int> order, const Poll& poll = {});

    [[nodiscard]] const OrderCase& present() const { return ranges_; }
    Division division(const TimeSplit& split) { return {.range = &ranges_of(split.job).times, .at = split.at_most}; }
    Division division(const PlaceSplit& split) { return {.range = &ranges_of(split.job).places, .at = split.at_most}; }

    /// The case, less what would put a job after one that it dominates.
    [[nodiscard]] OrderCase narrowed(OrderCase ranges) const;

    /// The bound of a leaf in a narrowed case, or in the present one. Nothing if the case is empty.
    [[nodiscard]] std::optional<Rational> bound(const OrderLeaf& leaf, const OrderCase& ranges,
                                                const Poll& poll = {}) const;
    [[nodiscard]] std::optional<Rational> bound(const OrderLeaf& leaf, const Poll& poll) const {
        return bound(leaf, narrowed(ranges_), poll);
    }

private:
    JobRanges& ranges_of(int job) {
        require_job(costs_->instance(), job);
        return ranges_[job];
    }

    const Costs* costs_;
    int n_;
    int m_;
    OrderCase ranges_;
    std::vector<std::pair<int, int>> dominance_;
};

} // namespace unitshop::detail
