// The cost of the block vector (m, …, m, 2m, …), where no other vector can cost less.

#include "check/bounds.hpp"

namespace unitshop::detail {

Real bound_of(const Costs& costs, const proof::Block& certificate, const Poll& /*poll*/) {
    const Instance& instance = costs.instance();
    require(instance.has_block_times() || costs.is_concave(), why::block_shape);
    require_agreeable(costs, certificate.order);
    Sum bound;
    for (int place = 1; place <= instance.job_count(); ++place) {
        bound += costs.value(certificate.order[place - 1], block_completion(place, instance.machines));
    }
    return bound.total();
}

} // namespace unitshop::detail
