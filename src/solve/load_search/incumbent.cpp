#include "solve/load_search/incumbent.hpp"
#include "solve/start/first_answer.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace unitshop::detail {
namespace {

/// An undominated point of P¹ near the one in which ⌊counts[t] + offset⌋ jobs are complete by each time t.
std::vector<int> rounded_times(std::span<const double> counts, double offset, int n, int m) {
    std::vector<Rational> times;
    for (int place = 1, wanted = m; place <= n; ++place) {
        while (wanted < latest_completion(place, m) && counts[wanted] + offset < place) {
            ++wanted;
        }
        times.emplace_back(wanted);
    }
    std::vector<int> result;
    for (const Rational& time : feasible_from(std::move(times), m)) {
        result.push_back(static_cast<int>(time.to_int64().value()));
    }
    std::ranges::sort(result);
    return result;
}

} // namespace

Incumbent::Incumbent(const LoadBound& bound, std::vector<int> order, std::vector<int> times, bool is_agreeable,
                     const Budget& budget)
    : bound_(&bound), table_(&bound.table()), budget_(&budget), order_(std::move(order)), times_(std::move(times)),
      cost_(table_->total(order_, times_)), is_agreeable_(is_agreeable) {}

std::optional<Assignment> Incumbent::try_times(const std::vector<int>& times, const Dual& dual) {
    Assignment start{.order = order_};
    Penalties penalties(*bound_->pool(), dual.leaf);
    penalties.select(0); // The cuts charge all kinds nearly the same, and any prices will do for a start.
    for (const int time : times) {
        const int level = bound_->model().level_from(time);
        start.prices.push_back(penalties.falling()[level] + penalties.of_cuts(level));
    }
    std::optional<Assignment> assignment = assign(*table_, times, start, *budget_);
    if (assignment) {
        if (Rational cost = table_->total(assignment->order, times); cost < cost_) {
            order_ = assignment->order;
            times_ = times;
            cost_ = std::move(cost);
        }
    }
    return assignment;
}

void Incumbent::try_rounding(std::span<const double> counts, const Dual& dual) {
    const int m = table_->instance().machines;
    // Multiples of the golden ratio spread the offsets evenly over 0 … 1.
    const double offset = 0.01 + (0.98 * std::fmod(0.5 + (roundings_++ * std::numbers::phi), 1));
    const std::vector<int> times = rounded_times(counts, offset, table_->instance().job_count(), m);
    if (is_agreeable_) {
        if (Rational cost = table_->total(order_, times); cost < cost_) {
            times_ = times;
            cost_ = std::move(cost);
        }
        return;
    }
    // Any order for these times costs at least the bound, plus the price of the slack that they leave in the load
    // rules. That test spares most assignments.
    Rational least_cost = dual.bound;
    for (const auto& [t, value] : dual.leaf.load) {
        auto job = std::ranges::upper_bound(times, t);
        std::int64_t slack = std::int64_t{m} * (t - (job - times.begin()));
        for (; job != times.end() && *job < t + m; ++job) {
            slack -= t + m - *job;
        }
        least_cost += value * slack;
    }
    if (least_cost < cost_ && times != times_) {
        try_times(times, dual);
    }
}

} // namespace unitshop::detail
