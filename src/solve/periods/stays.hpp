#pragma once

// Good schedules under a limit on waiting, with no claim to be the best. In each placement here every job is confined
// to the window of some completion time, so whatever a flow does to it keeps the limit.

#include "solve/periods/slot_costs.hpp"

namespace unitshop::detail {

/// The part of a job that a relaxation completes in a slot.
struct CompletionShare {
    Slot slot{};
    double part = 0;
};

/// A slot for each job to complete in, given its shares in order. `offset`, between 0 and 1, chooses among roundings.
[[nodiscard]] std::vector<Slot> matched_targets(const Calendar& calendar,
                                                std::span<const std::vector<CompletionShare>> shares, double offset);

/// Each job completes at its target if there is room, and otherwise soon after. Nothing if one then misses its
/// deadline.
[[nodiscard]] std::optional<Placement> stays_near(const Calendar& calendar, std::span<const Slot> targets,
                                                  const Budget& budget);

/// A local search. Every job is placed.
void improve_stays(Placement& placement, const SlotCosts& costs, const Budget& budget);

/// Confines the jobs that a flow gave until the horizon. They move to the first stays with room.
void gather_stays(Placement& placement);

/// Moves each job that holds slots as near to its deadline as the others let it.
void postpone_stays(Placement& placement);

/// Completes the jobs earlier, one at a time, until none can be or a set amount of work is done. Every job is placed.
void pack_stays(Placement& placement);

} // namespace unitshop::detail
