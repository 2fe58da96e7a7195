#pragma once

#include <unitshop/check.hpp>
#include <unitshop/instance.hpp>
#include <unitshop/schedule.hpp>

#include <cstddef>
#include <iosfwd>
#include <span>

namespace unitshop {

/// A chart shows at most this many pieces, the earliest ones, and says what it leaves out.
inline constexpr std::size_t max_gantt_pieces = 20'000;
/// The same for machines.
inline constexpr int max_gantt_machines = 200;

/// Draws `schedule` as an SVG Gantt chart: a row for each machine, a time axis on the user's clock, due dates, and
/// `violations` marked and listed. The schedule need not be feasible. Throws InvalidInput if the instance is not valid.
/// Takes O(n + p) operations for p pieces, plus a sort of those drawn.
void write_gantt(std::ostream& out, const Instance& instance, const Schedule& schedule,
                 std::span<const Violation> violations = {});

} // namespace unitshop
