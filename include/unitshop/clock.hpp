#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/rational.hpp>

#include <optional>
#include <string>
#include <string_view>

/// @file
/// Times as people write them. The API counts in operations; people count in minutes, and name times of day.

namespace unitshop {

/// Converts between operations and the user's times. With `{.unit = 15, .start = 540}`, time 2 is "09:30", which may
/// also be written "9:30 AM" or "30".
struct UserClock {
    Rational unit = 1;               ///< Instance::time_unit
    std::optional<Rational> start{}; ///< Instance::start

    /// A time in operations, from a number on this clock or a time of day. Throws InvalidInput for anything else, and
    /// for a time of day if there is no start.
    [[nodiscard]] Rational read(std::string_view text) const;
    /// The minutes from the start to a time of day, which is given in minutes after midnight. One that is more than 12
    /// hours before the start is on the next day, as in a night shift. Throws InvalidInput if there is no start.
    [[nodiscard]] Rational minutes_until(const Rational& time_of_day) const;

    /// A time in operations as exact text, which `read` takes back. With a start it is a time of day such as "09:30",
    /// "09:30:20" or "09:30+1/7" (a seventh of a minute later), and the hours go on past 24.
    [[nodiscard]] std::string show(const Rational& time) const;
    /// A length in operations as exact text: "15", or "15 min" with a start.
    [[nodiscard]] std::string show_length(const Rational& length) const;
};

/// The clock on which `instance` shows its times.
[[nodiscard]] inline UserClock clock_of(const Instance& instance) {
    return {.unit = instance.time_unit, .start = instance.start};
}

/// The minutes after midnight of "9:30", "09:30:15", "2:15 PM", "9am" or "25:00". Nothing for other text.
[[nodiscard]] std::optional<Rational> time_of_day(std::string_view text);
/// The same for Instance::start. Throws InvalidInput unless it is a time of day before 24:00, in whole seconds.
[[nodiscard]] Rational parse_start(std::string_view text);

} // namespace unitshop
