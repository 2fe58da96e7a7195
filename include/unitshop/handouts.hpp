#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/schedule.hpp>

#include <cstdint>
#include <iosfwd>
#include <string>

/// @file
/// A plan as sheets to print and hand out. They call a job a person, and a machine a station.

namespace unitshop {

/// Hand-outs hold at most this many cells, in all their tables together. That is some thousand pages.
inline constexpr std::int64_t max_handout_cells = 500'000;

/// How `write_handouts` words the page.
struct HandoutOptions {
    std::string title{}; ///< It heads every sheet and slip. If it is empty, "Timetable" does.
};

/// Writes one HTML page that loads nothing else: a summary, a grid of time by station, a slip for each person and a
/// sheet for each station. `read_solution` reads the grid back. If the schedule breaks a rule, the summary says which,
/// and every sheet and slip is marked as a draft. Throws InvalidInput, with nothing written, if the instance is not
/// valid or the page would exceed max_handout_cells.
void write_handouts(std::ostream& out, const Instance& instance, const Schedule& schedule,
                    const HandoutOptions& options = {});

} // namespace unitshop
