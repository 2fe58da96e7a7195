#include "clock/spellings.hpp"

#include "message/text.hpp"

#include <unitshop/clock.hpp>

#include <algorithm>

namespace unitshop::detail {

std::vector<std::string_view> split_at(std::string_view text, std::initializer_list<std::string_view> marks) {
    std::vector<std::string_view> parts;
    std::size_t begin = 0;
    for (std::size_t at = 0; at <= text.size(); ++at) {
        const auto* const mark = std::ranges::find_if(
            marks, [&](auto m) { return at < text.size() && text[at] == m[0] && text.substr(at).starts_with(m); });
        if (mark == marks.end() && at < text.size()) {
            continue;
        }
        if (const std::string_view part = text::trimmed(text.substr(begin, at - begin)); !part.empty()) {
            parts.push_back(part);
        }
        at += mark == marks.end() ? 0 : mark->size() - 1;
        begin = at + 1;
    }
    return parts;
}

bool is_shaped_as_number(std::string_view text) {
    text.remove_prefix(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
    const auto is_mark = [](char c) { return c == '.' || c == ',' || c == '/'; };
    return text.find_first_of("0123456789") == 0 && std::ranges::count_if(text, is_mark) <= 1 &&
           text.substr(0, text.find_first_of("eE")).find_first_not_of("0123456789.,/") == std::string_view::npos;
}

std::optional<Rational> spelled_time_of_day(std::string_view text, bool points_are_colons) {
    constexpr std::size_t most_hour_digits = 2;
    const std::size_t point = text.substr(0, most_hour_digits + 1).find('.');
    if (point == std::string_view::npos) {
        return time_of_day(text);
    }
    std::string with_colon(text);
    with_colon[point] = ':';
    // With other seconds than these it may be a date.
    if (text.substr(point).size() == 6 && text.ends_with(".00")) {
        with_colon.resize(point + 3);
    }
    return points_are_colons || !is_shaped_as_number(text) ? time_of_day(with_colon) : std::nullopt;
}

std::optional<std::pair<std::string_view, std::string_view>> ends_of(std::string_view interval) {
    const std::string lower = text::lowercase(interval);
    for (const std::string_view mark : {" to ", " until ", " till ", "..", "–", "—", "-"}) {
        const std::size_t at = lower.find(mark, 1); // A minus sign in front parts nothing.
        if (at != std::string::npos && at + mark.size() < interval.size()) {
            return {{text::trimmed(interval.substr(0, at)), text::trimmed(interval.substr(at + mark.size()))}};
        }
    }
    return std::nullopt;
}

std::vector<std::string> intervals_in(std::string_view cell) {
    std::vector<std::string> intervals;
    if (cell.starts_with('[') || cell.starts_with('(')) {
        for (const std::string_view pair : split_at(cell, {"[", "]", "(", ")"})) {
            const std::vector<std::string_view> ends = split_at(pair, {",", "\"", "'"});
            if (!ends.empty()) {
                intervals.push_back(ends.size() == 2 ? fmt::format("{} to {}", ends[0], ends[1]) : std::string(pair));
            }
        }
        return intervals;
    }
    for (const std::string_view part : split_at(cell, {";", ", ", "\n", "\r", "|", "&", " and "})) {
        // In "1,5-3" the comma is a decimal mark. In "1-3,5-6" it parts two intervals, as the space does in "1-3 5-6".
        const bool has_several = split_at(part, {"-", "–", "—", " to ", ".."}).size() > 2;
        const std::string_view mark = part.find(',') != std::string_view::npos ? "," : " ";
        const std::vector<std::string_view> pieces = has_several ? split_at(part, {mark}) : std::vector{part};
        const bool are_intervals = std::ranges::all_of(pieces, [](auto piece) { return ends_of(piece).has_value(); });
        for (const std::string_view piece : are_intervals ? pieces : std::vector{part}) {
            intervals.emplace_back(piece);
        }
    }
    return intervals;
}

} // namespace unitshop::detail
