#pragma once

#include <unitshop/costs.hpp>

#include <algorithm>

namespace unitshop::detail {

/// A price for completing at each of the times start, start + step, …. It refers to `costs` and `prices`.
class PriceList {
public:
    PriceList(const Costs& costs, std::span<const Rational> prices, int start, int step)
        : costs_(&costs), prices_(prices), start_(start), step_(step) {
        for (int k = 1; k < std::ssize(prices); ++k) {
            if (prices[k] < prices[k - 1]) {
                falls_.push_back(k);
                floors_.push_back(floors_.empty() ? prices[k] : std::min(floors_.back(), prices[k]));
            }
        }
    }

    /// The least cost plus price of `job` at the indices first … last. Costs never fall, so the best index is the first
    /// or one at which the price falls. Those are searched by halving: none in a stretch beats the cost before the
    /// stretch plus the least price up to its end. For smooth costs that tries about the square root of their number.
    [[nodiscard]] Rational cheapest(int job, int first, int last) const {
        struct Stretch {
            std::ptrdiff_t begin; // Into falls_.
            std::ptrdiff_t end;
            Rational cost_before;
        };
        const auto cost_at = [&](int k) { return costs_->rational_value(job, start_ + (k * step_)); };
        const auto falls_up_to = [&](int k) { return std::ranges::upper_bound(falls_, k) - falls_.begin(); };

        std::vector<Stretch> queue{
            {.begin = falls_up_to(first), .end = falls_up_to(last), .cost_before = cost_at(first)}};
        Rational best = queue.front().cost_before + prices_[first];
        for (std::size_t next = 0; next < queue.size(); ++next) {
            auto [begin, end, cost_before] = std::move(queue[next]);
            if (begin < end && cost_before + floors_[end - 1] < best) {
                const std::ptrdiff_t middle = (begin + end) / 2;
                Rational cost = cost_at(falls_[middle]);
                best = std::min(best, cost + prices_[falls_[middle]]);
                queue.push_back({.begin = begin, .end = middle, .cost_before = std::move(cost_before)});
                queue.push_back({.begin = middle + 1, .end = end, .cost_before = std::move(cost)});
            }
        }
        return best;
    }

private:
    const Costs* costs_;
    std::span<const Rational> prices_;
    int start_;
    int step_;
    std::vector<int> falls_;       // The indices whose price is below the one before.
    std::vector<Rational> floors_; // For each of them, the least price at it and the falls before it.
};

} // namespace unitshop::detail
