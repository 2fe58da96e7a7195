#pragma once

#include <unitshop/check.hpp>
#include <unitshop/instance.hpp>
#include <unitshop/schedule.hpp>
#include <unitshop/solution.hpp>

#include <cstddef>
#include <iosfwd>
#include <span>
#include <string>
#include <string_view>

/// @file
/// Gantt charts in SVG.

namespace unitshop {

/// A chart shows at most this many pieces, the earliest ones, and says what it leaves out.
inline constexpr std::size_t max_gantt_pieces = 20'000;
/// The same for machines.
inline constexpr int max_gantt_machines = 200;

/// Draws `schedule` as an SVG Gantt chart: a row for each machine, a time axis on the user's clock, due dates if the
/// objective uses them, and `violations` marked and listed. With availability, a maximum or a start, each job has a row
/// too. The schedule need not be feasible. Throws InvalidInput if
/// the instance is not valid. Takes O(n + p) operations for p pieces, plus a sort of those drawn.
void write_gantt(std::ostream& out, const Instance& instance, const Schedule& schedule,
                 std::span<const Violation> violations = {});

/// The same for what `solve` returned, with its status, value and notes. Throws InvalidInput if it has no schedule.
void write_chart(std::ostream& out, const Instance& instance, const Solution& solution);
/// The same for a schedule that was checked, with the report's verdict, value and violations, and with `notes`.
void write_chart(std::ostream& out, const Instance& instance, const Schedule& schedule, const Report& report,
                 std::span<const std::string> notes = {});

/// The same two under a title of the caller's, unless that is empty.
void write_chart(std::ostream& out, const Instance& instance, const Solution& solution, std::string_view title);
void write_chart(std::ostream& out, const Instance& instance, const Schedule& schedule, const Report& report,
                 std::span<const std::string> notes, std::string_view title);

} // namespace unitshop
