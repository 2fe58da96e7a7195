#pragma once

// Finding a table in a file: its style, its delimiter and the line of its header.

#include "io/table/columns.hpp"

#include <unitshop/reading.hpp>

#include <cstdint>

namespace unitshop::detail {

struct Layout {
    enum class Style {
        delimited, ///< CSV and TSV
        markdown,
        aligned, ///< Cells are parted by spaces, as in the timetable that `solve` prints.
        json,
    };
    Style style = Style::delimited;
    char delimiter = ',';
    std::int64_t header_line = 1;
    bool has_sep_line = false;
    int known_columns = 0;
    /// Whether the table is delimited and has a column under its own name, and not only under an alias.
    bool is_plain = false;
};

/// What may stand in the header of one kind of table.
struct Headers {
    std::span<const Column> columns{};
    std::span<const ColumnChoice> chosen{};
    /// Further headers as header_key gives them, with a space after each.
    std::string_view others{};
    /// Tells the headers of columns that may come several times. They count for less than any of the above.
    bool (*is_further)(std::string_view header) = nullptr;
};

/// The line of `start`, a file's first block, that is most like a header, and the style in which it is.
[[nodiscard]] std::optional<Layout> find_layout(std::string_view start, const Headers& headers);
/// Whether the JSON that begins with `start` is a table with such headers, and not an instance or a solution.
[[nodiscard]] bool is_json_table(std::string_view start, const Headers& headers);

/// The cells of a line in which two or more spaces, or else single ones, part at least `wanted` cells. Extra cells go
/// to the first, since only a name can hold spaces.
[[nodiscard]] std::vector<std::string_view> aligned_cells(std::string_view line, std::size_t wanted);
/// Whether `line` only rules a table, as "|---|:--:|" and "+---+" do.
[[nodiscard]] bool is_ruling(std::string_view line);

} // namespace unitshop::detail
