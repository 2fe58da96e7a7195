// The bound from a multiplier for each window, for convex costs: each lies above its tangents at an anchor.

#include "polyhedra/windows.hpp"
#include "check/bounds.hpp"

namespace unitshop::detail {
namespace {

/// A lower bound on f(x) − price·(x − anchor) over the times of `place`, for the convex cost f of `job`.
Real supported_cost(const Costs& costs, int job, int place, const Rational& anchor, const RunningReal& price) {
    const Instance& instance = costs.instance();
    const bool integer = instance.has_integer_times();
    const Rational room_below = anchor - earliest_completion(place, instance.machines);
    const Rational room_above = latest_completion(place, instance.machines) - anchor;
    require(room_below >= 0 && room_above >= 0, why::anchor_range, anchor, place);
    require(!integer || anchor.is_integer(), why::anchor_fraction, anchor, place);

    const Real cost = costs.value(job, anchor);
    Real bound = cost;
    if (room_below > 0) {
        const Real slope = integer ? cost - costs.value(job, anchor - 1) : costs.left_slope(job, anchor);
        if (slope > price) {
            bound -= (slope - price.total()) * room_below;
        }
    }
    if (room_above > 0) {
        const Real slope = integer ? costs.value(job, anchor + 1) - cost : costs.right_slope(job, anchor);
        if (slope < price) {
            bound -= (price.total() - slope) * room_above;
        }
    }
    return bound;
}

} // namespace

Real bound_of(const Costs& costs, const proof::Windows& certificate, const Poll& poll) {
    const auto& [order, anchors, multipliers, restated] = certificate;
    const int n = costs.instance().job_count();
    const int m = costs.instance().machines;
    const int windows = std::max(n - m, 0);
    require(costs.is_convex(), why::windows_shape);
    require_agreeable(costs, order);
    require(std::ssize(anchors) == n, why::anchor_count, anchors.size(), n);
    require(std::ssize(multipliers) == windows, why::multiplier_count, multipliers.size(), windows);

    // Σ λ·μm − Σ Λ·anchor is the same as −Σ λ·slack, whose terms are all zero at an optimum.
    Sum bound;
    for_each_slack(anchors, m, [&](int window, const RunningRational& slack) {
        const Real& multiplier = multipliers[window - m - 1];
        const int sign = multiplier.sign();
        require(sign >= 0, why::negative_multiplier, window);
        if (sign != 0 && std::is_neq(slack <=> 0)) {
            bound += multiplier * -slack.total();
        }
    });
    WindowCover<Real, RunningReal> cover(multipliers, m);
    for (int place = 1; place <= n; ++place) {
        poll(10);
        // The order jumps about in memory, so the job that is eight places on is fetched now. That decides nothing.
        __builtin_prefetch(&costs.instance().jobs[order[std::min(place + 8, n) - 1]].weight);
        bound += supported_cost(costs, order[place - 1], place, anchors[place - 1], cover.next());
    }
    return bound.total();
}

} // namespace unitshop::detail
