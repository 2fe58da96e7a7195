#pragma once

#include <unitshop/rational.hpp>

#include <span>

namespace unitshop::detail {

/// Divides each of `values` by `divisor` > 0. For long integers it is several times faster than dividing one by one.
void divide_all(std::span<Rational> values, const Rational& divisor);

} // namespace unitshop::detail
