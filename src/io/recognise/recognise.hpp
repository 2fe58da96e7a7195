#pragma once

// The first stage of reading: which format a file is in, going by its first block, and where a table's header is.

#include "io/table/headers.hpp"
#include "io/table/table.hpp"

namespace unitshop::detail {

/// What may stand in the header of one kind of table.
struct Headers {
    TableKind kind = of_jobs;
    std::span<const ColumnChoice> chosen{};
    /// The keys of further headers, with a space after each.
    std::string others{};
};

/// The line of `start`, a file's first block, that is most like a header, and the style in which it is.
[[nodiscard]] std::optional<Layout> find_layout(std::string_view start, const Headers& headers,
                                                std::optional<char> delimiter = {});
/// Whether the JSON that begins with `start` is a table with such headers, and not an instance or a solution.
[[nodiscard]] bool is_json_table(std::string_view start, const Headers& headers);

/// What may stand in the header of a schedule for `instance`, whether it has a row for each job or for each piece.
[[nodiscard]] Headers schedule_headers(const Instance& instance, std::span<const ColumnChoice> chosen);

/// The table of this kind that `input` holds, in any style, read up to its header. Null, with nothing consumed, if it
/// holds none. A workbook that holds none is refused.
[[nodiscard]] std::unique_ptr<Table> table_in(Input& input, const Headers& headers);

/// JSON behind comments counts, so that it is refused as JSON. A table inside the comments is not what the file means.
/// Refuses an empty file.
[[nodiscard]] bool is_json(Input& input);

/// For a file that is not JSON, nor any of `formats`.
[[noreturn]] void refuse_format(Input& input, std::string_view formats);

} // namespace unitshop::detail
