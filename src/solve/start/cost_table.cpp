#include "solve/start/cost_table.hpp"

#include "solve/start/cheapest.hpp"

#include <unitshop/real.hpp>

#include <algorithm>
#include <utility>

namespace unitshop::detail {
namespace {

constexpr std::size_t max_cached_costs = std::size_t{1} << 22;

} // namespace

std::optional<Rational> cost_unit(const Costs& costs, const Budget& budget) {
    const Instance& instance = costs.instance();
    Rational unit;
    Rational weights; // The greatest common divisor of the weights so far.
    for (int job = 0; job < instance.job_count(); ++job) {
        if (budget.expired()) {
            return std::nullopt;
        }
        // If the jobs share one f, a job whose weight leaves that divisor alone leaves the unit alone too.
        const Rational before = std::exchange(weights, gcd(weights, instance.jobs[job].weight));
        if (costs.differ_by_weight_only() && weights == before) {
            continue;
        }
        // A quadratic's values at all integers are integer combinations of any three in a row.
        const Curve curve = costs.curve(job);
        for (Rational time = instance.machines; time <= instance.horizon();) {
            const std::size_t piece = curve.piece_at(time);
            const Rational last = piece < curve.breakpoints().size()
                                      ? std::min(curve.breakpoints()[piece].floor(), Rational(instance.horizon()))
                                      : instance.horizon();
            for (int step = 0; step < 3 && time + step <= last; ++step) {
                unit = gcd(unit, curve.pieces()[piece](time + step));
            }
            time = last + 1;
        }
    }
    return unit.is_zero() ? 1 : unit;
}

CostTable::CostTable(const Costs& costs, Rational scale)
    : costs_(&costs), scale_(std::move(scale)), width_(costs.instance().jobs.size()),
      first_time_(costs.instance().machines) {
    if (width_ * width_ <= max_cached_costs) {
        cache_.assign(width_ * width_, unknown);
    }
}

Rational CostTable::compute(int job, int time) const {
    Rational cost = costs_->rational_value(job, time) * scale_;
    if (!cache_.empty()) {
        cache_[cell(job, time)] = cost.to_int64().value_or(unknown);
    }
    return cost;
}

Rational CostTable::total(std::span<const int> order, std::span<const int> times) const {
    Sum sum;
    for (std::size_t place = 0; place < order.size(); ++place) {
        sum += (*this)(order[place], times[place]);
    }
    return sum.total().rational_part();
}

Choice CostTable::cheapest(int job, std::span<const int> times, std::span<const Rational> prices, int guess) const {
    const auto cost = [&](int index) { return (*this)(job, times[index]); };
    return CheapestSearch(cost, prices, [](int) { return 0; }).from(guess);
}

} // namespace unitshop::detail
