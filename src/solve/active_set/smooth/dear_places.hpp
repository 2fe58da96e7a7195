#pragma once

#include "solve/active_set/network.hpp"

#include <optional>
#include <span>

namespace unitshop::detail::continuous {

/// Solves F6 as solve_smooth does, but leaves out the places at either end whose costs cannot matter.
[[nodiscard]] std::optional<Answer> solve_dear_places(const Costs& costs, std::span<const int> order,
                                                      const Rational& tolerance, int attempt, Pace& pace);

} // namespace unitshop::detail::continuous
