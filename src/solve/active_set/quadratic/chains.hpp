#pragma once

#include "solve/active_set/quadratic/quadratic.hpp"

#include <optional>
#include <vector>

namespace unitshop::detail::continuous {

struct Optimum {
    std::vector<Rational> times;       ///< By place.
    std::vector<Rational> multipliers; ///< By window.
};

/// The exact optimum of the whole network, from smaller ones where they suffice. Nothing if the budget runs out.
[[nodiscard]] std::optional<Optimum> optimum_by_chains(const QuadraticNetwork& network, Pace& pace);

} // namespace unitshop::detail::continuous
