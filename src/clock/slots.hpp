#pragma once

// From the user's clock to operations, exactly. This is how JSON and the API are read; time_reader.hpp is for what
// people type.

#include <unitshop/clock.hpp>
#include <unitshop/instance.hpp>

namespace unitshop::detail {

/// A time as a file states it: a number on the user's clock, or a time of day in minutes after midnight.
struct StatedTime {
    Rational value{};
    bool is_time_of_day = false;
};

/// In operations. Throws InvalidInput if it is past limits::time, or between two slot boundaries, which it then names.
[[nodiscard]] int slot_boundary(const StatedTime& time, const UserClock& clock);
/// A limit on waiting, in operations. Throws InvalidInput unless it is a whole number of them, from 0 to limits::time.
[[nodiscard]] int wait_in_slots(const Rational& length, const UserClock& clock);
/// The slot boundaries of both ends. Throws InvalidInput unless `to` is the later.
[[nodiscard]] TimeInterval slot_interval(const StatedTime& from, const StatedTime& to, const UserClock& clock);
/// That test alone, for two times in operations.
void require_forward(const Rational& from, const Rational& to, bool is_time_of_day, const UserClock& clock);

/// Restates the objective and the due dates for a clock on which `unit` of the old time is 1. Costs stay the same.
void change_clock(Instance& instance, const Rational& unit);

} // namespace unitshop::detail
