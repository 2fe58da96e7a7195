#pragma once

#include <unitshop/costs.hpp>
#include <unitshop/rational.hpp>

#include <span>
#include <vector>

namespace unitshop::detail {

/// A price for completing at each of the times start, start + step, …. It refers to `costs` and `prices`.
class PriceList {
public:
    PriceList(const Costs& costs, std::span<const Rational> prices, int start, int step);

    /// The least cost plus price of `job` at the indices first … last. It evaluates the cost at most once for each fall
    /// of the price, and for smooth costs about as often as the square root of their number.
    [[nodiscard]] Rational cheapest(int job, int first, int last) const;

private:
    const Costs* costs_;
    std::span<const Rational> prices_;
    int start_;
    int step_;
    std::vector<int> falls_;       // The indices whose price is below the one before.
    std::vector<Rational> floors_; // For each of them, the least price at it and the falls before it.
};

} // namespace unitshop::detail
