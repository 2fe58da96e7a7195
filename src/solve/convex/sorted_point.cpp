// Pooling adjacent violators.
//
// It replaces the prefix sums S of the times by the greatest convex sequence T below them, of integers if the times
// are. Window μ says that T[μ] ≥ T[μ−m] + μm. The right side is convex in μ and at most S[μ], so it is at most T[μ],
// and every window still holds. Time only passes from a place to a later place that completes sooner, so convex,
// agreeable costs do not rise. The same multipliers prove every optimum, so they prove the pooled one.

#include "solve/convex/sorted_point.hpp"

#include <cassert>

namespace unitshop::detail {

template <class Time> std::vector<Rational> sorted_point(const std::vector<Time>& times, Meter& meter) {
    /// Neighbours that share their sum. Their times are `first`, and `last` for what integers leave over.
    struct Pool {
        Time sum;
        Time first;
        Time last;
        int count;
    };
    std::vector<Pool> pools;
    for (const Time& time : meter.over<Time>(times)) {
        Pool pool{time, time, time, 1};
        for (; !pools.empty() && pools.back().last > pool.first; pools.pop_back()) {
            meter.charge_for(pool.sum += pools.back().sum);
            pool.count += pools.back().count;
            pool.first = pool.sum / pool.count;
            pool.last = pool.first * pool.count == pool.sum ? pool.first : pool.first + 1;
        }
        pools.push_back(std::move(pool));
    }
    std::vector<Rational> sorted;
    sorted.reserve(times.size());
    for (const auto& [sum, first, last, count] : pools) {
        const std::int64_t late = first == last ? 0 : *Rational(sum - (first * count)).to_int64();
        for (int k = 0; k < count; ++k) {
            sorted.emplace_back(k < count - late ? first : last);
        }
    }
    assert(std::ranges::is_sorted(sorted));
    return sorted;
}

template std::vector<Rational> sorted_point(const std::vector<std::int64_t>&, Meter&);
template std::vector<Rational> sorted_point(const std::vector<Rational>&, Meter&);

Answer answer_with(std::vector<Rational> times, WindowCertificate certificate) {
    std::vector<Rational> completion(times.size());
    for (std::size_t k = 0; k < times.size(); ++k) {
        completion[certificate.order[k]] = std::move(times[k]);
    }
    return {.completion = std::move(completion), .certificate = std::move(certificate)};
}

} // namespace unitshop::detail
