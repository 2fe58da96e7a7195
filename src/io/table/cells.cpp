#include "io/table/cells.hpp"

#include "clock/spellings.hpp"
#include "io/formats.hpp"
#include "io/table/headers.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

/// Whether `cell` begins like 2.3.2026, 3/14/26, 2026-03-02 or 14.3., or has a month's name with a number before or
/// just after it. "Jan may come at 11:00" is no date.
bool looks_like_date(std::string_view cell) {
    constexpr auto months =
        std::to_array<std::string_view>({"january", "february", "march", "april", "may", "june", "july", "august",
                                         "september", "october", "november", "december"});
    const auto is_letter = [](char c) { return c >= 'a' && c <= 'z'; };
    std::string shape = text::lowercase(cell.substr(0, 30));
    std::ranges::replace_if(shape, [](char c) { return c >= '0' && c <= '9'; }, '9');
    for (auto next = shape.begin(); next != shape.end();) {
        const auto begin = std::find_if(next, shape.end(), is_letter);
        next = std::find_if_not(begin, shape.end(), is_letter);
        const std::string_view word(begin, next);
        const auto is_meant = [&](std::string_view month) { return month[1] == word[1] && month.starts_with(word); };
        if (word.size() >= 3 && std::ranges::any_of(months, is_meant)) {
            return std::cmp_less(shape.find('9'), std::find_if(next, shape.end(), is_letter) - shape.begin());
        }
    }
    std::ranges::replace_if(shape, [](char c) { return c == '/' || c == '-'; }, '.');
    constexpr auto openings =
        std::to_array<std::string_view>({"9.9.", "9.99.", "99.9.", "99.99.", "9999.9.9", "9999.99.9"});
    return shape.starts_with('9') &&
           std::ranges::any_of(openings, [&](std::string_view opening) { return shape.starts_with(opening); });
}

bool is_shaped_as_time(std::string_view text) {
    const std::size_t after_digits = text.find_first_not_of("0123456789");
    return (after_digits > 0 && after_digits != std::string_view::npos && text[after_digits] == ':') ||
           spelled_time_of_day(text);
}

bool is_shaped_as_intervals(std::string_view cell) {
    const auto is_end = [](std::string_view end) { return is_shaped_as_number(end) || is_shaped_as_time(end); };
    const bool may_be = cell.starts_with('[') || cell.starts_with('(') || ends_of(cell);
    const std::vector<std::string> intervals = may_be ? intervals_in(cell) : std::vector<std::string>();
    const auto ends = intervals.empty() ? std::nullopt : ends_of(intervals.front());
    return ends && is_end(ends->first) && is_end(ends->second);
}

CellType type_of_word(std::string_view cell) {
    constexpr std::size_t longest_word = 9;
    const std::string word = cell.size() <= longest_word ? text::lowercase(cell) : "";
    if (is_listed(word, "- -- – — [] none n/a na null nan ")) {
        return CellType::blank;
    }
    if (is_listed(word, "x ✓ ✔ yes no true false ")) {
        return CellType::tick;
    }
    constexpr std::string_view days = "mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday "
                                      "sunday am pm morning afternoon evening ";
    return is_listed(word, days) ? CellType::date : CellType::text;
}

/// Says why `digits` is no number, if it is a date or has its digits in groups.
void refuse_known_mistakes(std::string_view digits, bool has_several_marks) {
    if (looks_like_date(digits)) {
        refuse("{} is a date, and dates are not read; write the time from the start as a number, or a time of day "
               "such as 9:30 with --start",
               text::quote(digits));
    }
    const auto parts_groups = [&](std::string_view space) {
        const std::string_view last_group = digits.substr(std::min(digits.rfind(space), digits.size()));
        return last_group.size() == space.size() + 3 && last_group.back() >= '0' && last_group.back() <= '9';
    };
    if (has_several_marks || std::ranges::any_of(std::array{" ", "\u00A0", "\u202F", "'"}, parts_groups)) {
        refuse("{} is not a plain number; write it without thousands separators", text::quote(digits));
    }
}

} // namespace

