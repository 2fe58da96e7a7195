#pragma once

// The rows of a job list that may be no jobs: totals, footnotes, and rows without a name.

#include "io/table/sheet.hpp"

namespace unitshop::detail {

/// What to add to a complaint about a cell if its whole row may be the trouble, or nothing.
[[nodiscard]] std::string advice_on_row(const Sheet& sheet, std::size_t row);

/// Refuses a last row that is surely a total, and warns of the others. A total is told by its weight alone only if it
/// `is_sure` that the names and weights are from the right columns.
void doubt_rows(const Sheet& sheet, std::span<const Job> jobs, bool is_sure);

} // namespace unitshop::detail
