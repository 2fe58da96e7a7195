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

Incumbent::Incumbent(const CostTable& table, std::vector<int> order, std::vector<int> times, const Budget& budget)
    : table_(&table), budget_(&budget), order_(std::move(order)), times_(std::move(times)),
      cost_(table.total(order_, times_)) {}

std::optional<Assignment> Incumbent::try_times(const std::vector<int>& times, const Dual& dual) {
    Assignment start{.order = order_};
    for (const int time : times) {
        start.prices.push_back(dual.penalties[time - table_->instance().machines]);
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
    Rational least_cost = dual.choices_total;
    for (const int time : times) {
        least_cost -= dual.penalties[time - m];
    }
    if (least_cost < cost_ && times != times_) {
        try_times(times, dual);
    }
}

} // namespace unitshop::detail
