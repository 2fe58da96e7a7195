#pragma once

// The steps from completion times to a schedule. They trust their arguments; construct.cpp checks them.
// Every schedule here lists its pieces by job, then by time.

#include "construct/split/path_finder.hpp"
#include "problem/poll.hpp"

#include <unitshop/instance.hpp>
#include <unitshop/rational.hpp>
#include <unitshop/schedule.hpp>

#include <span>

namespace unitshop::detail {

/// A parallel-machine schedule that meets feasible `deadlines`, by Sahni's method. O(n log n).
[[nodiscard]] Schedule sahni_schedule(std::span<const Rational> deadlines, int machines, const Poll& poll = {});

/// `parallel`, changed so that it has exactly the realisable times `completion`. No job may complete later in it.
[[nodiscard]] Schedule delayed_to(const Schedule& parallel, std::span<const Rational> completion, int machines);

/// An open-shop schedule that runs each job exactly when `parallel` does. The first needs integer times. The second
/// plans machines by augmenting paths while `allowance` lasts, and the rest by rounding.
[[nodiscard]] Schedule whole_operations(const Schedule& parallel, int jobs, int machines, const Poll& poll = {});
[[nodiscard]] Schedule split_operations(const Schedule& parallel, int jobs, int machines, PathAllowance allowance,
                                        const Poll& poll = {});

/// All the steps, for undominated times that the problem allows. The schedule has exactly these completion times.
[[nodiscard]] Schedule schedule_of(std::span<const Rational> undominated, int machines, Shop shop,
                                   const Poll& poll = {});

} // namespace unitshop::detail
