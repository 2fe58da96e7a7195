#include "io/table/columns.hpp"

#include "io/table/table.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

bool is_letter_or_digit(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}

bool holds_word(std::string_view text, std::string_view word) {
    const auto is_letter = [&](std::size_t i) { return i < text.size() && text[i] >= 'a' && text[i] <= 'z'; };
    const std::size_t at = text.find(word);
    return at != std::string_view::npos && (at == 0 || !is_letter(at - 1)) && !is_letter(at + word.size());
}

} // namespace

std::string plain_header(std::string_view cell) {
    std::string header = text::lowercase(text::trimmed(cell));
    std::ranges::replace_if(header, [](char c) { return c == '_' || c == '-'; }, ' ');
    return header;
}

std::string header_key(std::string_view cell) {
    cell = text::trimmed(cell);
    std::string key;
    for (const char c : cell) {
        if (is_letter_or_digit(c) || static_cast<unsigned char>(c) >= 0x80) {
            key += c;
        }
    }
    for (std::size_t at = key.find("\u00A0"); at != std::string::npos; at = key.find("\u00A0")) {
        key.erase(at, 2);
    }
    return text::lowercase(key) + (cell.ends_with('#') ? "no" : "");
}

std::vector<std::string> words_of(std::string_view header) {
    const auto is_upper = [](char c) { return c >= 'A' && c <= 'Z'; };
    const auto is_lower = [](char c) { return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80; };
    std::vector<std::string> words{""};
    for (std::size_t i = 0; i < std::min(header.size(), Table::longest_shown_header); ++i) {
        const bool is_letter = is_upper(header[i]) || is_lower(header[i]);
        if (!is_letter || (i > 0 && is_upper(header[i]) && is_lower(header[i - 1]))) {
            words.emplace_back();
        }
        words.back() += is_letter ? text::lowercase(header.substr(i, 1)) : "";
    }
    return words;
}

bool is_listed(std::string_view word, std::string_view list) {
    for (std::size_t at = list.find(word); !word.empty() && at != std::string_view::npos;
         at = list.find(word, at + 1)) {
        if ((at == 0 || list[at - 1] == ' ') && list.substr(at + word.size()).starts_with(' ')) {
            return true;
        }
    }
    return false;
}

bool can_head(std::string_view header, const Column& column) {
    const std::string plain = plain_header(header);
    return !plain.empty() &&
           (plain == column.name || plain == column.synonym || is_listed(header_key(header), column.aliases));
}

std::string as_argument(std::string_view header) {
    const auto is_plain = [](char c) { return is_letter_or_digit(c) || c == '_' || c == '.'; };
    if (std::ranges::all_of(header, is_plain)) {
        return std::string(header.substr(0, Table::longest_shown_header));
    }
    std::string quoted = "'";
    for (const char c : Table::shown_header(header)) {
        quoted += c == '\'' ? R"('\'')" : std::string(1, c);
    }
    return quoted + '\'';
}

ColumnMap::ColumnMap(const Table& table, std::span<const Column> columns, std::span<const std::size_t> taken)
    : table_(&table), columns_(columns), position_(columns.size()), by_alias_(columns.size()) {
    std::vector<bool> is_taken(table.headers().size());
    for (const std::size_t position : taken) {
        is_taken[position] = true;
    }
    for (std::size_t position = 0; position < is_taken.size(); ++position) {
        if (!table.is_dismissed(position) && !is_taken[position]) {
            unused_.push_back(position);
        }
    }
    follow_options();
    for (std::size_t column = 0; column < columns.size(); ++column) {
        match_names(column);
    }
    for (std::size_t column = 0; column < columns.size(); ++column) {
        match_aliases(column);
    }
    constexpr std::size_t longest_list = 200;
    std::string ignored;
    for (const std::size_t position : unused_) {
        const std::string& header = table.headers()[position];
        refuse_if_misspelt(position);
        if (!header.empty() && ignored.size() < longest_list) {
            ignored += (ignored.empty() ? "" : ", ") + text::quote(header);
        } else if (!header.empty() && !ignored.ends_with("more")) {
            ignored += " and more";
        }
    }
    if (!ignored.empty()) {
        table.input().note("ignored columns: " + ignored);
    }
}

