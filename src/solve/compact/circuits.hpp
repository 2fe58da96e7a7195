#pragma once

#include "solve/compact/attendance.hpp"

#include <span>

namespace unitshop::detail::compact {

/// A machine for each visit of the open shop, m to a job and in the order of its slots. It tries for circuit order, in
/// which machine k + 1 follows machine k, and the first follows the last. That is certain if no job waits.
[[nodiscard]] std::vector<int> machines_in_circuits(const Attendance& attendance);

/// How many visits in such a list do not follow the job's previous one in circuit order.
[[nodiscard]] int out_of_order(std::span<const int> machine_of_visit, int machines);

} // namespace unitshop::detail::compact
