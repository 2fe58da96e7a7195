#pragma once

// Times of day in JSON. The proved checker has a parser of its own, which must agree with this one, so fewer spellings
// are allowed than in a table: H:MM or H:MM:SS, perhaps followed by AM, PM, am or pm with or without one space.

#include "clock/slots.hpp"
#include "io/json/reader.hpp"

#include <unitshop/clock.hpp>

#include <algorithm>
#include <array>

namespace unitshop::detail {

/// The minutes after midnight of `text`, the string that was just read. Refuses any other spelling.
[[nodiscard]] inline Rational time_of_day_in(const JsonReader& json, std::string_view text) {
    constexpr auto endings = std::to_array<std::string_view>({"", "AM", "PM", "am", "pm", " AM", " PM", " am", " pm"});
    const std::string_view ending = text.substr(std::min(text.find_first_not_of("0123456789:"), text.size()));
    const std::optional<Rational> minutes = time_of_day(text);
    if (!minutes || text.find(':') == std::string_view::npos || std::ranges::count(endings, ending) == 0) {
        json.fail(R"(it is not a time of day; write it like "09:30", "09:30:15" or "2:15 PM")");
    }
    return *minutes;
}

[[nodiscard]] inline StatedTime read_json_time(JsonReader& json) {
    if (json.peek() != '"') {
        return {.value = json.number()};
    }
    // The hours have six digits at most, so a long number need not be searched.
    const std::string_view text = json.string();
    if (std::ranges::count(text.substr(0, 7), ':') == 0) {
        return {.value = json.number_in(text)};
    }
    return {.value = time_of_day_in(json, text), .is_time_of_day = true};
}

} // namespace unitshop::detail
