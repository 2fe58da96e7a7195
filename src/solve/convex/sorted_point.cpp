// A move lowers one prefix sum, and never below a convex integer sequence that lies under all of them. So the moves end
// at the greatest such sequence, which pooling neighbours that are out of order finds in one pass.

#include "solve/convex/sorted_point.hpp"

#include <cstdint>

namespace unitshop::detail::flow {

std::vector<int> sorted_point(std::span<const int> times) {
    /// Places that share their sum as evenly as integers allow, the earlier times first.
    struct Pool {
        std::int64_t sum;
        int count;
        int first;
        int last;
    };
    std::vector<Pool> pools;
    for (const int time : times) {
        Pool pool{.sum = time, .count = 1, .first = time, .last = time};
        for (; !pools.empty() && pools.back().last > pool.first; pools.pop_back()) {
            pool.sum += pools.back().sum;
            pool.count += pools.back().count;
            pool.first = static_cast<int>(pool.sum / pool.count);
            pool.last = static_cast<int>((pool.sum + pool.count - 1) / pool.count);
        }
        pools.push_back(pool);
    }
    std::vector<int> sorted;
    sorted.reserve(times.size());
    for (const Pool& pool : pools) {
        const std::int64_t late = pool.sum - (std::int64_t{pool.first} * pool.count);
        sorted.insert(sorted.end(), pool.count - late, pool.first);
        sorted.insert(sorted.end(), late, pool.last);
    }
    return sorted;
}

} // namespace unitshop::detail::flow
