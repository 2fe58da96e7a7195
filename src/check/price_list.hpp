#pragma once

#include <unitshop/costs.hpp>

#include <algorithm>

namespace unitshop::detail {

/// What one job pays at an index on top of the listed price, and a floor under that at this index and all before it.
struct Surcharge {
    Rational amount{};
    Rational least{};
};

/// A price for completing at each of the times start, start + step, …. It refers to `costs` and `prices`.
class PriceList {
public:
    /// The prices are `scale` times their real value, so that they can be integers, and so is every result. A surcharge
    /// may change only at the indices that are marked in `changes`.
    PriceList(const Costs& costs, std::span<const Rational> prices, int start, int step, Rational scale = 1,
              const std::vector<bool>& changes = {})
        : costs_(&costs), prices_(prices), start_(start), step_(step), scale_(std::move(scale)) {
        for (int k = 1; k < std::ssize(prices); ++k) {
            if (prices[k] < prices[k - 1] || (k < std::ssize(changes) && changes[k])) {
                falls_.push_back(k);
                floors_.push_back(floors_.empty() ? prices[k] : std::min(floors_.back(), prices[k]));
            }
        }
    }

    /// The least cost plus price of `job` at the indices first … last.
    [[nodiscard]] Rational cheapest(int job, int first, int last) const {
        return cheapest(job, first, last, [](int) { return Surcharge(); });
    }

    /// The same, plus `surcharge_at(index)`. Costs never fall, so the best index is the first or one at which the rest
    /// can fall. Those are searched by halving: none in a stretch beats the cost before the stretch plus the least
    /// price up to its end. For smooth costs that tries about the square root of their number. The last is tried first,
    /// because it settles the search if the cost is flat and the price never rises.
    template <class SurchargeAt>
    [[nodiscard]] Rational cheapest(int job, int first, int last, SurchargeAt surcharge_at) const {
        struct Stretch {
            std::ptrdiff_t begin; // Into falls_.
            std::ptrdiff_t end;
            Rational cost_before;
            Rational least_surcharge;
        };
        const auto cost_at = [&](int k) { return costs_->rational_value(job, start_ + (k * step_)) * scale_; };
        const auto falls_up_to = [&](int k) { return std::ranges::upper_bound(falls_, k) - falls_.begin(); };

        Stretch all{
            .begin = falls_up_to(first), .end = falls_up_to(last), .cost_before = cost_at(first), .least_surcharge = 0};
        const Rational at_first = all.cost_before + prices_[first];
        if (all.begin == all.end) {
            return at_first + surcharge_at(first).amount;
        }
        const int last_fall = falls_[all.end - 1];
        Surcharge at_last = surcharge_at(last_fall);
        Rational best = cost_at(last_fall) + prices_[last_fall] + at_last.amount;
        if (at_first + at_last.least < best) {
            best = std::min(best, at_first + surcharge_at(first).amount);
        }
        all.least_surcharge = std::move(at_last.least);

        std::vector<Stretch> queue;
        const auto is_promising = [&](const Stretch& s) {
            return s.begin < s.end && s.cost_before + floors_[s.end - 1] + s.least_surcharge < best;
        };
        if (is_promising(all)) {
            queue.push_back(std::move(all));
        }
        for (std::size_t next = 0; next < queue.size(); ++next) {
            if (is_promising(queue[next])) {
                auto [begin, end, cost_before, least_surcharge] = std::move(queue[next]);
                const std::ptrdiff_t middle = (begin + end) / 2;
                Rational cost = cost_at(falls_[middle]);
                Surcharge surcharge = surcharge_at(falls_[middle]);
                best = std::min(best, cost + prices_[falls_[middle]] + surcharge.amount);
                queue.push_back({begin, middle, std::move(cost_before), std::move(surcharge.least)});
                queue.push_back({middle + 1, end, std::move(cost), std::move(least_surcharge)});
            }
        }
        return best;
    }

private:
    const Costs* costs_;
    std::span<const Rational> prices_;
    int start_;
    int step_;
    Rational scale_;
    std::vector<int> falls_;       // The indices whose price is below the one before, or where a surcharge may change.
    std::vector<Rational> floors_; // For each of them, the least price at it and the falls before it.
};

} // namespace unitshop::detail
