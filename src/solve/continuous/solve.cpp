// Convex, agreeable costs with free preemption: the least cost over P², which sorting brings into P¹.
// network.hpp states the problem and its optimality condition, and docs/algorithms/preemptive.md the methods.

#include "solve/continuous/quadratic.hpp"
#include "solve/continuous/smooth.hpp"
#include "solve/methods.hpp"

namespace unitshop::detail {
namespace {

using namespace continuous;

std::optional<Answer> solve_quadratic(const Costs& costs, std::span<const int> order, Pace& pace) {
    const QuadraticNetwork network(costs, order);
    std::optional<Guess> guess = guess_optimum(network, pace);
    const std::optional<Flow> flow = guess ? exact_optimum(network, std::move(*guess), pace) : std::nullopt;
    if (!flow) {
        return std::nullopt;
    }
    WindowCertificate certificate{.order = {order.begin(), order.end()}, .anchors = network.times(flow->amounts)};
    for (int slack = 0; slack < network.first_offset_arc(); ++slack) {
        certificate.multipliers.emplace_back(-flow->tensions[slack]);
    }
    return Answer{.deadlines = sorted_deadlines(certificate.anchors, order), .certificate = std::move(certificate)};
}

} // namespace

std::optional<Answer> solve_by_active_set(const Costs& costs, std::span<const int> order, const Rational& tolerance,
                                          Budget& budget) {
    Pace pace(budget);
    return costs.is_piecewise_quadratic() ? solve_quadratic(costs, order, pace)
                                          : solve_smooth(costs, order, tolerance, pace);
}

} // namespace unitshop::detail
