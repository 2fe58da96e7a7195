#pragma once

// The releases, deadlines and absences of a job list.

#include "io/interpret/columns.hpp"
#include "io/table/sheet.hpp"

namespace unitshop::detail {

/// Those of `columns` that hold availability. A header does not prove that one does: "Ready" may hold yes and no, and
/// "Deadline" dates. So a column in which no cell has the right type is left out, with a warning. Once one cell has,
/// every cell must be right. Also warns of what may be meant otherwise, and notes how each header is taken.
[[nodiscard]] std::vector<Columns::Use> availability_in(const Sheet& sheet, Columns& columns);

/// Throws InvalidInput, without a place, about the sheet's current cell.
void read_availability(Sheet& sheet, std::span<const Columns::Use> uses, TimeReader& times, std::span<Job> jobs);

} // namespace unitshop::detail
