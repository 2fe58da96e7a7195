#pragma once

#include "solve/methods.hpp"

#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail::continuous {

/// A certificate whose bound equals the cost of `times`, a point of P² by place, if a few sweeps find one. That works
/// for most optima that are vertices. Requires differentiable costs. O(n) operations on sums of up to n/m slopes.
[[nodiscard]] std::optional<WindowCertificate> exact_certificate(const Costs& costs, std::span<const int> order,
                                                                 std::span<const Rational> times);

} // namespace unitshop::detail::continuous
