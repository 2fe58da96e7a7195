#include "clock/time_reader.hpp"

#include "clock/slots.hpp"
#include "clock/spellings.hpp"
#include "message/text.hpp"

namespace unitshop::detail {
namespace {

constexpr int an_hour = 60;
constexpr int noon = 12 * an_hour;
constexpr int midnight = 24 * an_hour;
/// How long before the start people may be there.
constexpr int lead_time = 3 * an_hour;
constexpr std::int64_t most_listed_roundings = 50;

bool has_am_or_pm(std::string_view time) {
    return time.find_first_of("mM") != std::string_view::npos;
}

/// In "1-2 PM" and "11:30-1 PM" only the end says which half of the day it is in. The beginning is then the later of
/// its two readings that comes before the end. `from` stays as it is if it is no time on a twelve-hour clock.
std::string beginning_before(std::string_view from, const Rational& end) {
    const std::optional<Rational> morning = spelled_time_of_day(fmt::format("{} AM", from));
    return morning ? fmt::format("{} {}", from, *morning < end && *morning + noon >= end ? "AM" : "PM")
                   : std::string(from);
}

/// Whether `number` may stand for a time of that day, as 10 and 930 may if it starts at 9:00.
bool looks_like_clock(const Rational& number, const Rational& start) {
    const std::int64_t whole = number.to_int64().value_or(-1);
    const bool lacks_colon = whole >= 600 && whole <= 2400 && whole % 100 < an_hour;
    const Rational minutes = lacks_colon ? (whole / 100 * an_hour) + (whole % 100) : number * an_hour;
    return minutes >= start && minutes <= midnight;
}

} // namespace

void TimeReader::preview(std::string_view cell) {
    if (!clock_.start || points_are_colons_ == false || cell.find(':') != std::string_view::npos) {
        return;
    }
    for (const std::string& part : intervals_in(cell)) {
        const auto [first, last] = ends_of(part).value_or(std::pair<std::string_view, std::string_view>(part, ""));
        for (const std::string_view end : {first, last}) {
            if (is_shaped_as_number(end) && !has_am_or_pm(last)) {
                const std::optional<Rational> minutes = spelled_time_of_day(end, true);
                points_are_colons_ = points_are_colons_ != false && minutes && *minutes >= *clock_.start - lead_time &&
                                     *minutes <= midnight;
                has_minutes_after_point_ = has_minutes_after_point_ || !end.ends_with("00");
            }
        }
    }
}

std::optional<Rational> TimeReader::named_time(std::string_view text, bool is_end) const {
    const std::optional<Rational> minutes = spelled_time_of_day(text, points_are_colons_ == true);
    return is_end && minutes == 0 ? midnight : minutes;
}

void TimeReader::keep_first(std::optional<Sample>& sample, std::string_view text, const Rational& time) const {
    if (!sample) {
        sample = {.place = place_(), .text = text::quote(text), .time = time};
    }
}

Rational TimeReader::plain_number(std::string_view text) {
    const Rational number = number_(text);
    if (clock_.start && !number.is_zero()) {
        keep_first(first_number_, text, number / clock_.unit);
        numbers_look_like_clock_ = numbers_look_like_clock_ && looks_like_clock(number, *clock_.start);
    }
    return clock_.unit == 1 ? number : number / clock_.unit;
}

Rational TimeReader::time(std::string_view text, bool is_end) {
    const bool is_digits = text.find_first_not_of("0123456789") == std::string_view::npos;
    const std::optional<Rational> minutes = is_digits ? std::nullopt : named_time(text, is_end);
    if (!minutes) {
        return plain_number(text);
    }
    has_time_of_day_ = true;
    const Rational since_start = clock_.minutes_until(*minutes);
    Rational time = since_start / clock_.unit;
    if (is_shaped_as_number(text)) {
        keep_first(first_with_point_, text, time);
    }
    // An arrival at 5:45 for an evening that starts at 18:00. Nobody means to leave before the start.
    if (!is_end && *minutes < *clock_.start && since_start >= noon - lead_time && !has_am_or_pm(text)) {
        keep_first(first_on_next_day_, text, time);
    }
    return time;
}

Rational TimeReader::end_after(const Rational& from, std::string_view text) {
    Rational to = time(text, true);
    require_forward(from, to, named_time(text, true).has_value(), clock_);
    return to;
}

std::pair<Rational, Rational> TimeReader::interval(std::string_view text) {
    const auto ends = ends_of(text::trimmed(text));
    const auto has_digit = [](std::string_view end) {
        return end.find_first_of("0123456789") != std::string_view::npos;
    };
    if (!ends || !has_digit(ends->first) || !has_digit(ends->second)) {
        refuse("{} is not an interval; write it like 4 to 6 or 12:00-13:00", text::quote(text));
    }
    const std::string_view last = ends->second;
    const std::optional<Rational> end = named_time(last, true);
    const std::string first = end && has_am_or_pm(last) && !has_am_or_pm(ends->first)
                                  ? beginning_before(ends->first, *end)
                                  : std::string(ends->first);
    if (named_time(first, false).has_value() != end.has_value() || (!end && text.find(':') != std::string_view::npos)) {
        refuse("{} is not an interval; write both ends as times of day, like 12:00-13:00, or both as numbers",
               text::quote(text));
    }
    const Rational from = time(first, false);
    return {from, end_after(from, last)};
}

int TimeReader::rounded(const Rational& time, const Rational& boundary) {
    const int slot = slot_boundary({.value = boundary * clock_.unit}, clock_);
    if (time != boundary) {
        rounding_may_cost_ = rounding_may_cost_ || time > 0;
        if (++rounding_count_ <= most_listed_roundings) {
            listed_roundings_ += fmt::format("{}{} to {} in {}", rounding_count_ == 1 ? "" : ", ", clock_.show(time),
                                             clock_.show(boundary), place_());
        }
    }
    return slot;
}

std::vector<std::string> TimeReader::doubts() const {
    std::vector<std::string> sentences;
    const auto add = [&](const Sample& sample, std::string_view reading, std::string_view remedy) {
        sentences.push_back(fmt::format("{}: {} is read as {}, that is {}. Write {}, or add --accept units",
                                        sample.place, sample.text, reading, clock_.show(sample.time), remedy));
    };
    if (first_number_ && (has_time_of_day_ || numbers_look_like_clock_)) {
        add(*first_number_, "minutes from the start", "a time of day like 9:30");
    }
    if (first_with_point_ && !has_minutes_after_point_) {
        add(*first_with_point_, "a time of day", "it with a colon, or minutes from the start without decimals");
    }
    if (first_on_next_day_) {
        add(*first_on_next_day_, "a time on the next day", "it with AM or PM");
    }
    return sentences;
}

std::string TimeReader::roundings() const {
    const std::int64_t more = rounding_count_ - most_listed_roundings;
    return rounding_count_ == 0
               ? ""
               : fmt::format("times between slot boundaries are rounded to the safe side: {}{}. The verdict is about "
                             "plans on the grid of slots, which take {} each",
                             listed_roundings_, more > 0 ? fmt::format(" and {} more", more) : "",
                             clock_.show_length(1));
}

} // namespace unitshop::detail
