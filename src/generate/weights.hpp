#pragma once

#include "generate/random.hpp"

#include <unitshop/generate.hpp>

namespace unitshop::detail::inline external {

/// `digits` is as in GenerateOptions.
[[nodiscard]] Rational draw_weight(Random& random, InstanceFamily family, int digits);

} // namespace unitshop::detail::inline external
