// Pooling adjacent violators. docs/algorithms/flow.md shows why every window still holds.

#include "solve/convex/sorted_point.hpp"

#include <cassert>

namespace unitshop::detail {

std::vector<Rational> sorted_point(std::vector<Rational> times, bool whole, Meter& meter) {
    if (whole && std::ranges::is_sorted(times)) {
        return times;
    }
    // Pool k begins at starts[k], where `times` holds its mean.
    const int n = static_cast<int>(times.size());
    const auto clash = [&](const Rational& a, const Rational& b) { return whole ? a.ceil() > b.floor() : a > b; };
    std::vector<int> starts;
    for (const int last : meter.over(0, n)) {
        int first = last;
        for (; !starts.empty() && clash(times[starts.back()], times[first]); starts.pop_back()) {
            Rational& mean = times[starts.back()];
            mean += (times[first] - mean) * Rational(last + 1 - first, last + 1 - starts.back());
            first = starts.back();
            meter.charge_for(mean);
        }
        starts.push_back(first);
    }
    for (int end = n; !starts.empty(); end = starts.back(), starts.pop_back()) {
        if (const std::span pool(times.begin() + starts.back(), times.begin() + end); pool.size() > 1) {
            const Rational early = whole ? pool.front().floor() : pool.front();
            const std::int64_t late_places = *((pool.front() - early) * pool.size()).to_int64();
            std::ranges::fill(pool, early);
            std::ranges::fill(pool.last(late_places), early + 1);
        }
    }
    assert(std::ranges::is_sorted(times));
    return times;
}

Answer answer_with(std::vector<Rational> times, WindowCertificate certificate) {
    std::vector<Rational> deadlines(times.size());
    for (std::size_t k = 0; k < times.size(); ++k) {
        deadlines[certificate.order[k]] = std::move(times[k]);
    }
    return {.deadlines = std::move(deadlines), .certificate = std::move(certificate)};
}

} // namespace unitshop::detail
