#pragma once

// The checker for callers whose instance has been validated, as holding a Costs shows.

#include "problem/poll.hpp"
#include "proof/kinds.hpp"

#include <unitshop/check.hpp>
#include <unitshop/costs.hpp>

namespace unitshop::detail {

/// Whether completion times can be met under availability takes a search, which the checker does not do. This is what a
/// search found: a schedule that meets them, or a tree of crowded leaves for the case in which every job does.
using Evidence = std::variant<Schedule, proof::PeriodTree>;

/// `check`. With `known`, the report on another solution that has no violation, it is `check_against` less `better`.
/// Only the check of the certificate is polled.
[[nodiscard]] Report check_with(const Costs& costs, const Solution& solution, const Rational& tolerance,
                                const Report* known = nullptr, const Poll& poll = {},
                                const Evidence* evidence = nullptr);
/// The verdict that follows from the rest of the `report` on a feasible solution. `best` is the least cost of a
/// schedule that is known.
[[nodiscard]] Verdict verdict_of(const Costs& costs, const Report& report, const Rational& tolerance, const Real& best);
/// `proved_bound` and `schedule_violations`.
[[nodiscard]] std::variant<Real, Violation> bound_or_violation(const Costs& costs, const Certificate& certificate,
                                                               const Poll& poll = {});
[[nodiscard]] std::variant<Real, Violation> bound_or_violation(const Costs& costs, const proof::Any& any,
                                                               const Poll& poll = {});
[[nodiscard]] std::vector<Violation> broken_rules(const Instance& instance, const Schedule& schedule,
                                                  const Poll& poll = {});

} // namespace unitshop::detail
