#pragma once

#include "clock/time_reader.hpp"
#include "io/table/cells.hpp"
#include "io/table/headers.hpp"

#include <deque>
#include <memory_resource>

namespace unitshop::detail {

/// All the cells below the header of a job list, with their types, so that a column can be judged by what it holds
/// before it is read. It leaves out what the options dismiss. Rows count from 0, and empty ones do not count.
class Sheet {
public:
    /// It is packed, as there may be tens of millions.
    struct Cell {
        const char* begin;
        std::uint32_t size;
        std::uint32_t row : 24;
        CellType type : 8;

        [[nodiscard]] std::string_view text() const { return {begin, size}; }
    };
    struct Column {
        std::deque<Cell> cells; ///< Those that are not empty, and in JSON also those that are there as null.
        std::array<std::size_t, cell_types> counts{};
        std::vector<std::size_t> merged_rows; ///< Their cells are merged with the one above, and have its text.

        [[nodiscard]] std::size_t count(CellType type) const { return counts[static_cast<std::size_t>(type)]; }
        /// How many cells have a type that fits this kind of time.
        [[nodiscard]] std::size_t count_fitting(Meaning meaning) const {
            return wants_intervals(meaning) ? count(CellType::intervals)
                                            : count(CellType::number) + count(CellType::time);
        }
        /// How many cells say something, and the first of them.
        [[nodiscard]] std::size_t filled() const { return cells.size() - count(CellType::blank); }
        [[nodiscard]] const Cell& first() const;
        [[nodiscard]] std::string_view text(std::size_t row) const;
    };

    /// Reads `table` to its end.
    explicit Sheet(Table& table);

    [[nodiscard]] const Table& table() const { return *table_; }
    [[nodiscard]] const Column& operator[](std::size_t position) const { return columns_[position]; }
    [[nodiscard]] std::size_t rows() const { return rows_; }
    [[nodiscard]] Table::Row row(std::size_t index) const;
    [[nodiscard]] std::string place(std::size_t position, std::size_t index) const {
        return table_->place(row(index), position);
    }
    /// The rows above which there is an empty one.
    [[nodiscard]] const std::vector<std::size_t>& rows_after_gaps() const { return rows_after_gaps_; }

    /// Each row is a job, except that rows which share a merged cell in this column are one.
    void name_jobs_by(std::size_t position) { names_ = position; }
    [[nodiscard]] std::optional<std::size_t> names() const { return names_; }
    [[nodiscard]] std::size_t job_of(std::size_t row) const;

    /// Moves to a cell, which is the place of all that is then read and said.
    void go_to(std::size_t position, std::size_t row) { at_ = {position, row}; }
    [[nodiscard]] std::string place() const { return place(at_.first, at_.second); }
    [[nodiscard]] std::size_t current_row() const { return at_.second; }
    /// Moves to each cell that says something, and calls `read(cell, job)`. Where a job has several rows and the column
    /// `is_single`, it gets the first, and the others must agree.
    template <class Read> void read_column(std::size_t position, bool is_single, Read read) {
        const Cell* before = nullptr;
        for (const Cell& cell : columns_[position].cells) {
            go_to(position, cell.row);
            if (cell.type != CellType::blank && (before == nullptr || !repeats(*before, cell, is_single))) {
                read(cell, job_of(cell.row));
                before = &cell;
            }
        }
    }

    /// Throws InvalidInput without a place.
    [[nodiscard]] Rational number(std::string_view text) { return numbers_.parse(text, row(at_.second), at_.first); }
    [[nodiscard]] CellNumbers& numbers() { return numbers_; }
    [[nodiscard]] TimeReader time_reader(const UserClock& clock);

private:
    void add_row();
    [[nodiscard]] bool repeats(const Cell& before, const Cell& cell, bool is_single) const;

    Table* table_;
    CellNumbers numbers_;
    std::pmr::monotonic_buffer_resource texts_;
    std::vector<Column> columns_;
    std::size_t rows_ = 0;
    std::vector<std::pair<std::size_t, Table::Row>> jumps_; // The rows that do not stand just below the one before.
    std::vector<std::size_t> rows_after_gaps_;
    std::optional<std::size_t> names_;
    std::pair<std::size_t, std::size_t> at_;
};

/// The first cell of `column` whose text an earlier one has, and that one. Merged cells count once.
[[nodiscard]] std::optional<std::pair<Sheet::Cell, Sheet::Cell>> first_repeat(const Sheet::Column& column);

} // namespace unitshop::detail
