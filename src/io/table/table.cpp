#include "io/table/table.hpp"

#include "io/table/headers.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

constexpr std::size_t longest_shown_header = 60;
constexpr std::size_t most_listed_names = 30;

std::string column_letters(std::size_t position) {
    std::string letters;
    for (std::size_t rest = position + 1; rest > 0; rest = (rest - 1) / 26) {
        letters.insert(letters.begin(), static_cast<char>('A' + ((rest - 1) % 26)));
    }
    return letters;
}

} // namespace

std::string as_argument(std::string_view text) {
    const auto is_plain = [](char c) {
        return (c >= '0' && c <= '9') || ((c | ' ') >= 'a' && (c | ' ') <= 'z') || c == '_' || c == '.';
    };
    if (std::ranges::all_of(text, is_plain)) {
        return std::string(text);
    }
    std::string quoted = "'";
    for (const char c : text::printable(text)) {
        quoted += c == '\'' ? R"('\'')" : std::string(1, c);
    }
    return quoted + '\'';
}

std::string quoted_list(std::span<const std::string> names) {
    std::string list;
    for (const std::string& name : names.first(std::min(names.size(), most_listed_names))) {
        list += (list.empty() ? "" : ", ") + text::quote(name);
    }
    return list + (names.size() > most_listed_names ? " and more" : "");
}

std::unique_ptr<Table> Table::open(std::unique_ptr<Table> table) {
    Input& input = table->input();
    table->read_header();
    table->header_row_ = table->row_;
    std::vector<std::string>& headers = table->headers_;
    for (std::size_t position = 0; position < table->cell_count(); ++position) {
        headers.emplace_back(table->text(position));
    }
    if (table->layout_.has_two_header_rows) {
        for (const auto& [position, header] : table->above_) {
            headers.resize(std::max(headers.size(), position + 1));
            headers[position] = headers[position].empty() ? header : headers[position];
        }
    }
    if (!table->title_.empty()) {
        input.note(fmt::format("line {} is the header, and what is above it is {}", table->row_.line,
                               table->layout_.has_two_header_rows ? "part of it, or a title" : "ignored"));
    }
    table->is_dismissed_.resize(headers.size());
    for (const std::string& name : input.options().ignored_columns) {
        for (std::size_t position = 0; position < headers.size(); ++position) {
            if (table->is_called(position, name)) {
                table->is_dismissed_[position] = true;
                input.found_header(name);
            }
        }
    }
    table->is_skipped_ = table->is_dismissed_;
    for (const ColumnChoice& choice : input.options().columns) {
        if (const std::optional<std::size_t> position = table->position_of(choice.header)) {
            table->is_skipped_[*position] = false;
        }
    }
    return table;
}

void Table::add_to_title() {
    const std::size_t before = title_.size();
    for (std::size_t position = 0; position < cell_count(); ++position) {
        if (!text(position).empty()) {
            above_.resize(title_.size() == before ? 0 : above_.size());
            const std::string& cell = title_.emplace_back(text(position));
            above_.emplace_back(position, cell.size() <= longest_shown_header ? cell : "...");
        }
    }
}

std::string_view Table::heading_above(std::size_t position) const {
    const auto next = std::ranges::partition_point(above_, [&](const auto& cell) { return cell.first <= position; });
    return next == above_.begin() ? std::string_view() : std::prev(next)->second;
}

/// What a user can call this column.
std::string Table::name_of(std::size_t position) const {
    const std::string& header = headers_[position];
    return header.empty() || header.size() > longest_shown_header ? column_letters(position) : header;
}

bool Table::is_called(std::size_t position, std::string_view name) const {
    const auto is_name = [&](std::string_view own) {
        const std::string phrase = normalised(text::printable(own)).phrase;
        return own == name || (!phrase.empty() && phrase == normalised(text::printable(name)).phrase);
    };
    return is_name(name_of(position)) || is_name(headers_[position]);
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

std::string Table::names_of(const std::vector<std::size_t>& positions) const {
    std::vector<std::string> names;
    names.reserve(positions.size());
    for (const std::size_t position : positions) {
        names.push_back(headers_[position].empty() ? name_of(position) : headers_[position]);
    }
    return quoted_list(names);
}

std::string Table::flag_to_read(std::size_t position, std::string_view meaning) const {
    return fmt::format("--column {}={}", meaning, as_argument(name_of(position)));
}

std::string Table::flags_to_ignore(const std::vector<std::size_t>& positions) const {
    std::string flags;
    for (const std::size_t position : std::span(positions).first(std::min(positions.size(), most_listed_names))) {
        flags += fmt::format("{}--ignore-column {}", flags.empty() ? "" : " ", as_argument(name_of(position)));
    }
    return flags;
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

std::string Table::named_address(Row row, std::size_t position) const {
    const bool is_named =
        row.number != header_row_.number && position < headers_.size() && name_of(position) == headers_[position];
    return address(row, position) + (is_named ? " (" + text::printable(headers_[position]) + ")" : "");
}

std::string Table::line_of(Row row) const {
    return layout_.style == Layout::Style::workbook
               ? fmt::format("{}, sheet {}", input_->name(), text::quote(layout_.sheet))
               : fmt::format("{}:{}", input_->name(), row.line);
}

std::string Table::place(Row row, std::size_t position) const {
    return line_of(row) + ": " + named_address(row, position);
}

std::string Table::place(Row row) const {
    return line_of(row) + ": " + address(row);
}

void Table::fail(Row row, std::size_t position, std::string_view cause) const {
    refuse("{}: {}", place(row, position), cause);
}

void Table::fail(Row row, std::string_view cause) const {
    refuse("{}: {}", place(row), cause);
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
