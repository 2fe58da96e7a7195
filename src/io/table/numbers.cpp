#include "io/table/numbers.hpp"

#include "io/formats.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

/// Whether `cell` begins like 2.3.2026, 3/14/26, 2026-03-02 or 14.3., or has a month's name and a number.
bool looks_like_date(std::string_view cell) {
    std::string shape = text::lowercase(cell.substr(0, 30));
    std::ranges::replace_if(shape, [](char c) { return c >= '0' && c <= '9'; }, '9');
    for (const std::string_view month :
         {"jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"}) {
        if (shape.find(month) != std::string::npos && shape.find('9') != std::string::npos) {
            return true;
        }
    }
    std::ranges::replace_if(shape, [](char c) { return c == '/' || c == '-'; }, '.');
    constexpr auto openings =
        std::to_array<std::string_view>({"9.9.", "9.99.", "99.9.", "99.99.", "9999.9.9", "9999.99.9"});
    return std::ranges::any_of(openings, [&](std::string_view opening) { return shape.starts_with(opening); });
}

void refuse_if_date(std::string_view cell) {
    if (looks_like_date(cell)) {
        refuse("{} is a date, and dates are not read; write the time from the start as a number, or a time of day "
               "such as 9:30 with --start",
               text::quote(cell));
    }
}

[[noreturn]] void refuse_grouping(std::string_view cell) {
    refuse("{} is not a plain number; write it without thousands separators", text::quote(cell));
}

} // namespace

Rational CellNumbers::parsed(std::size_t position, std::string_view digits) const {
    return table_->located(position, [&] {
        try {
            return parse_number(digits, digits_);
        } catch (const InvalidInput&) {
            refuse_if_date(table_->text(position));
            for (const std::string_view space : {" ", "\u00A0", "\u202F", "'"}) {
                const std::string_view last_group = digits.substr(std::min(digits.rfind(space), digits.size()));
                if (last_group.size() == space.size() + 3 && last_group.back() >= '0' && last_group.back() <= '9') {
                    refuse_grouping(digits);
                }
            }
            throw;
        }
    });
}

Rational CellNumbers::number(std::size_t position, std::string_view digits) {
    if (digits.empty()) {
        table_->fail(table_->row(), position, "it is empty, and needs a number");
    }
    const auto is_mark = [](char c) { return c == '.' || c == ','; };
    const std::size_t at = std::ranges::find_if(digits, is_mark) - digits.begin();
    if (at == digits.size()) {
        return parsed(position, digits);
    }
    if (std::ranges::count_if(digits, is_mark) > 1) {
        table_->located(position, [&] {
            refuse_if_date(digits);
            refuse_grouping(digits);
        });
    }
    std::string with_point(digits);
    with_point[at] = '.';
    weigh_mark(position, digits, at);
    return parsed(position, with_point);
}

std::optional<Rational> CellNumbers::time_of_day(std::size_t position, std::string_view text,
                                                 const UserClock& clock) const {
    // A plain number, the usual case, has neither a colon after its first digits nor a letter at its end.
    constexpr std::size_t last_colon = 6;
    if (text.empty() ||
        (text.back() >= '0' && text.back() <= '9' && std::ranges::count(text.substr(0, last_colon + 1), ':') == 0)) {
        return std::nullopt;
    }
    const std::optional<Rational> minutes = unitshop::time_of_day(text);
    if (!minutes && clock.start && text.find(':') != std::string_view::npos && !looks_like_date(text)) {
        table_->fail(table_->row(), position,
                     fmt::format("{} is not a time of day; write it like 09:30 or 2:15 PM", text::quote(text)));
    }
    return minutes ? table_->located(position, [&] { return std::optional(clock.minutes_until(*minutes)); }) : minutes;
}

void CellNumbers::weigh_mark(std::size_t position, std::string_view digits, std::size_t at) {
    Mark& mark = marks_[digits[at] == ',' ? 1 : 0];
    const std::size_t first = digits.front() == '-' || digits.front() == '+' ? 1 : 0;
    const std::string_view after = digits.substr(at + 1);
    if (at == first || at > first + 3 || digits[first] == '0' || after.size() != 3 ||
        after.find_first_not_of("0123456789") != std::string_view::npos) {
        mark.is_decimal = true;
    } else if (mark.doubt.empty()) {
        mark.doubt = fmt::format("{}: {} is ambiguous; write {}{} for the whole number, or {}0 for the decimal",
                                 table_->place(table_->row(), position), text::quote(digits), digits.substr(0, at),
                                 after, digits);
    }
}

void CellNumbers::settle(const CellNumbers& others) const {
    const auto& [point, comma] = marks_;
    const bool has_decimal_point = point.is_decimal || others.marks_[0].is_decimal;
    const bool has_decimal_comma = comma.is_decimal || others.marks_[1].is_decimal;
    if (!comma.doubt.empty() && (!has_decimal_comma || has_decimal_point)) {
        throw InvalidInput(comma.doubt);
    }
    // Where semicolons part the cells, the decimal mark is usually a comma.
    if (!point.doubt.empty() && (has_decimal_comma || (!has_decimal_point && table_->layout().delimiter == ';'))) {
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
    std::optional<Rational> time = numbers_->time_of_day(position, text, clock_);
    if (!time) {
        time = numbers_->number(position, text);
        rounding_.look_at(*time, text, [&] { return table_->place(table_->row(), position); });
    }
    return clock_.unit == 1 ? std::move(*time) : *time / clock_.unit;
}

Rational CellTimes::length(std::size_t position) {
    const std::optional<Rational> minutes = clock_.start ? time_of_day(table_->text(position)) : std::nullopt;
    return minutes ? *minutes / clock_.unit : time(position);
}

} // namespace unitshop::detail
