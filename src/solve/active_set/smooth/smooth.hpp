#pragma once

#include "solve/active_set/network.hpp"

namespace unitshop::detail::active_set {

/// Solves F6 and polynomials of degree 3 or more to the relative `tolerance`.
[[nodiscard]] Answer solve_smooth(const Costs& costs, std::span<const int> order, const Rational& tolerance,
                                  int attempt, Meter& meter);

/// Solves F6 as solve_smooth does, but leaves out the places at either end whose costs cannot matter.
[[nodiscard]] Answer solve_dear_places(const Costs& costs, std::span<const int> order, const Rational& tolerance,
                                       int attempt, Meter& meter);

/// A certificate whose bound equals the cost of `times`, a point of P² by place, if a few sweeps find one. That works
/// for most optima that are vertices. Requires differentiable costs. O(n) operations on sums of up to n/m slopes.
[[nodiscard]] std::optional<WindowCertificate> exact_certificate(const Costs& costs, std::span<const int> order,
                                                                 std::span<const Rational> times, Meter& meter);

} // namespace unitshop::detail::active_set
