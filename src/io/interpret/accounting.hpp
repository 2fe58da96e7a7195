#pragma once

// What a job list holds beside its jobs. A column of comments is harmless, but an unread one of priorities or of times
// means that the user asked another question than the one that will be answered. So does a row that is no job: a total,
// a footnote, or one without a name.

#include "io/interpret/columns.hpp"
#include "io/table/sheet.hpp"

namespace unitshop::detail {

/// Whether the types of a column's cells fit this meaning. No message suggests a --column that would be refused for
/// them.
[[nodiscard]] bool can_hold(const Sheet& sheet, std::size_t position, Meaning meaning,
                            const InstanceOverrides& overrides);

/// Warns of the unread columns that seem to matter, going by their headers and by their cells.
void doubt_unused_columns(const Sheet& sheet, const Columns& columns, const InstanceOverrides& overrides);

/// What to add to a complaint about a cell if its whole row may be the trouble, or nothing.
[[nodiscard]] std::string advice_on_row(const Sheet& sheet, std::size_t row);

/// Refuses a last row that is surely a total, and warns of the others. A total is told by its weight alone only if it
/// `is_sure` that the names and weights are from the right columns.
void doubt_rows(const Sheet& sheet, std::span<const Job> jobs, bool is_sure);

} // namespace unitshop::detail
