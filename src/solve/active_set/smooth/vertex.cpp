// Exact multipliers for times that are exactly optimal, as those at a vertex can be.
//
// Given the times, the optimality condition bounds differences of potentials. Bellman and Ford's method
// lowers the potentials from zero until all the bounds hold, in exact arithmetic.

#include "polyhedra/windows.hpp"
#include "solve/active_set/smooth/smooth.hpp"

#include <cassert>

namespace unitshop::detail::active_set {

std::optional<WindowCertificate> exact_certificate(const Costs& costs, std::span<const int> order,
                                                   std::span<const Rational> times, Meter& meter) {
    const int n = costs.instance().job_count();
    const int m = costs.instance().machines;
    const int sink = n - m;
    if (!costs.is_rational() && std::int64_t{n} * (n / m) > tuning::max_vertex_terms) {
        return std::nullopt;
    }
    assert(std::ssize(times) == n);
    std::vector<Real> slopes;
    for (int place = 1; place <= n; ++place) {
        slopes.push_back(costs.right_slope(order[place - 1], times[place - 1]));
        meter.charge(1 + costs.instance().objective.coefficients.size());
    }
    std::vector<bool> is_slack;
    for_each_slack(times, m, [&](int /*window*/, const RunningRational& slack) { is_slack.push_back(slack > 0); });

    std::vector<Real> potentials(sink + 1);
    bool settled = false;
    const auto lower = [&](int node, const Real& most) {
        meter.charge_for(most.rational_part());
        if (potentials[node] > most) {
            potentials[node] = most;
            settled = false;
        }
    };
    for (int sweep = 0; sweep < tuning::max_sweeps && !std::exchange(settled, true); ++sweep) {
        // Backwards: no multiplier is negative, and a place that could be earlier has a tension of at least its slope.
        for (int place = n; place > 1; --place) {
            const auto [tail, head] = arc_of({n, m}, place);
            lower(tail, potentials[tail + 1]);
            if (times[place - 1] > earliest_completion(place, m)) {
                lower(tail, potentials[head] - slopes[place - 1]);
            }
        }
        // Forwards: no tension is above its slope, and a slack window has no multiplier.
        for (int place = 2; place <= n; ++place) {
            const auto [tail, head] = arc_of({n, m}, place);
            lower(head, potentials[tail] + slopes[place - 1]);
            if (place - 2 < sink && is_slack[place - 2]) {
                lower(place - 1, potentials[place - 2]);
            }
        }
    }
    if (!settled) {
        return std::nullopt;
    }
    WindowCertificate certificate{.order = {order.begin(), order.end()}, .anchors = {times.begin(), times.end()}};
    for (const int node : meter.over(0, sink)) {
        certificate.multipliers.push_back(potentials[node + 1] - potentials[node]);
    }
    return certificate;
}

} // namespace unitshop::detail::active_set
