#pragma once

#include "solve/active_set/network.hpp"

#include <optional>
#include <span>

namespace unitshop::detail::continuous {

/// Solves F6 and polynomials of degree 3 or more to the relative `tolerance`. Nothing if the budget runs out.
[[nodiscard]] std::optional<Answer> solve_smooth(const Costs& costs, std::span<const int> order,
                                                 const Rational& tolerance, int attempt, Pace& pace);

} // namespace unitshop::detail::continuous
