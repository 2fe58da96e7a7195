#pragma once

#include "hunt/smallest.hpp"

namespace unitshop::detail::inline external {

/// Adds to a finding's folder what the solver's makers need: the smallest model, the solver's files for it, the witness
/// and report.md. None of them speaks of schedules.
[[nodiscard]] SmallestModel save_bug_report(const Finding& finding, const ShrunkModel& shrunk, const Run& run);

} // namespace unitshop::detail::inline external
