// Showing times. src/clock/ reads them.

#include "message/text.hpp"

#include <unitshop/clock.hpp>

namespace unitshop {
namespace {

constexpr int minutes_in_hour = 60;
constexpr int seconds_in_minute = 60;
constexpr int half_day = 12 * minutes_in_hour;
constexpr int most_hours = 999'999;

} // namespace

std::string UserClock::show(const Rational& time) const {
    const Rational since_start = time * unit;
    const Rational minutes = start ? *start + since_start : 0;
    // A time of day would not read back as one of these.
    if (!start || minutes < 0 || since_start < -half_day || minutes > most_hours * minutes_in_hour) {
        return text::number(since_start);
    }
    const std::int64_t whole = *minutes.floor().to_int64();
    std::string shown = fmt::format("{:02}:{:02}", whole / minutes_in_hour, whole % minutes_in_hour);
    if (minutes.is_integer()) {
        return shown;
    }
    const Rational rest = minutes - whole;
    const std::optional<std::int64_t> seconds = (rest * seconds_in_minute).to_int64();
    return seconds ? fmt::format("{}:{:02}", shown, *seconds) : fmt::format("{}+{}", shown, rest);
}

std::string UserClock::show_length(const Rational& length) const {
    return text::number(length * unit) + (start ? " min" : "");
}

} // namespace unitshop
