#pragma once

#include "solve/periods/best_schedule.hpp"
#include "solve/periods/prices.hpp"

namespace unitshop::detail {

/// Raises the bound of `prices` for the root without a linear program, and lets the prices suggest schedules on the
/// way. `prices` is valid at every moment, so a report of progress may read it. Under a hard time
/// limit it sets the budget's reserve to what the check of such a leaf will take.
void ascend(Prices& prices, const SlotCase& root, const SlotCosts& costs, BestSchedule& best, Budget& budget);

} // namespace unitshop::detail
