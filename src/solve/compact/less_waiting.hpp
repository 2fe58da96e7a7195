#pragma once

#include "solve/compact/attendance.hpp"

#include <functional>

namespace unitshop::detail::compact {

/// Moves the guests' visits within their rules, so that they wait less in all, or failing that so that the longest
/// wait is shorter. Returns whether it moved any. It gives up after `patience` rounds in vain for each job. The effort
/// is bounded, and the result depends on the input alone, unless `must_stop` says yes.
[[nodiscard]] bool lessen_waiting(Attendance& attendance, int patience, const std::function<bool()>& must_stop);

} // namespace unitshop::detail::compact
