#pragma once

// The columns of a job list that are not read. One of comments is harmless, but one of priorities or of times means
// that the user asked another question than the one that will be answered.

#include "io/interpret/columns.hpp"
#include "io/table/sheet.hpp"

namespace unitshop::detail {

/// Whether the types of a column's cells fit this meaning. No message suggests a --column that would be refused for
/// them.
[[nodiscard]] bool can_hold(const Sheet& sheet, std::size_t position, Meaning meaning,
                            const InstanceOverrides& overrides);

/// Warns of those that seem to matter, going by their headers and by their cells.
void doubt_unused_columns(const Sheet& sheet, const Columns& columns, const InstanceOverrides& overrides);

} // namespace unitshop::detail
