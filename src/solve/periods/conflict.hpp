#pragma once

#include "proof/kinds.hpp"
#include "solve/budget.hpp"
#include "solve/periods/placement.hpp"

#include <unitshop/availability.hpp>

namespace unitshop::detail {

/// Crowded slots, in order, that few jobs overfill, given a placement that has just failed. Unless the budget runs out
/// first, or the conflict is very large, the jobs of their conflict_at() would fit without any one of them.
[[nodiscard]] std::vector<Slot> small_crowd(const Placement& failed, const Budget& budget);

/// The fewest jobs that overfill `slots`, which are in order, under the deadlines of `placement`.
[[nodiscard]] std::optional<Conflict> conflict_at(const Placement& placement, std::span<const Slot> slots);

/// The leaf that gives each of `slots` the price 1.
[[nodiscard]] proof::PeriodLeaf crowded_leaf(const Calendar& calendar, std::vector<Slot> slots);

/// The first sentence of describe_conflict, without its capital and its full stop. If `names_jobs`, it says
/// which jobs they are.
[[nodiscard]] std::string summary_of(const Instance& instance, const Conflict& conflict, bool names_jobs);

/// What the limit on waiting asks, such as "with at most 15 min of waiting".
[[nodiscard]] std::string limit_in_words(const Instance& instance);

} // namespace unitshop::detail
