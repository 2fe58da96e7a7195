#pragma once

#include "solve/periods/master.hpp"

namespace unitshop::detail {

/// Whether the instance is small enough for add_broken_cuts(), whose time and memory grow with n²m.
[[nodiscard]] bool suits_cuts(const Calendar& calendar);

/// Adds cuts that `solution` breaks to `counts`, and returns their numbers. They hold for every schedule.
[[nodiscard]] std::vector<int> add_broken_cuts(Counts& counts, const Master::Solution& solution, const SlotCosts& costs,
                                               const Budget& budget);

} // namespace unitshop::detail
