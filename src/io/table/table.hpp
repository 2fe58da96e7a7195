#pragma once

// CSV and TSV as spreadsheets save them, a row at a time, with every complaint tied to its cell.

#include "io/stream/input.hpp"

#include <unitshop/error.hpp>
#include <unitshop/rational.hpp>

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace unitshop::detail {

struct Column {
    std::string_view name;
    std::string_view synonym{}; ///< Used if no column has the name itself.
    /// Whether an unknown header that holds the name, such as "weight (kg)", is too doubtful to ignore.
    bool affects_result = true;
};

struct Layout {
    char delimiter = ',';
    std::int64_t header_line = 1;
    bool has_sep_line = false;
    int named_columns = 0;
};

/// The line of `start`, a file's first block, that names the most of `columns`, and the delimiter with which it does.
[[nodiscard]] std::optional<Layout> find_layout(std::string_view start, std::span<const Column> columns);
/// A header in lower case, with spaces for underscores and hyphens.
[[nodiscard]] std::string plain_header(std::string_view cell);

/// Columns are referred to by their index in the list that the constructor got.
class Table {
public:
    struct Row {
        std::int64_t line = 0;
        std::int64_t number = 0; ///< As a spreadsheet counts.
    };

    /// Reads up to the header. `digits` limits the characters and the exponent of a number.
    Table(Input& input, const Layout& layout, std::span<const Column> columns, int digits);

    /// Moves to the next row that is not empty. At the end, refuses a number whose meaning is still in doubt.
    bool next();
    [[nodiscard]] Row row() const { return row_; }
    [[nodiscard]] bool has(std::size_t column) const { return position_[column].has_value(); }
    /// Trimmed, and empty if the column is absent. Valid until the next row.
    [[nodiscard]] std::string_view text(std::size_t column) const {
        return has(column) ? cell(*position_[column]) : "";
    }
    /// With a decimal point or a decimal comma. Refuses an empty cell.
    [[nodiscard]] Rational number(std::size_t column);
    /// Whether a cell of this row says "Total" or the like.
    [[nodiscard]] bool is_labelled_total() const;

    /// The result of `convert()`. If that throws InvalidInput, the cell's place is added to the message.
    template <class Convert> auto located(std::size_t column, Convert convert) const {
        try {
            return convert();
        } catch (const InvalidInput& error) {
            fail(row_, column, error.what());
        }
    }
    /// "B3".
    [[nodiscard]] std::string address(Row row, std::size_t column) const;
    [[noreturn]] void fail(Row row, std::size_t column, std::string_view cause) const;
    [[noreturn]] void fail(Row row, std::string_view cause) const;

private:
    /// What the file has shown of a point or a comma inside numbers.
    struct Mark {
        bool is_decimal = false;
        std::string doubt{}; ///< The complaint about the first number in which it might separate thousands.
    };

    bool read_row();
    void read_cell();
    void read_quoted();
    [[nodiscard]] std::string_view cell(std::size_t position) const;
    void match_header();
    void pass_over(std::size_t position, std::string& ignored) const;
    void weigh_mark(std::size_t column, std::string_view digits, std::size_t at);
    void settle_marks() const;
    [[nodiscard]] std::string complaint(Row row, std::size_t position, std::string_view cause) const;

    Input* input_;
    Layout layout_;
    std::span<const Column> columns_;
    int digits_;
    std::vector<std::string> header_;
    std::vector<std::optional<std::size_t>> position_;
    std::string bytes_;             // The cells of this row, end to end.
    std::vector<std::size_t> ends_; // Where each cell ends.
    Row row_;
    std::int64_t line_ = 1;
    std::array<Mark, 2> marks_; // Point, then comma.
};

} // namespace unitshop::detail
