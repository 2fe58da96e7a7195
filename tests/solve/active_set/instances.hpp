#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/testkit/choices.hpp>

#include <span>

namespace unitshop::test {

using namespace testkit;

/// An open shop with free preemption.
[[nodiscard]] Instance preemptive(int machines, Objective objective, std::span<const Rational> weights);

/// Convex, agreeable costs with free preemption and 1 < m < n. Draws reach ties, near-ties, zero weights and weights
/// that are hundreds of orders of magnitude apart. Custom curves mix flat, linear and quadratic pieces, and may bend
/// the wrong way outside [m, n + m − 1].
[[nodiscard]] Instance any_quadratic_instance(Choices& choices, int max_jobs, int max_machines);
/// The same for F6 and polynomials of degree 3 or more, from nearly flat to very steep.
[[nodiscard]] Instance any_smooth_instance(Choices& choices, int max_jobs, int max_machines);

} // namespace unitshop::test
