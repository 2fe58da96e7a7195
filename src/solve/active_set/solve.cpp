// Convex, agreeable costs with free preemption: the least cost over P², which sorting brings into P¹.
// network.hpp states the problem and its optimality condition, and docs/algorithms/active-set.md the methods.

#include "solve/active_set/quadratic/chains.hpp"
#include "solve/active_set/smooth/dear_places.hpp"
#include "solve/active_set/smooth/smooth.hpp"
#include "solve/methods.hpp"

#include <algorithm>
#include <iterator>

namespace unitshop::detail {
namespace {

using namespace continuous;

std::optional<Answer> solve_quadratic(const Costs& costs, std::span<const int> order, Pace& pace) {
    std::optional<Optimum> optimum = optimum_by_chains(QuadraticNetwork(costs, order), pace);
    if (!optimum) {
        return std::nullopt;
    }
    WindowCertificate certificate{.order = {order.begin(), order.end()}, .anchors = std::move(optimum->times)};
    std::ranges::move(optimum->multipliers, std::back_inserter(certificate.multipliers));
    return Answer{.deadlines = sorted_deadlines(certificate.anchors, order), .certificate = std::move(certificate)};
}

} // namespace

std::optional<Answer> solve_by_active_set(const Costs& costs, std::span<const int> order, const Rational& tolerance,
                                          int attempt, Budget& budget) {
    Pace pace(budget);
    if (costs.is_piecewise_quadratic()) {
        return solve_quadratic(costs, order, pace);
    }
    return (costs.is_rational() ? solve_smooth : solve_dear_places)(costs, order, tolerance, attempt, pace);
}

} // namespace unitshop::detail
