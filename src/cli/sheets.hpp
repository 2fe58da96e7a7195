#pragma once

// The files for people that `solve` and `check` write: the chart and the hand-outs.

#include "command.hpp"

#include <unitshop/instance.hpp>
#include <unitshop/schedule.hpp>

#include <functional>
#include <iosfwd>

namespace unitshop::cli {

/// --gantt, with this help, and --handouts and --title.
[[nodiscard]] std::vector<Option> sheet_options(std::string chart_help);

/// Before any long work, refuses a title that would head nothing, and hand-outs that are sure to be too large.
void require_sheets_possible(const Arguments& arguments, const Instance& instance);

/// Writes those that were asked for. `draw` writes the chart under the title that it is given.
void save_sheets(const Arguments& arguments, const Instance& instance, const Schedule& schedule,
                 const std::function<void(std::ostream&, std::string_view)>& draw);
/// Says why those that were asked for are missing. One from an earlier run may still be there.
void note_sheets_not_written(const Arguments& arguments, std::string_view why);

} // namespace unitshop::cli
