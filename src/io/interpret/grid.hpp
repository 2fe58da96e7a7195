#pragma once

// A schedule as a grid, with a row for each time and a column for each machine, as hand-outs have it:
//
//     Time         Design  Project
//     09:00–09:20  Otters  Foxes
//     09:20–10:00  Break
//
// A row that repeats the first header begins the grid of further machines.

#include "io/names.hpp"
#include "io/table/table.hpp"

#include <unitshop/instance.hpp>
#include <unitshop/schedule.hpp>

namespace unitshop::detail {

/// What a grid says in a row in which no machine may work.
inline constexpr std::string_view break_in_grid = "Break";

/// What a grid calls each job, or each machine: its name on one line, "Person 3" or "Station 2" if it has none, and
/// "Ann (no. 3)" if the name alone would not tell. No two are the same.
[[nodiscard]] std::vector<std::string> grid_labels(const Names& names);

/// Nothing, with no row consumed, if the header is not that of a grid.
[[nodiscard]] std::optional<Schedule> read_grid(Table& table, const Instance& instance);

} // namespace unitshop::detail