CellType type_of(std::string_view cell) {
    if (short_whole_number(cell)) {
        return CellType::number;
    }
    if (std::ranges::none_of(cell, [](char c) { return c >= '0' && c <= '9'; })) {
        return cell.empty() ? CellType::blank : type_of_word(cell);
    }
    if (cell.substr(0, 1).find_first_of("0123456789+-[(") == 0) {
        if (is_shaped_as_number(cell)) {
            return CellType::number;
        }
        if (is_shaped_as_intervals(cell)) {
            return CellType::intervals;
        }
        if (is_shaped_as_time(cell)) {
            return CellType::time;
        }
    }
    return looks_like_date(cell) ? CellType::date : CellType::text;
}

Rational CellNumbers::parse(std::string_view digits, Table::Row row, std::size_t position) {
    if (const std::optional<std::int64_t> whole = short_whole_number(digits)) {
        return *whole;
    }
    if (digits.empty()) {
        refuse("it is empty, and needs a number");
    }
    std::string with_point(digits);
    const std::size_t at = digits.find_first_of(".,");
    if (at != std::string_view::npos) {
        with_point[at] = '.';
        Mark& mark = marks_[digits[at] == ',' ? 1 : 0];
        const std::size_t first = digits.front() == '-' || digits.front() == '+' ? 1 : 0;
        const std::string_view after = digits.substr(at + 1);
        if (at == first || at > first + 3 || digits[first] == '0' || after.size() != 3 || !short_whole_number(after)) {
            mark.is_decimal = true;
        } else if (mark.doubt.empty()) {
            mark.doubt =
                fmt::format("{}: {} is ambiguous; write {}{} for the whole number, or {}0 for the decimal",
                            table_->place(row, position), text::quote(digits), digits.substr(0, at), after, digits);
        }
    }
    try {
        return Rational::parse(with_point, digits_);
    } catch (const InvalidInput&) {
        refuse_known_mistakes(digits, at != digits.find_last_of(".,"));
        throw;
    }
}

void CellNumbers::settle() const {
    const auto& [point, comma] = marks_;
    if (!comma.doubt.empty() && (!comma.is_decimal || point.is_decimal)) {
        throw InvalidInput(comma.doubt);
    }
    // Where semicolons part the cells, the decimal mark is usually a comma.
    if (!point.doubt.empty() && (comma.is_decimal || (!point.is_decimal && table_->layout().delimiter == ';'))) {
        throw InvalidInput(point.doubt);
    }
}

Rational CellTimes::time(std::size_t position, std::string_view text) {
    if (const std::optional<std::int64_t> whole = short_whole_number(text)) {
        return clock_.unit == 1 ? Rational(*whole) : *whole / clock_.unit;
    }
    if (text.starts_with('~')) {
        table_->fail(
            table_->row(), position,
            fmt::format("{} is rounded; print the timetable with --full, or save it with -o", text::quote(text)));
    }
    if (const std::optional<Rational> minutes = spelled_time_of_day(text)) {
        return table_->located(position, [&] { return clock_.minutes_until(*minutes); }) / clock_.unit;
    }
    if (clock_.start && is_shaped_as_time(text)) {
        table_->fail(table_->row(), position,
                     fmt::format("{} is not a time of day; write it like 09:30 or 2:15 PM", text::quote(text)));
    }
    Rational time = numbers_.number(position, text);
    rounding_.look_at(time, text, [&] { return table_->place(table_->row(), position); });
    return clock_.unit == 1 ? std::move(time) : time / clock_.unit;
}

Rational CellTimes::length(std::size_t position) {
    const std::optional<Rational> minutes = clock_.start ? time_of_day(table_->text(position)) : std::nullopt;
    return minutes ? *minutes / clock_.unit : time(position);
}

} // namespace unitshop::detail
