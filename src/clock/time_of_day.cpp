// Reading a time of day, and deciding which day it is on.

#include "message/text.hpp"

#include <unitshop/clock.hpp>

namespace unitshop {
namespace {

constexpr int minutes_in_hour = 60;
constexpr int seconds_in_minute = 60;
constexpr int half_day = 12 * minutes_in_hour;
constexpr std::size_t most_hour_digits = 6;

std::string_view take_all_of(std::string_view& text, std::string_view characters) {
    const std::string_view taken = text.substr(0, text.find_first_not_of(characters));
    text.remove_prefix(taken.size());
    return taken;
}

/// Removes minutes or seconds, ":00" to ":59", from the front of `text`.
std::optional<int> take_sixtieths(std::string_view& text) {
    if (text.size() < 3 || text[0] != ':' || text[1] < '0' || text[1] > '5' || text[2] < '0' || text[2] > '9') {
        return std::nullopt;
    }
    const int value = (10 * (text[1] - '0')) + (text[2] - '0');
    text.remove_prefix(3);
    return value;
}

/// Removes what may follow the minutes, ":20", ":20.5" or "+1/7", and gives it in minutes.
Rational take_part_of_minute(std::string_view& text) {
    if (text.starts_with('+')) {
        text.remove_prefix(1);
        return Rational::parse(take_all_of(text, "0123456789/"), limits::result_digits);
    }
    const std::optional<int> seconds = take_sixtieths(text);
    const Rational decimals = seconds && text.starts_with('.') ? Rational::parse(take_all_of(text, ".0123456789")) : 0;
    return (seconds.value_or(0) + decimals) / seconds_in_minute;
}

/// Whether `suffix` is "am", "a.m." or "a. m.", with any kind of space, or the same for the afternoon.
bool is_half_of_day(std::string_view suffix) {
    if (suffix.find_first_of("ap") != 0) {
        return false;
    }
    return suffix.substr(1) == "m" || (suffix.substr(1).starts_with('.') && text::trimmed(suffix.substr(2)) == "m.");
}

} // namespace

std::optional<Rational> time_of_day(std::string_view text) {
    const std::string_view hour_digits = take_all_of(text, "0123456789");
    if (hour_digits.empty() || hour_digits.size() > most_hour_digits) {
        return std::nullopt;
    }
    const int hour = std::stoi(std::string(hour_digits));
    const std::optional<int> minute = take_sixtieths(text);
    Rational past_the_hour = minute.value_or(0);
    try {
        past_the_hour += minute && !text.empty() ? take_part_of_minute(text) : 0;
    } catch (const InvalidInput&) {
        return std::nullopt;
    }
    const std::string suffix = text::lowercase(text::trimmed(text));
    if (minute && (suffix.empty() || suffix == "h")) {
        return past_the_hour + (hour * minutes_in_hour);
    }
    if (hour < 1 || hour > 12 || !is_half_of_day(suffix)) {
        return std::nullopt;
    }
    return past_the_hour + (hour % 12 * minutes_in_hour) + (suffix.starts_with('p') ? half_day : 0);
}

Rational parse_start(std::string_view text) {
    const std::optional<Rational> start = time_of_day(text);
    if (!start || *start >= 2 * half_day || !(*start * seconds_in_minute).is_integer()) {
        detail::refuse("{} is not a time of day; write it like 09:00 or 2:15 PM", text::quote(text));
    }
    return *start;
}

Rational UserClock::read(std::string_view text) const {
    const std::optional<Rational> named = time_of_day(text);
    return (named ? minutes_until(*named) : Rational::parse(text, limits::result_digits)) / unit;
}

Rational UserClock::minutes_until(const Rational& time_of_day) const {
    if (!start) {
        detail::refuse("{} is a time of day, which needs a start: give --start, such as --start 09:00, and "
                       "--time-unit, the minutes that an operation takes (\"start\" and \"time_unit\" in JSON)",
                       UserClock{.start = 0}.show(time_of_day));
    }
    const Rational minutes = time_of_day - *start;
    return minutes < -half_day ? minutes + (2 * half_day) : minutes;
}

} // namespace unitshop
