#include "io/table/table.hpp"

#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

std::string column_letters(std::size_t position) {
    std::string letters;
    for (std::size_t rest = position + 1; rest > 0; rest = (rest - 1) / 26) {
        letters.insert(letters.begin(), static_cast<char>('A' + ((rest - 1) % 26)));
    }
    return letters;
}

} // namespace

std::unique_ptr<Table> Table::open(Input& input, const Layout& layout) {
    std::unique_ptr<Table> table;
    switch (layout.style) {
    case Layout::Style::delimited: table = delimited_table(input, layout); break;
    case Layout::Style::json: table = json_table(input, layout); break;
    default: table = drawn_table(input, layout);
    }
    table->read_header();
    table->header_row_ = table->row_;
    for (std::size_t position = 0; position < table->cell_count(); ++position) {
        table->headers_.emplace_back(table->text(position));
    }
    table->is_dismissed_.resize(table->headers_.size());
    for (const std::string& name : input.options().ignored_columns) {
        for (std::size_t position = 0; position < table->headers_.size(); ++position) {
            if (table->is_called(position, name)) {
                table->is_dismissed_[position] = true;
                input.found_header(name);
            }
        }
    }
    return table;
}

std::string Table::name_of(std::size_t position) const {
    return headers_[position].empty() ? column_letters(position) : headers_[position];
}

bool Table::is_called(std::size_t position, std::string_view name) const {
    return plain_header(text::printable(name_of(position))) == plain_header(text::printable(name));
}

std::optional<std::size_t> Table::position_of(std::string_view name) const {
    // "W" is not "w" if the table has both.
    if (const auto exact = std::ranges::find(headers_, name); exact != headers_.end()) {
        return exact - headers_.begin();
    }
    for (std::size_t position = 0; position < headers_.size(); ++position) {
        if (is_called(position, name)) {
            return position;
        }
    }
    return std::nullopt;
}

std::string Table::shown_header(std::string_view header) {
    return header.size() <= longest_shown_header ? text::printable(header) : text::quote(header);
}

std::string Table::address(Row row, std::size_t position) const {
    return layout_.style == Layout::Style::json ? address(row)
                                                : fmt::format("cell {}{}", column_letters(position), row.number);
}

std::string Table::address(Row row) const {
    if (layout_.style == Layout::Style::json) {
        return row.number == 0 ? "its keys" : fmt::format("item {}", row.number);
    }
    return fmt::format("row {}", row.number);
}

std::string Table::place(Row row, std::size_t position) const {
    const bool is_named = row.number != header_row_.number && position < headers_.size() && !headers_[position].empty();
    return fmt::format("{}:{}: {}{}", input_->name(), row.line, address(row, position),
                       is_named ? " (" + shown_header(headers_[position]) + ")" : "");
}

std::string Table::place(Row row) const {
    return fmt::format("{}:{}: {}", input_->name(), row.line, address(row));
}

void Table::fail(Row row, std::size_t position, std::string_view cause) const {
    refuse("{}: {}", place(row, position), cause);
}

void Table::fail(Row row, std::string_view cause) const {
    refuse("{}: {}", place(row), cause);
}

void Table::note_title() const {
    input_->note(fmt::format("line {} is the header, and what is above it is ignored", row_.line));
}

void Table::end_cell() {
    ends_.push_back(bytes_.size());
    if (bytes_.size() > longest_row || ends_.size() > most_columns) {
        fail(row_, fmt::format("it is past the limit of {} cells or {} bytes", most_columns, longest_row));
    }
}

std::string_view Table::text(std::size_t position) const {
    if (position >= ends_.size()) {
        return "";
    }
    const std::size_t start = position == 0 ? 0 : ends_[position - 1];
    const std::string_view cell(bytes_.data() + start, ends_[position] - start);
    const auto is_plain = [](char c) { return c > ' ' && c < '\x7F'; };
    return cell.empty() || (is_plain(cell.front()) && is_plain(cell.back())) ? cell : text::trimmed(cell);
}

bool Table::next() {
    for (std::int64_t empty_rows = 0; read_row(); ++empty_rows) {
        if (empty_rows > most_empty_rows) {
            fail(row_, fmt::format("empty rows go on past the limit of {}", most_empty_rows));
        }
        for (std::size_t position = headers_.size(); position < ends_.size(); ++position) {
            if (!text(position).empty()) {
                const std::string advice =
                    layout_.style == Layout::Style::delimited
                        ? "put a cell in quotes if it holds " + text::quote({&layout_.delimiter, 1})
                        : R"(write \| for a bar inside a cell)";
                fail(row_, position,
                     fmt::format("{} is beyond the header's last column; {}", text::quote(text(position)), advice));
            }
        }
        // A table that was pasted from a chat or a wiki may stand in a code fence.
        if (const std::string_view all = text::trimmed(bytes_);
            layout_.style == Layout::Style::json || (!all.empty() && all != "```")) {
            return true;
        }
    }
    return false;
}

} // namespace unitshop::detail
