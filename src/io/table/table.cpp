#include "io/table/table.hpp"

#include "io/formats.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

// Twice what a spreadsheet holds.
constexpr std::size_t most_columns = 1U << 15U;
constexpr std::int64_t most_empty_rows = 1 << 21;
constexpr std::size_t longest_row = std::size_t{3} * limits::result_digits;

std::string column_letters(std::size_t position) {
    std::string letters;
    for (std::size_t rest = position + 1; rest > 0; rest = (rest - 1) / 26) {
        letters.insert(letters.begin(), static_cast<char>('A' + ((rest - 1) % 26)));
    }
    return letters;
}

bool holds_word(std::string_view text, std::string_view word) {
    const auto is_letter = [&](std::size_t i) { return i < text.size() && text[i] >= 'a' && text[i] <= 'z'; };
    const std::size_t at = text.find(word);
    return at != std::string_view::npos && (at == 0 || !is_letter(at - 1)) && !is_letter(at + word.size());
}

} // namespace

Table::Table(Input& input, const Layout& layout, std::span<const Column> columns, int digits)
    : input_(&input), layout_(layout), columns_(columns), digits_(digits), position_(columns.size()),
      row_{.number = layout.has_sep_line ? -1 : 0} {
    bool has_title = false;
    // The header's own cells may run over several lines.
    while (read_row() && line_ <= layout.header_line) {
        has_title = has_title || (row_.number > 0 && !text::trimmed(bytes_).empty());
    }
    match_header();
    if (has_title) {
        input.note(fmt::format("line {} is the header, and what is above it is ignored", row_.line));
    }
}

std::string Table::address(Row row, std::size_t column) const {
    return fmt::format("{}{}", column_letters(*position_[column]), row.number);
}

std::string Table::complaint(Row row, std::size_t position, std::string_view cause) const {
    const bool is_named = position < header_.size() && std::count(position_.begin(), position_.end(), position) > 0;
    return fmt::format("{}:{}: cell {}{}{}: {}", input_->name(), row.line, column_letters(position), row.number,
                       is_named ? " (" + header_[position] + ")" : "", cause);
}

void Table::fail(Row row, std::size_t column, std::string_view cause) const {
    throw InvalidInput(complaint(row, *position_[column], cause));
}

void Table::fail(Row row, std::string_view cause) const {
    refuse("{}:{}: row {}: {}", input_->name(), row.line, row.number, cause);
}

bool Table::read_row() {
    if (input_->peek() == Input::end) {
        return false;
    }
    row_ = {.line = line_, .number = row_.number + 1};
    bytes_.clear();
    ends_.clear();
    do {
        read_cell();
        ends_.push_back(bytes_.size());
        if (bytes_.size() > longest_row || ends_.size() > most_columns) {
            fail(row_, fmt::format("it is past the limit of {} cells or {} bytes", most_columns, longest_row));
        }
    } while (input_->take(layout_.delimiter));
    input_->take('\r');
    input_->take('\n');
    ++line_;
    return true;
}

void Table::read_cell() {
    const auto is_inside = [this](char c) { return c != layout_.delimiter && c != '\n' && c != '\r'; };
    if (input_->peek() == ' ' && layout_.delimiter != ' ') {
        input_->take_while(bytes_, longest_row, [](char c) { return c == ' '; });
    }
    if (!input_->take('"')) {
        input_->take_while(bytes_, longest_row, is_inside);
        return;
    }
    read_quoted();
    const std::size_t closed_at = bytes_.size();
    input_->take_while(bytes_, longest_row, is_inside);
    if (!header_.empty() && closed_at <= longest_row &&
        !text::trimmed(std::string_view(bytes_).substr(closed_at)).empty()) {
        throw InvalidInput(
            complaint(row_, ends_.size(), "text follows the closing quote; double a quote that is inside quotes"));
    }
}

void Table::read_quoted() {
    char previous = '"';
    const auto is_inside = [&](char c) {
        line_ += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
        previous = c;
        return c != '"';
    };
    while (input_->take_while(bytes_, longest_row, is_inside)) {
        if (!input_->take('"')) {
            throw InvalidInput(complaint(row_, ends_.size(), "its opening quote is never closed"));
        }
        if (!input_->take('"')) {
            return;
        }
        bytes_ += '"';
    }
}

std::string_view Table::cell(std::size_t position) const {
    if (position >= ends_.size()) {
        return "";
    }
    const std::size_t start = position == 0 ? 0 : ends_[position - 1];
    return text::trimmed(std::string_view(bytes_).substr(start, ends_[position] - start));
}

