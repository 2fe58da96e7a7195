// Given the times, the optimality condition of network.hpp bounds differences of potentials. Bellman and Ford's method
// raises the potentials from zero until all the bounds hold, in exact arithmetic.

#include "solve/active_set/smooth/vertex.hpp"

#include "polyhedra/windows.hpp"

#include <unitshop/polyhedra.hpp>

namespace unitshop::detail::continuous {

std::optional<WindowCertificate> exact_certificate(const Costs& costs, std::span<const int> order,
                                                   std::span<const Rational> times) {
    constexpr int max_sweeps = 4;
    constexpr std::int64_t max_exponentials = 1000;
    const int n = costs.instance().job_count();
    const int m = costs.instance().machines;
    const int sink = n - m;
    if (!costs.is_rational() && std::int64_t{n} * (n / m) > max_exponentials) {
        return std::nullopt;
    }
    std::vector<Real> slopes;
    for (int place = 1; place <= n; ++place) {
        slopes.push_back(costs.right_slope(order[place - 1], times[place - 1]));
    }
    const std::vector<Rational> slacks = window_slacks(times, m);

    std::vector<Real> potentials(sink + 1);
    bool settled = false;
    const auto raise = [&](int node, const Real& least) {
        if (potentials[node] < least) {
            potentials[node] = least;
            settled = false;
        }
    };
    const auto tail = [&](int place) { return std::max(place - m - 1, 0); };
    const auto head = [&](int place) { return std::min(place - 1, sink); };
    for (int sweep = 0; sweep < max_sweeps && !std::exchange(settled, true); ++sweep) {
        for (int place = n; place > 1; --place) {
            raise(tail(place), potentials[tail(place) + 1]);
            if (times[place - 1] > earliest_completion(place, m)) {
                raise(tail(place), potentials[head(place)] + slopes[place - 1]);
            }
        }
        for (int place = 2; place <= n; ++place) {
            raise(head(place), potentials[tail(place)] - slopes[place - 1]);
            if (place - 2 < sink && !slacks[place - 2].is_zero()) {
                raise(place - 1, potentials[place - 2]);
            }
        }
    }
    if (!settled) {
        return std::nullopt;
    }
    WindowCertificate certificate{.order = {order.begin(), order.end()}, .anchors = {times.begin(), times.end()}};
    for (int node = 0; node < sink; ++node) {
        certificate.multipliers.push_back(potentials[node] - potentials[node + 1]);
    }
    return certificate;
}

} // namespace unitshop::detail::continuous
