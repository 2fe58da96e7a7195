#pragma once

// How a table is laid out in its file.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace unitshop::detail {

struct Layout {
    enum class Style {
        delimited, ///< CSV and TSV
        markdown,
        aligned, ///< Cells are parted by spaces, as in the timetable that `solve` prints.
        json,
        workbook,
        web_page, ///< The grid of our own hand-outs.
    };
    Style style = Style::delimited;
    char delimiter = ',';
    std::int64_t header_line = 1;
    bool has_sep_line = false;
    /// "Away" stands over "From" and "To". Where the lower row is empty, the upper one has the header.
    bool has_two_header_rows = false;
    /// No line has a known word, so the first full one is taken for the header.
    bool is_guessed = false;
    int known_columns = 0;
    /// Whether one of them is a column's own name, and not only an alias.
    bool is_sure = false;
    /// If the lines above the header are too full for a title, the first cell of the first of them.
    std::string rival_header{};
    std::string sheet{};

    /// Whether a row without text is a row of the table, and not just space between its lines.
    [[nodiscard]] bool has_empty_rows() const { return style == Style::delimited || style == Style::workbook; }
};

/// A title ends above this line.
inline constexpr std::int64_t last_header_line = 100;

/// The cells of a line in which two or more spaces, or else single ones, part at least `wanted` cells. Extra cells go
/// to the first, since only a name can hold spaces.
[[nodiscard]] std::vector<std::string_view> aligned_cells(std::string_view line, std::size_t wanted);
/// Whether `line` only rules a table, as "|---|:--:|" and "+---+" do.
[[nodiscard]] bool is_ruling(std::string_view line);

} // namespace unitshop::detail
