// The certificates of the polynomial methods. docs/certificates.md derives each formula.

#include "check/bounds.hpp"
#include "check/price_list.hpp"
#include "number/running_sum.hpp"
#include "polyhedra/windows.hpp"

#include <unitshop/polyhedra.hpp>

namespace unitshop::detail {
namespace {

void require_agreeable(const Costs& costs, std::span<const int> order) {
    require_permutation(costs.instance(), order);
    for (std::size_t k = 1; k < order.size(); ++k) {
        require(costs.may_precede(order[k - 1], order[k]), "the order is not agreeable: job {} may not precede job {}",
                order[k - 1] + 1, order[k] + 1);
    }
}

/// A lower bound on f(x) − price·(x − anchor) over the times of `place`, for the convex cost f of `job`.
Real supported_cost(const Costs& costs, int job, int place, const Rational& anchor, const RunningReal& price) {
    const Instance& instance = costs.instance();
    const bool integer = instance.has_integer_times();
    const Rational room_below = anchor - earliest_completion(place, instance.machines);
    const Rational room_above = latest_completion(place, instance.machines) - anchor;
    require(room_below >= 0 && room_above >= 0, "the anchor {} is out of range for place {}", anchor, place);
    require(!integer || anchor.is_integer(), "the anchor {} of place {} is not an integer", anchor, place);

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

void require_job(const Instance& instance, int job) {
    require(job >= 0 && job < instance.job_count(), "there is no job {}", std::int64_t{job} + 1);
}

void require_permutation(const Instance& instance, std::span<const int> order) {
    require(order.size() == instance.jobs.size(), "the order lists {} of {} jobs", order.size(), instance.jobs.size());
    std::vector<bool> seen(instance.jobs.size());
    for (const int job : order) {
        require_job(instance, job);
        require(!seen[job], "the order lists job {} twice", job + 1);
        seen[job] = true;
    }
}

std::vector<Rational> spread(std::span<const Multiplier> multipliers, int first, int last, std::string_view name) {
    std::vector<Rational> values(static_cast<std::size_t>(last) + 2);
    for (const auto& [index, value] : multipliers) {
        require(index >= first && index <= last, "a leaf's \"{}\" has the index {}, outside {} to {}", name, index,
                first, last);
        require(value >= 0, "a leaf's \"{}\" has the negative multiplier {} at index {}", name, value, index);
        values[index] += value;
    }
    return values;
}

Real bound_of(const Costs& costs, const BlockCertificate& certificate) {
    const Instance& instance = costs.instance();
    require(instance.has_block_times() || costs.is_concave(), "the block vector needs concave costs in this problem");
    require_agreeable(costs, certificate.order);
    Sum bound;
    for (int place = 1; place <= instance.job_count(); ++place) {
        bound += costs.value(certificate.order[place - 1], block_completion(place, instance.machines));
    }
    return bound.total();
}

Real bound_of(const Costs& costs, const AssignmentCertificate& certificate) {
    const Instance& instance = costs.instance();
    const std::vector<Rational>& prices = certificate.prices;
    const int m = instance.machines;
    const int blocks = block_completion(instance.job_count(), m) / m;
    require(instance.has_block_times(), "an assignment bounds only problems with block times");
    require(costs.is_rational(), "an assignment needs rational costs");
    require(std::ssize(prices) == blocks, "there are {} prices for {} blocks", prices.size(), blocks);

    Sum bound;
    for (int k = 0; k < blocks; ++k) {
        require(prices[k] >= 0, "the price of block {} is negative", k + 1);
        bound += -prices[k] * m;
    }
    const PriceList list(costs, prices, m, m);
    for (int job = 0; job < instance.job_count(); ++job) {
        bound += list.cheapest(job, 0, blocks - 1);
    }
    return bound.total();
}

Real bound_of(const Costs& costs, const WindowCertificate& certificate) {
    const auto& [order, anchors, multipliers] = certificate;
    const int n = costs.instance().job_count();
    const int m = costs.instance().machines;
    const int windows = std::max(n - m, 0);
    require(costs.is_convex(), "window multipliers need convex costs");
    require_agreeable(costs, order);
    require(std::ssize(anchors) == n, "there are {} anchors for {} places", anchors.size(), n);
    require(std::ssize(multipliers) == windows, "there are {} multipliers for {} windows", multipliers.size(), windows);

    // Σ λ·μm − Σ Λ·anchor is the same as −Σ λ·slack, whose terms are all zero at an optimum.
    Sum bound;
    for_each_slack(anchors, m, [&](int window, const RunningRational& slack) {
        const Real& multiplier = multipliers[window - m - 1];
        const int sign = multiplier.sign();
        require(sign >= 0, "the multiplier of window {} is negative", window);
        if (sign != 0 && std::is_neq(slack <=> 0)) {
            bound += multiplier * -slack.total();
        }
    });
    WindowCover<Real, RunningReal> cover(multipliers, m);
    for (int place = 1; place <= n; ++place) {
        bound += supported_cost(costs, order[place - 1], place, anchors[place - 1], cover.next());
    }
    return bound.total();
}

} // namespace unitshop::detail
