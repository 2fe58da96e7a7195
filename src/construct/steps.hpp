#pragma once

// The steps from completion times to a schedule. They trust their arguments; construct.cpp checks them.
// Every schedule here lists its pieces by job, then by time.

#include "construct/split/path_search.hpp"

#include <unitshop/rational.hpp>
#include <unitshop/schedule.hpp>

#include <span>

namespace unitshop::detail {

/// A parallel-machine schedule that meets feasible `deadlines`, by Sahni's method. O(n log n).
[[nodiscard]] Schedule sahni_schedule(std::span<const Rational> deadlines, int machines);

/// `parallel`, changed so that it has exactly the realisable times `completion`. No job may complete later in it.
[[nodiscard]] Schedule delayed_to(const Schedule& parallel, std::span<const Rational> completion, int machines);

/// An open-shop schedule that runs each job exactly when `parallel` does. The first needs integer times. The second
/// plans machines by search while `budget` lasts, and the rest by rounding.
[[nodiscard]] Schedule whole_operations(const Schedule& parallel, int jobs, int machines);
[[nodiscard]] Schedule split_operations(const Schedule& parallel, int jobs, int machines, SearchBudget budget);

} // namespace unitshop::detail
