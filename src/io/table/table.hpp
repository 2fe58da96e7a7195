#pragma once

// A table in any style, a row at a time, with every complaint tied to its cell.

#include "io/stream/input.hpp"
#include "io/table/layout.hpp"

#include <unitshop/error.hpp>
#include <unitshop/limits.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace unitshop::detail {

/// Each style derives from this, and supplies read_row. Cells are referred to by their position in the row, from 0.
class Table {
public:
    struct Row {
        std::int64_t line = 0;
        std::int64_t number = 0; ///< As a spreadsheet counts, or as the items of a JSON list do.
    };
    static constexpr std::size_t longest_shown_header = 60;

    /// Reads up to the header, which is then the current row.
    [[nodiscard]] static std::unique_ptr<Table> open(Input& input, const Layout& layout);
    Table(const Table&) = delete;
    Table& operator=(const Table&) = delete;
    virtual ~Table() = default;

    [[nodiscard]] Input& input() const { return *input_; }
    [[nodiscard]] const Layout& layout() const { return layout_; }
    [[nodiscard]] const std::vector<std::string>& headers() const { return headers_; }
    [[nodiscard]] Row header_row() const { return header_row_; }
    /// The column that a user calls `name`: by its header in any case, or by its letter if it has no header.
    [[nodiscard]] std::optional<std::size_t> position_of(std::string_view name) const;
    /// What a user can call this column.
    [[nodiscard]] std::string name_of(std::size_t position) const;
    /// Whether the options say to ignore this column.
    [[nodiscard]] bool is_dismissed(std::size_t position) const { return is_dismissed_[position]; }

    /// Moves to the next row that is not empty.
    bool next();
    [[nodiscard]] Row row() const { return row_; }
    [[nodiscard]] std::size_t cell_count() const { return ends_.size(); }
    /// Trimmed, and empty if the row ends before it. Valid until the next row.
    [[nodiscard]] std::string_view text(std::size_t position) const;
    /// Whether this row does not mention the column at all, as an object in JSON need not.
    [[nodiscard]] virtual bool leaves_out(std::size_t /*position*/) const { return false; }

    /// "cell B3" and "row 3".
    [[nodiscard]] std::string address(Row row, std::size_t position) const;
    [[nodiscard]] std::string address(Row row) const;
    /// "jobs.csv:3: cell B3 (due)" and "jobs.csv:3: row 3".
    [[nodiscard]] std::string place(Row row, std::size_t position) const;
    [[nodiscard]] std::string place(Row row) const;
    [[nodiscard]] static std::string shown_header(std::string_view header);
    [[noreturn]] void fail(Row row, std::size_t position, std::string_view cause) const;
    [[noreturn]] void fail(Row row, std::string_view cause) const;
    /// The result of `convert()`. If that throws InvalidInput, the cell's place is added to the message.
    template <class Convert> auto located(std::size_t position, Convert convert) const {
        try {
            return convert();
        } catch (const InvalidInput& error) {
            fail(row_, position, error.what());
        }
    }

protected:
    // Twice what a spreadsheet holds.
    static constexpr std::size_t most_columns = 1U << 15U;
    static constexpr std::int64_t most_empty_rows = 1 << 21;
    static constexpr std::size_t longest_row = std::size_t{3} * limits::result_digits;

    Table(Input& input, const Layout& layout) : input_(&input), layout_(layout) {}

    /// Makes the header the current row.
    virtual void read_header() = 0;
    /// Calls begin_row, and then appends each cell to bytes() and calls end_cell. False at the end of the table.
    virtual bool read_row() = 0;

    void begin_row(Row row) {
        row_ = row;
        bytes_.clear();
        ends_.clear();
    }
    [[nodiscard]] std::string& bytes() { return bytes_; }
    void end_cell();
    void note_title() const;

private:
    [[nodiscard]] bool is_called(std::size_t position, std::string_view name) const;

    Input* input_;
    Layout layout_;
    std::vector<std::string> headers_;
    std::vector<bool> is_dismissed_;
    Row header_row_;
    Row row_;
    std::string bytes_;             // The cells of this row, end to end.
    std::vector<std::size_t> ends_; // Where each cell ends.
};

// The styles. Table::open chooses among them.
[[nodiscard]] std::unique_ptr<Table> delimited_table(Input& input, const Layout& layout);
[[nodiscard]] std::unique_ptr<Table> drawn_table(Input& input, const Layout& layout);
[[nodiscard]] std::unique_ptr<Table> json_table(Input& input, const Layout& layout);

} // namespace unitshop::detail
