#pragma once

// Releases, deadlines, absences and breaks, from the user's clock to whole operations. They are never rounded: moving
// one outwards could lose every schedule, and moving it inwards could book somebody who is not there.

#include <unitshop/clock.hpp>
#include <unitshop/instance.hpp>

#include <optional>
#include <string_view>
#include <utility>

namespace unitshop::detail {

/// A time as a file states it: a number on the user's clock, or a time of day in minutes after midnight.
struct StatedTime {
    Rational value{};
    bool is_time_of_day = false;
};

/// In operations. Throws InvalidInput if it is past limits::time, or between two slot boundaries, which it then names.
[[nodiscard]] int slot_boundary(const StatedTime& time, const UserClock& clock);
/// The same for both ends. Throws InvalidInput unless `to` is the later.
[[nodiscard]] TimeInterval slot_interval(const StatedTime& from, const StatedTime& to, const UserClock& clock);

/// What stands before and after the dash, or a word such as "to". Nothing if there is neither.
[[nodiscard]] std::optional<std::pair<std::string_view, std::string_view>> ends_of(std::string_view interval);
/// Reads "4-6", "12:00–13:00", "9:30 to 10:00" or "1-2 PM".
[[nodiscard]] TimeInterval parse_interval(std::string_view text, const UserClock& clock);

} // namespace unitshop::detail