void ColumnMap::take(std::size_t column, std::size_t position) {
    position_[column] = position;
    std::erase(unused_, position);
}

void ColumnMap::follow_options() {
    for (const ColumnChoice& choice : table_->input().options().columns) {
        const std::string meaning = plain_header(choice.meaning);
        const auto column = std::ranges::find_if(columns_, [&](const Column& known) {
            return !meaning.empty() && (meaning == known.name || meaning == known.synonym);
        });
        if (column == columns_.end()) {
            continue;
        }
        const std::optional<std::size_t> position = table_->position_of(choice.header);
        if (position) {
            take(column - columns_.begin(), *position);
            chosen_subjects_.push_back(column->subject);
            table_->input().found_header(choice.header);
        } else if (column->guard == Column::Guard::phrases) {
            // A job's name may be meant for the other file, but no two kinds of table share one of these.
            table_->fail(table_->row(), fmt::format("--column: the header has no {}", text::quote(choice.header)));
        }
    }
}

bool ColumnMap::is_settled(std::size_t column) const {
    const std::string_view subject = columns_[column].subject;
    return position_[column] || (!subject.empty() && std::ranges::count(chosen_subjects_, subject) > 0);
}

void ColumnMap::match_names(std::size_t column) {
    for (const std::string_view wanted : {columns_[column].name, columns_[column].synonym}) {
        const auto is_wanted = [&](std::size_t at) { return plain_header(table_->headers()[at]) == wanted; };
        const auto found = std::ranges::find_if(unused_, is_wanted);
        if (is_settled(column) || wanted.empty() || found == unused_.end()) {
            continue;
        }
        if (const auto again = std::find_if(found + 1, unused_.end(), is_wanted); again != unused_.end()) {
            table_->fail(table_->row(), *again,
                         fmt::format("the column {} is also in {}", text::quote(wanted),
                                     table_->address(table_->row(), *found)));
        }
        take(column, *found);
    }
}

void ColumnMap::match_aliases(std::size_t column) {
    for (std::size_t other = 0; other < columns_.size(); ++other) {
        const bool stands_in = !columns_[other].subject.empty() && columns_[other].subject == columns_[column].subject;
        if (position_[other] && (other == column || (stands_in && !by_alias_[other]))) {
            return;
        }
    }
    const std::string aliases = ' ' + std::string(columns_[column].aliases);
    std::pair<std::size_t, std::size_t> best{std::string::npos, 0}; // The place in the list, and in the table.
    for (const std::size_t position : unused_) {
        best = std::min(best, {aliases.find(' ' + header_key(table_->headers()[position]) + ' '), position});
    }
    if (best.first != std::string::npos) {
        take(column, best.second);
        by_alias_[column] = true;
    }
}

void ColumnMap::refuse_if_misspelt(std::size_t position) const {
    const std::string& header = table_->headers()[position];
    const std::string plain = plain_header(header);
    for (std::size_t k = 0; k < columns_.size(); ++k) {
        const Column& column = columns_[k];
        if (is_settled(k) || column.guard == Column::Guard::none) {
            continue;
        }
        if (text::nearest_word(plain, {&column.name, 1}) ||
            (column.guard == Column::Guard::phrases && holds_word(plain, column.name))) {
            std::string key(column.name);
            std::ranges::replace(key, ' ', '_');
            table_->fail(table_->row(), position,
                         fmt::format("unknown column {0}; did you mean \"{1}\"? Add --column {1}={2} or "
                                     "--ignore-column {2}",
                                     text::quote(header), key, as_argument(header)));
        }
    }
}

} // namespace unitshop::detail
