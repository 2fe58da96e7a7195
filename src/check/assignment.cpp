// The bound from a price for each block of m jobs: every job takes its cheapest block, and the prices are refunded.

#include "check/bounds.hpp"
#include "check/price_list.hpp"

namespace unitshop::detail {

Real bound_of(const Costs& costs, const proof::Assignment& certificate, const Poll& poll) {
    const Instance& instance = costs.instance();
    const std::vector<Rational>& prices = certificate.prices;
    const int m = instance.machines;
    const int blocks = block_completion(instance.job_count(), m) / m;
    require(std::ssize(prices) == blocks, why::price_count, prices.size(), blocks);

    Sum bound;
    for (int k = 0; k < blocks; ++k) {
        require(prices[k] >= 0, why::negative_price, k + 1);
        bound += -prices[k] * m;
    }
    const PriceList list(costs, prices, m, m);
    for (int job = 0; job < instance.job_count(); ++job) {
        poll(10);
        bound += list.cheapest(job, 0, blocks - 1);
    }
    return bound.total();
}

} // namespace unitshop::detail
