#pragma once

#include <unitshop/rational.hpp>

#include <vector>

namespace unitshop::detail {

/// Each of `values` over the integer `divisor` > 0. If it is long, this is several times faster than one by one.
[[nodiscard]] std::vector<Rational> divided(std::vector<Rational> values, const Rational& divisor);

} // namespace unitshop::detail
