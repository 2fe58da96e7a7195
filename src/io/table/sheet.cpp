#include "io/table/sheet.hpp"

#include "message/text.hpp"

#include <algorithm>
#include <bit>

namespace unitshop::detail {

const Sheet::Cell& Sheet::Column::first() const {
    return *std::ranges::find_if(cells, [](const Cell& cell) { return cell.type != CellType::blank; });
}

std::string_view Sheet::Column::text(std::size_t row) const {
    const auto cell = std::ranges::partition_point(cells, [&](const Cell& above) { return above.row < row; });
    return cell != cells.end() && cell->row == row ? cell->text() : "";
}

Sheet::Sheet(Table& table) : table_(&table), numbers_(table, limits::digits), columns_(table.headers().size()) {
    std::vector<std::int64_t> rows_to_ignore = table.input().options().ignored_rows;
    for (std::int64_t above = table.row().number; table.next(); above = table.row().number) {
        if (std::erase(rows_to_ignore, table.row().number) > 0) {
            continue;
        }
        if (rows_ == limits::jobs) {
            table.fail(table.row(), fmt::format("there are more jobs than the limit of {}", limits::jobs));
        }
        if (table.row().number > above + 1 && table.layout().has_empty_rows()) {
            rows_after_gaps_.push_back(rows_);
        }
        add_row();
    }
    if (!rows_to_ignore.empty()) {
        table.input().fail(fmt::format("--ignore-row: row {} holds no job", rows_to_ignore.front()));
    }
}

void Sheet::add_row() {
    constexpr std::uint32_t row_mask = (1U << 24U) - 1;
    static_assert(limits::jobs <= row_mask);
    if (rows_ == 0 || row(rows_) != table_->row()) {
        jumps_.emplace_back(rows_, table_->row());
    }
    const bool is_json = table_->layout().style == Layout::Style::json;
    for (std::size_t position = 0; position < std::min(table_->cell_count(), columns_.size()); ++position) {
        const std::string_view text = table_->text(position);
        if (table_->is_skipped(position) || (is_json ? table_->leaves_out(position) : text.empty())) {
            continue;
        }
        Column& column = columns_[position];
        char* const kept = static_cast<char*>(texts_.allocate(std::max<std::size_t>(text.size(), 1), 1));
        std::ranges::copy(text, kept);
        const CellType type = type_of(text);
        column.cells.push_back(
            {kept, static_cast<std::uint32_t>(text.size()), static_cast<std::uint32_t>(rows_) & row_mask, type});
        ++column.counts[static_cast<std::size_t>(type)];
        if (table_->is_merged_with_above(position) && rows_ > 0 && column.text(rows_ - 1) == text) {
            column.merged_rows.push_back(rows_);
        }
    }
    ++rows_;
}

Table::Row Sheet::row(std::size_t index) const {
    const auto& [first, place] =
        *std::prev(std::ranges::partition_point(jumps_, [&](const auto& jump) { return jump.first <= index; }));
    const auto further = static_cast<std::int64_t>(index - first);
    return {.line = place.line + further, .number = place.number + further};
}

std::size_t Sheet::job_of(std::size_t row) const {
    const std::span<const std::size_t> merged = names_ ? columns_[*names_].merged_rows : std::span<const std::size_t>();
    return row - (std::ranges::upper_bound(merged, row) - merged.begin());
}

bool Sheet::repeats(const Cell& before, const Cell& cell, bool is_single) const {
    const bool is_same_job = job_of(before.row) == job_of(cell.row);
    if (is_same_job && is_single && cell.text() != before.text()) {
        refuse("it differs from {}, though a merged name makes their rows one job",
               table_->address(row(before.row), at_.first));
    }
    return is_same_job && is_single;
}

TimeReader Sheet::time_reader(const UserClock& clock) {
    const auto number_or_complaint = [this](std::string_view text) {
        if (type_of(text) == CellType::time) {
            refuse("{} is not a time of day; write it like 09:30 or 2:15 PM", text::quote(text));
        }
        if (text.find_first_of("0123456789") == std::string_view::npos) {
            refuse("{} is not a number or a time of day such as 9:30", text::quote(text));
        }
        return number(text);
    };
    return {clock, [this] { return table_->named_address(row(at_.second), at_.first); }, number_or_complaint};
}

// A flat hash table is several times faster than a map.
std::optional<std::pair<Sheet::Cell, Sheet::Cell>> first_repeat(const Sheet::Column& column) {
    std::vector<std::uint32_t> table(std::bit_ceil(2 * column.cells.size())); // A cell's index + 1, or 0.
    const std::size_t mask = table.size() - 1;
    std::uint32_t count = 0;
    for (const Sheet::Cell& cell : column.cells) {
        ++count;
        if (cell.size == 0 || std::ranges::binary_search(column.merged_rows, std::size_t{cell.row})) {
            continue;
        }
        std::size_t at = std::hash<std::string_view>()(cell.text()) & mask;
        for (; table[at] != 0; at = (at + 1) & mask) {
            if (const Sheet::Cell& earlier = column.cells[table[at] - 1]; earlier.text() == cell.text()) {
                return std::pair{cell, earlier};
            }
        }
        table[at] = count;
    }
    return std::nullopt;
}

} // namespace unitshop::detail
