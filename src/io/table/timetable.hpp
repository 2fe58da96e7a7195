#pragma once

// A schedule with a row for each job, as `solve` prints it and as people draw it up:
//
//     Job  Saw  Drill  Done        Job  Done  Work                             Job  Done
//     A      0      1     2        A       2  Saw 0 to 1, Drill 1 to 2         A       2
//
// The first gives starts, the second pieces, and the third completion times only.

#include "io/table/table.hpp"

#include <unitshop/instance.hpp>
#include <unitshop/solution.hpp>

namespace unitshop::detail {

/// The headers that only a timetable has, for Headers::others.
[[nodiscard]] std::string timetable_headers(const Instance& instance);
/// Nothing, with no row consumed, if the header is none of the three. `job_columns` are those of a list of pieces.
[[nodiscard]] std::optional<Solution> read_timetable(Table& table, const Instance& instance,
                                                     std::span<const Column> job_columns);

} // namespace unitshop::detail
