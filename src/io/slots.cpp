#include "io/slots.hpp"

#include "message/text.hpp"

#include <unitshop/limits.hpp>

#include <algorithm>

namespace unitshop::detail {
namespace {

bool has_am_or_pm(std::string_view time) {
    return time.find_first_of("mM") != std::string_view::npos;
}

/// In "1-2 PM" and "11:30-1 PM" only the end says which half of the day it is in. The beginning is then the later of
/// its two readings that comes before the end. Nothing if `from` is no time on a twelve-hour clock.
std::optional<Rational> beginning_before(std::string_view from, const Rational& end) {
    const std::optional<Rational> morning = time_of_day(fmt::format("{} AM", from));
    const std::optional<Rational> afternoon = time_of_day(fmt::format("{} PM", from));
    return morning && *morning < end && *afternoon >= end ? morning : afternoon;
}

} // namespace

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

TimeInterval slot_interval(const StatedTime& from, const StatedTime& to, const UserClock& clock) {
    const TimeInterval interval{.from = slot_boundary(from, clock), .to = slot_boundary(to, clock)};
    if (interval.from >= interval.to) {
        const bool may_lack_pm = to.is_time_of_day && interval.from > interval.to;
        refuse("it must end after it begins, but runs from {} to {}{}", clock.show(interval.from),
               clock.show(interval.to), may_lack_pm ? "; write a later time like 13:00 or 1:00 PM" : "");
    }
    return interval;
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

TimeInterval parse_interval(std::string_view text, const UserClock& clock) {
    const auto ends = ends_of(text::trimmed(text));
    const auto has_digit = [](std::string_view end) {
        return end.find_first_of("0123456789") != std::string_view::npos;
    };
    if (!ends || !has_digit(ends->first) || !has_digit(ends->second)) {
        refuse("{} is not an interval; write it like 4-6 or 12:00-13:00", text::quote(text));
    }
    const auto [first, last] = *ends;
    std::optional<Rational> from = time_of_day(first);
    const std::optional<Rational> to = time_of_day(last);
    if (to && has_am_or_pm(last) && !has_am_or_pm(first)) {
        const std::optional<Rational> on_twelve_hours = beginning_before(first, *to);
        from = on_twelve_hours ? on_twelve_hours : from;
    }
    if (from && to) {
        return slot_interval({*from, true}, {*to, true}, clock);
    }
    if (from || to || text.find(':') != std::string_view::npos) {
        refuse("{} is not an interval; write both ends as times of day, like 12:00-13:00, or both as numbers",
               text::quote(text));
    }
    return slot_interval({Rational::parse(first)}, {Rational::parse(last)}, clock);
}

} // namespace unitshop::detail
