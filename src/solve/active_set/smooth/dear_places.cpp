// With a steep F6, a short stretch of places carries all of the cost but a sliver of the tolerance. The other places
// can complete as late as Theorem 3 allows, which satisfies every window that holds one of them. So the stretch, with m
// cheap places on each side, is an instance of its own, and its multipliers bound the whole.

#include "solve/active_set/smooth/dear_places.hpp"

#include "solve/active_set/big_float.hpp"
#include "solve/active_set/smooth/smooth.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace unitshop::detail::continuous {
namespace {

/// Smaller instances are quick anyway, and may have an optimum that can be proved exactly.
constexpr int least_jobs = 1000;

/// To within 1. Minus infinity for zero.
double rough_logarithm(const Rational& value) {
    return value.is_zero() ? -HUGE_VAL : ilogb(BigFloat(value, 0)) * std::numbers::ln2;
}

/// The part of `order` to solve. The other places, even at their latest, add less than a sixteenth of the tolerance.
std::span<const int> dear_stretch(const Instance& instance, std::span<const int> order, const Rational& tolerance) {
    const int n = instance.job_count();
    const int m = instance.machines;
    const Rational& alpha = instance.objective.alpha;
    std::vector<double> least_costs; // As logarithms.
    for (int place = 1; place <= n; ++place) {
        const Job& job = instance.jobs[order[place - 1]];
        least_costs.push_back(rough_logarithm(job.weight) +
                              (alpha * (earliest_completion(place, m) - *job.due)).to_double());
    }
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
    std::vector<Rational> deadlines(order.size());
    for (int place = 1; place <= std::ssize(order); ++place) {
        const int k = place - 1 - before;
        const bool is_inside = k >= 0 && k < std::ssize(part.deadlines);
        deadlines[order[place - 1]] = is_inside ? part.deadlines[k] + before : latest_completion(place, machines);
        certificate.anchors.push_back(is_inside ? proof.anchors[k] + before : earliest_completion(place, machines));
    }
    return {
        .deadlines = std::move(deadlines), .certificate = std::move(certificate), .next_attempt = part.next_attempt};
}

} // namespace

std::optional<Answer> solve_dear_places(const Costs& costs, std::span<const int> order, const Rational& tolerance,
                                        int attempt, Pace& pace) {
    const Instance& whole = costs.instance();
    const std::span<const int> stretch = whole.job_count() > least_jobs ? dear_stretch(whole, order, tolerance) : order;
    if (stretch.size() == order.size()) {
        return solve_smooth(costs, order, tolerance, attempt, pace);
    }
    const auto before = static_cast<int>(stretch.data() - order.data());
    Instance part{.machines = whole.machines, .preemption = whole.preemption, .objective = whole.objective};
    for (const int job : stretch) {
        part.jobs.push_back({.weight = whole.jobs[job].weight, .due = *whole.jobs[job].due - before});
    }
    std::vector<int> part_order(stretch.size());
    std::iota(part_order.begin(), part_order.end(), 0);
    const std::optional<Answer> answer = solve_smooth(Costs(part), part_order, tolerance, attempt, pace);
    return answer ? std::optional(embedded(*answer, before, order, whole.machines)) : std::nullopt;
}

} // namespace unitshop::detail::continuous
