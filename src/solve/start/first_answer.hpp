#pragma once

#include "solve/budget.hpp"
#include "solve/start/transport.hpp"

#include <unitshop/certificate.hpp>
#include <unitshop/costs.hpp>

#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail {

/// What is quickly known of an instance of any size.
struct FirstAnswer {
    std::vector<int> times{}; ///< The block vector.
    std::vector<int> order{}; ///< A good order of the jobs for it.
    /// Estimates, for a few multiples t of m, of the price of being among the first t jobs to complete.
    std::vector<Multiplier> steps{};
    Rational bound{}; ///< The steps prove at least this, and no less than the jobs' least costs add up to.
};

/// Takes O(n log n) evaluations of costs and O(n) memory, and cuts its work short when the budget runs out.
[[nodiscard]] FirstAnswer first_answer(const Costs& costs, Budget& budget);

/// The best order for the block vector, unless the budget runs out. Until then, `first` is reported as the progress.
[[nodiscard]] std::optional<Assignment> best_order(const CostTable& table, const FirstAnswer& first, Budget& budget);

/// The price of each place under the steps: the sum of those that it is among.
[[nodiscard]] std::vector<Rational> prices_of(const FirstAnswer& first);

/// The jobs by how much their costs rise from m to the horizon, most first. If a job may precede another, it comes
/// first or their costs differ by a constant.
[[nodiscard]] std::vector<int> order_by_rise(const Costs& costs);

/// The earliest point of P¹, place by place, that is nowhere before `times`; then made undominated.
[[nodiscard]] std::vector<Rational> feasible_from(std::vector<Rational> times, int m);

/// Exchanges two jobs of `order` wherever that lowers their cost(job, time): first those that are `distance` places
/// apart, then ever nearer ones, as comb sort does. Returns whether it gained anything, with budget left.
template <class Cost, class Times>
bool exchange_jobs(const Cost& cost, const Times& times, std::span<int> order, std::size_t distance,
                   const Budget& budget) {
    if (budget.expired()) {
        return false;
    }
    std::vector<Rational> paid(order.size());
    for (std::size_t place = 0; place < order.size(); ++place) {
        paid[place] = cost(order[place], times[place]);
    }
    bool has_gained = false;
    for (; distance > 0; distance = distance * 3 / 4) {
        for (std::size_t early = 0, late = distance; late < order.size(); ++early, ++late) {
            if (early % 256 == 0 && budget.expired()) {
                return false;
            }
            if (times[early] == times[late]) {
                continue;
            }
            Rational advanced = cost(order[late], times[early]);
            Rational delayed = cost(order[early], times[late]);
            if (advanced + delayed < paid[early] + paid[late]) {
                std::swap(order[early], order[late]);
                paid[early] = std::move(advanced);
                paid[late] = std::move(delayed);
                has_gained = true;
            }
        }
    }
    return has_gained;
}

/// The vector by job in which order[i] completes at times[i].
[[nodiscard]] std::vector<Rational> times_by_job(std::span<const int> order, std::span<const int> times);

} // namespace unitshop::detail
