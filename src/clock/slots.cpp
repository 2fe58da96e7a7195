#include "clock/slots.hpp"

#include "message/text.hpp"

#include <unitshop/limits.hpp>

namespace unitshop::detail {

int slot_boundary(const StatedTime& time, const UserClock& clock) {
    const Rational slots = (time.is_time_of_day ? clock.minutes_until(time.value) : time.value) / clock.unit;
    if (abs(slots) > limits::time) {
        refuse("it is past the limit of {} operations from time 0", limits::time);
    }
    if (!slots.is_integer()) {
        const std::string shown = clock.start && !time.is_time_of_day
                                      ? fmt::format("{} after the start", clock.show_length(slots))
                                      : clock.show(slots);
        refuse("{} is not on a slot boundary, as an operation takes {}; the nearest are {} and {}", shown,
               clock.show_length(1), clock.show(slots.floor()), clock.show(slots.ceil()));
    }
    return static_cast<int>(*slots.to_int64());
}

int wait_in_slots(const Rational& length, const UserClock& clock) {
    const Rational slots = length / clock.unit;
    if (slots < 0 || slots > limits::time) {
        refuse("max_wait: must be from 0 to the limit of {} operations, not {}", limits::time,
               clock.show_length(slots));
    }
    if (!slots.is_integer()) {
        refuse("max_wait: {} is not a whole number of slots, as an operation takes {}; the nearest are {} and {}",
               clock.show_length(slots), clock.show_length(1), clock.show_length(slots.floor()),
               clock.show_length(slots.ceil()));
    }
    return static_cast<int>(*slots.to_int64());
}

void require_forward(const Rational& from, const Rational& to, bool is_time_of_day, const UserClock& clock) {
    if (from >= to) {
        refuse("it must end after it begins, but runs from {} to {}{}", clock.show(from), clock.show(to),
               is_time_of_day && from > to ? "; write a later time like 13:00 or 1:00 PM" : "");
    }
}

TimeInterval slot_interval(const StatedTime& from, const StatedTime& to, const UserClock& clock) {
    const TimeInterval interval{.from = slot_boundary(from, clock), .to = slot_boundary(to, clock)};
    require_forward(interval.from, interval.to, to.is_time_of_day, clock);
    return interval;
}

} // namespace unitshop::detail
