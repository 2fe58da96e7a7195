#pragma once

// A table in any style, a row at a time, with every complaint tied to its cell.

#include "io/stream/input.hpp"
#include "io/table/layout.hpp"

#include <unitshop/error.hpp>
#include <unitshop/limits.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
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

        friend bool operator==(const Row&, const Row&) = default;
    };

    /// Reads `table` up to its header, which is then the current row.
    [[nodiscard]] static std::unique_ptr<Table> open(std::unique_ptr<Table> table);
    Table(const Table&) = delete;
    Table& operator=(const Table&) = delete;
    virtual ~Table() = default;

    [[nodiscard]] Input& input() const { return *input_; }
    [[nodiscard]] const Layout& layout() const { return layout_; }
    [[nodiscard]] const std::vector<std::string>& headers() const { return headers_; }
    [[nodiscard]] Row header_row() const { return header_row_; }
    /// The column that a user calls `name`: by its header in any case, or by its letter if it has no header.
    [[nodiscard]] std::optional<std::size_t> position_of(std::string_view name) const;
    /// The cells above the header that are not empty.
    [[nodiscard]] const std::vector<std::string>& title() const { return title_; }
    /// What stands in the row above the header, over this column or else to its left, as a merged cell does.
    [[nodiscard]] std::string_view heading_above(std::size_t position) const;
    /// Whether the options say to ignore this column.
    [[nodiscard]] bool is_dismissed(std::size_t position) const { return is_dismissed_[position]; }
    /// Whether they say to ignore it, and do not also choose it.
    [[nodiscard]] bool is_skipped(std::size_t position) const {
        return position < is_skipped_.size() && is_skipped_[position];
    }

    /// Moves to the next row that is not empty.
    bool next();
    [[nodiscard]] Row row() const { return row_; }
    [[nodiscard]] std::size_t cell_count() const { return ends_.size(); }
    /// Trimmed, and empty if the row ends before it. Valid until the next row.
    [[nodiscard]] std::string_view text(std::size_t position) const;
    /// Whether this row does not mention the column at all, as an object in JSON need not.
    [[nodiscard]] virtual bool leaves_out(std::size_t /*position*/) const { return false; }
    /// Whether the cell is merged with the one above it. It then has that one's text.
    [[nodiscard]] virtual bool is_merged_with_above(std::size_t /*position*/) const { return false; }

    /// For messages: these columns' names in quotes, "--column weight=Priority" and "--ignore-column Room".
    [[nodiscard]] std::string names_of(const std::vector<std::size_t>& positions) const;
    [[nodiscard]] std::string flag_to_read(std::size_t position, std::string_view meaning) const;
    [[nodiscard]] std::string flags_to_ignore(const std::vector<std::size_t>& positions) const;

    /// "cell B3" and "row 3".
    [[nodiscard]] std::string address(Row row, std::size_t position) const;
    [[nodiscard]] std::string address(Row row) const;
    /// "cell B3 (due)".
    [[nodiscard]] std::string named_address(Row row, std::size_t position) const;
    /// "jobs.csv:3: cell B3 (due)" and "jobs.csv:3: row 3".
    [[nodiscard]] std::string place(Row row, std::size_t position) const;
    [[nodiscard]] std::string place(Row row) const;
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

    Table(Input& input, Layout layout) : input_(&input), layout_(std::move(layout)) {}

    /// Makes the header the current row, and calls add_to_title for each row above it.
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
    void add_to_title();

private:
    [[nodiscard]] std::string name_of(std::size_t position) const;
    [[nodiscard]] std::string line_of(Row row) const;
    [[nodiscard]] bool is_called(std::size_t position, std::string_view name) const;

    Input* input_;
    Layout layout_;
    std::vector<std::string> headers_;
    std::vector<bool> is_dismissed_;
    std::vector<bool> is_skipped_;
    std::vector<std::string> title_;
    std::vector<std::pair<std::size_t, std::string>> above_; // The last row of the title, by position.
    Row header_row_;
    Row row_;
    std::string bytes_;             // The cells of this row, end to end.
    std::vector<std::size_t> ends_; // Where each cell ends.
};

/// `text` as a word of a command line, for a message that suggests a flag.
[[nodiscard]] std::string as_argument(std::string_view text);
/// The first of `names` in quotes, parted by commas.
[[nodiscard]] std::string quoted_list(std::span<const std::string> names);

// The styles that are text. Each is to be opened.
[[nodiscard]] std::unique_ptr<Table> delimited_table(Input& input, const Layout& layout);
[[nodiscard]] std::unique_ptr<Table> drawn_table(Input& input, const Layout& layout);
[[nodiscard]] std::unique_ptr<Table> json_table(Input& input, const Layout& layout);
[[nodiscard]] std::unique_ptr<Table> web_page_table(Input& input);

/// The tags, up to their closing bracket, that mark a page as our hand-outs and a table on it as its grid.
inline constexpr std::string_view handouts_tag = R"(<meta name="generator" content="unitshop hand-outs")";
inline constexpr std::string_view grid_tag = R"(<table class="grid")";
/// Whether `start`, a file's first block, is that of such a page.
[[nodiscard]] bool is_handouts(std::string_view start);

} // namespace unitshop::detail
