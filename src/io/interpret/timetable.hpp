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

/// Nothing, with no row consumed, if the header is none of the three.
[[nodiscard]] std::optional<Solution> read_timetable(Table& table, const Instance& instance);

} // namespace unitshop::detail
