#pragma once

// The checker for callers that hold a Costs, which shows that its instance has been validated.

#include <unitshop/check.hpp>
#include <unitshop/costs.hpp>

namespace unitshop::detail {

/// `check`, `check_against` and `schedule_violations`, without validating the instance again.
[[nodiscard]] Report check_with(const Costs& costs, const Solution& solution, const Rational& tolerance);
[[nodiscard]] Report check_with(const Costs& costs, const Solution& solution, const Solution& reference,
                                const Rational& tolerance);
[[nodiscard]] std::vector<Violation> broken_rules(const Costs& costs, const Schedule& schedule);

} // namespace unitshop::detail
