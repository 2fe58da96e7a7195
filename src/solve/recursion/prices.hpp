#pragma once

#include "solve/budget.hpp"

#include <unitshop/certificate.hpp>

#include <span>

namespace unitshop::detail {

/// Multipliers for the load rule, from the linear program in which backlogs may be fractions. They are multiples of
/// `grain`. If the program is not solved they are weaker, but still valid.
[[nodiscard]] std::vector<Multiplier> backlog_prices(const Costs& costs, std::span<const int> order,
                                                     const Rational& grain, const Budget& budget);

} // namespace unitshop::detail
