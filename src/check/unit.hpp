#pragma once

// A unit of which every cost is a multiple, so that a lower bound may be rounded up to a multiple too.

#include "check/bounds.hpp"

namespace unitshop::detail {

/// A few times such that a number divides the cost of `job` at every integer from m to `last` if it does at these.
[[nodiscard]] std::vector<Rational> deciding_times(const Costs& costs, int job, const std::optional<Rational>& last);

/// Requires that every job's cost is a multiple of `unit` at every integer time from m to `last`, or from m on if there
/// is no last. It takes time for each piece of a cost, and not for each time.
void require_unit(const Costs& costs, const Rational& unit, const std::optional<Rational>& last, const Poll& poll);

inline Rational rounded_up(const Rational& bound, const std::optional<Rational>& unit) {
    return unit ? (bound / *unit).ceil() * *unit : bound;
}

} // namespace unitshop::detail
