#pragma once

#include "solve/periods/master.hpp"

namespace unitshop::detail {

/// Up to 3n sets of slots, each in order, that `solution` fills with work which has nowhere else to go.
[[nodiscard]] std::vector<std::vector<Slot>> tight_sets(const Master::Solution& solution, const Calendar& calendar);

} // namespace unitshop::detail
