// With a steep F6, a short segment of places carries all of the cost but a sliver of the tolerance. The other places
// can complete as late as Theorem 3 allows, which satisfies every window that holds one of them. So the segment, with m
// cheap places on each side, is an instance of its own, and its multipliers bound the whole.

#include "solve/active_set/big_float.hpp"
#include "solve/active_set/smooth/smooth.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

namespace unitshop::detail::active_set {
namespace {

/// To within 1. Minus infinity for zero.
double rough_logarithm(const Rational& value) {
    return value.is_zero() ? -HUGE_VAL : ilogb(BigFloat(value, 0)) * std::numbers::ln2;
}

/// The part of `order` to solve. The other places, even at their latest, add less than a sixteenth of the tolerance.
std::span<const int> dear_segment(const Instance& instance, std::span<const int> order, const Rational& tolerance,
                                  Meter& meter) {
    const int n = instance.job_count();
    const int m = instance.machines;
    const Rational& alpha = instance.objective.alpha;
    std::vector<double> least_costs; // As logarithms.
    for (const int place : meter.over(1, n + 1)) {
        const Job& job = instance.jobs[order[place - 1]];
        least_costs.push_back(rough_logarithm(job.weight) +
                              (alpha * (earliest_completion(place, m) - *job.due)).to_double());
    }
    // In logarithms: a place's cost grows by at most `rise` from its earliest time to its latest, and `share` is the
    // part of the dearest place's cost that each place left out may add.
    const double rise = alpha.to_double() * m;
    const double share = std::min(rough_logarithm(tolerance), 0.0) - std::log(32.0 * n * (1 + rise));
    const auto is_dear = [&, floor = std::ranges::max(least_costs) + share - rise](double cost) {
        return cost >= floor;
    };
    const auto before = std::find_if(least_costs.begin(), least_costs.end(), is_dear) - least_costs.begin();
    const auto after = std::find_if(least_costs.rbegin(), least_costs.rend(), is_dear) - least_costs.rbegin();
    return {order.begin() + std::max<std::ptrdiff_t>(before - m, 0),
            order.end() - std::max<std::ptrdiff_t>(after - m, 0)};
}

/// The answer for all places, from that for the places after the first `before`.
Answer embedded(const Answer& part, int before, std::span<const int> order, int machines) {
    const auto& proof = std::get<WindowCertificate>(part.certificate);
    WindowCertificate certificate{.order = {order.begin(), order.end()},
                                  .multipliers = std::vector<Real>(order.size() - machines)};
    std::ranges::copy(proof.multipliers, certificate.multipliers.begin() + before);
    std::vector<Rational> completion(order.size());
    for (int place = 1; place <= std::ssize(order); ++place) {
        const int k = place - 1 - before;
        const bool is_inside = k >= 0 && k < std::ssize(part.completion);
        completion[order[place - 1]] = is_inside ? part.completion[k] + before : latest_completion(place, machines);
        certificate.anchors.push_back(is_inside ? proof.anchors[k] + before : earliest_completion(place, machines));
    }
    return {
        .completion = std::move(completion), .certificate = std::move(certificate), .next_attempt = part.next_attempt};
}

} // namespace

Answer solve_dear_places(const Costs& costs, std::span<const int> order, const Rational& tolerance, int attempt,
                         Meter& meter) {
    const Instance& whole = costs.instance();
    const std::span<const int> segment =
        whole.job_count() > tuning::least_dear_jobs ? dear_segment(whole, order, tolerance, meter) : order;
    if (segment.size() == order.size()) {
        return solve_smooth(costs, order, tolerance, attempt, meter);
    }
    const auto before = static_cast<int>(segment.data() - order.data());
    Instance part{.machines = whole.machines, .preemption = whole.preemption, .objective = whole.objective};
    for (const int job : segment) {
        part.jobs.push_back({.weight = whole.jobs[job].weight, .due = *whole.jobs[job].due - before});
    }
    std::vector<int> part_order(segment.size());
    std::iota(part_order.begin(), part_order.end(), 0);
    return embedded(solve_smooth(Costs(part), part_order, tolerance, attempt, meter), before, order, whole.machines);
}

} // namespace unitshop::detail::active_set