void Table::match_header() {
    for (std::size_t position = 0; position < ends_.size(); ++position) {
        header_.push_back(plain_header(cell(position)));
    }
    for (std::size_t k = 0; k < columns_.size(); ++k) {
        const bool is_named = std::ranges::count(header_, columns_[k].name) > 0;
        const std::string_view wanted = is_named ? columns_[k].name : columns_[k].synonym;
        for (std::size_t position = 0; position < header_.size() && !wanted.empty(); ++position) {
            if (header_[position] == wanted && has(k)) {
                throw InvalidInput(
                    complaint(row_, position,
                              fmt::format("the column {} is also in cell {}", text::quote(wanted), address(row_, k))));
            }
            if (header_[position] == wanted) {
                position_[k] = position;
            }
        }
    }
    std::string ignored;
    for (std::size_t position = 0; position < header_.size(); ++position) {
        if (!header_[position].empty() && std::count(position_.begin(), position_.end(), position) == 0) {
            pass_over(position, ignored);
        }
    }
    if (std::ranges::none_of(position_, [](const auto& position) { return position.has_value(); })) {
        fail(row_, "it seems to be the header, but names no known column; check its quotes");
    }
    if (!ignored.empty()) {
        input_->note("ignored columns: " + ignored);
    }
}

/// Adds an unknown column to `ignored`, unless it may be meant as one that is missing.
void Table::pass_over(std::size_t position, std::string& ignored) const {
    const std::string& header = header_[position];
    for (std::size_t k = 0; k < columns_.size(); ++k) {
        const std::string_view name = columns_[k].name;
        if (!has(k) &&
            (text::nearest_word(header, {&name, 1}) || (columns_[k].affects_result && holds_word(header, name)))) {
            throw InvalidInput(complaint(row_, position,
                                         fmt::format("unknown column {}; did you mean \"{}\"? Rename it or remove it",
                                                     text::quote(cell(position)), name)));
        }
    }
    if (ignored.size() < 200) {
        ignored += (ignored.empty() ? "" : ", ") + text::quote(cell(position));
    } else if (!ignored.ends_with("more")) {
        ignored += " and more";
    }
}

bool Table::next() {
    for (std::int64_t empty_rows = 0; read_row(); ++empty_rows) {
        if (empty_rows > most_empty_rows) {
            fail(row_, fmt::format("empty rows go on past the limit of {}", most_empty_rows));
        }
        for (std::size_t position = header_.size(); position < ends_.size(); ++position) {
            if (!cell(position).empty()) {
                throw InvalidInput(
                    complaint(row_, position,
                              fmt::format("{} is beyond the header's last column; put a cell in quotes if it holds {}",
                                          text::quote(cell(position)), text::quote({&layout_.delimiter, 1}))));
            }
        }
        if (!text::trimmed(bytes_).empty()) {
            return true;
        }
    }
    settle_marks();
    return false;
}

bool Table::is_labelled_total() const {
    constexpr auto labels = std::to_array<std::string_view>({"total", "total:", "totals", "grand total", "sum"});
    for (std::size_t position = 0; position < ends_.size(); ++position) {
        const std::string_view label = cell(position);
        if (label.size() >= 3 && label.size() <= 11 && label[0] > '9' &&
            std::ranges::count(labels, text::lowercase(label)) > 0) {
            return true;
        }
    }
    return false;
}

Rational Table::number(std::size_t column) {
    const std::string_view digits = text(column);
    if (digits.empty()) {
        fail(row_, column, "it is empty, and needs a number");
    }
    const auto is_mark = [](char c) { return c == '.' || c == ','; };
    const std::size_t at = std::ranges::find_if(digits, is_mark) - digits.begin();
    if (at == digits.size()) {
        return located(column, [&] { return parse_number(digits, digits_); });
    }
    if (std::ranges::count_if(digits, is_mark) > 1) {
        fail(row_, column,
             fmt::format("{} is not a plain number; write it without thousands separators", text::quote(digits)));
    }
    std::string with_point(digits);
    with_point[at] = '.';
    weigh_mark(column, digits, at);
    return located(column, [&] { return parse_number(with_point, digits_); });
}

/// In 1,500 and 1.500 the mark may separate thousands. It is read as a decimal mark, and the other cells must agree.
void Table::weigh_mark(std::size_t column, std::string_view digits, std::size_t at) {
    Mark& mark = marks_[digits[at] == ',' ? 1 : 0];
    const std::size_t first = digits.front() == '-' || digits.front() == '+' ? 1 : 0;
    const std::string_view after = digits.substr(at + 1);
    if (at == first || at > first + 3 || digits[first] == '0' || after.size() != 3 ||
        after.find_first_not_of("0123456789") != std::string_view::npos) {
        mark.is_decimal = true;
    } else if (mark.doubt.empty()) {
        mark.doubt = complaint(row_, *position_[column],
                               fmt::format("{} is ambiguous; write {}{} for the whole number, or {}0 for the decimal",
                                           text::quote(digits), digits.substr(0, at), after, digits));
    }
}

void Table::settle_marks() const {
    const auto& [point, comma] = marks_;
    // Where semicolons part the cells, the decimal mark is usually a comma.
    const bool point_is_decimal = (point.is_decimal || layout_.delimiter != ';') && !comma.is_decimal;
    const bool comma_is_decimal = comma.is_decimal && !point.is_decimal;
    if (!comma.doubt.empty() && !comma_is_decimal) {
        throw InvalidInput(comma.doubt);
    }
    if (!point.doubt.empty() && !point_is_decimal) {
        throw InvalidInput(point.doubt);
    }
}

} // namespace unitshop::detail
