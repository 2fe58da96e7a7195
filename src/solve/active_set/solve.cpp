// Convex, agreeable costs with free preemption: the least cost over P², which pooling brings into P¹.
// convex/shape.hpp states the problem and its optimality condition, and docs/algorithms/active-set.md the methods.

#include "solve/active_set/quadratic/quadratic.hpp"
#include "solve/active_set/smooth/smooth.hpp"

#include <cassert>

namespace unitshop::detail {

std::optional<Answer> solve_by_active_set(const Costs& costs, std::span<const int> order, const Rational& tolerance,
                                          int attempt, Budget& budget) {
    using namespace active_set;
    assert(1 < costs.instance().machines && costs.instance().machines < std::ssize(order));
    Meter meter(budget);
    try {
        if (!costs.is_piecewise_quadratic()) {
            return (costs.is_rational() ? solve_smooth : solve_dear_places)(costs, order, tolerance, attempt, meter);
        }
        auto [times, multipliers] = optimum_by_chains(QuadraticNetwork(costs, order, meter));
        WindowCertificate certificate{.order = {order.begin(), order.end()},
                                      .anchors = times,
                                      .multipliers = {multipliers.begin(), multipliers.end()}};
        return answer_with(sorted_point(times, meter), std::move(certificate));
    } catch (const OutOfBudget&) {
        return std::nullopt;
    }
}

} // namespace unitshop::detail
