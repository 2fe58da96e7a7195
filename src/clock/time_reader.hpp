#pragma once

#include <unitshop/clock.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unitshop::detail {

/// Reads times that a person typed, in a table or in --break, and puts them on the grid of slots. It remembers what it
/// had to guess and what it rounded. All its results are in operations, and it throws InvalidInput without a place.
class TimeReader {
public:
    /// Names what is being read, such as "cell B2 (Arrives)".
    using Place = std::function<std::string()>;
    /// Reads a plain number, whose decimal mark is the file's business.
    using Number = std::function<Rational(std::string_view)>;

    TimeReader(UserClock clock, Place place, Number number)
        : clock_(std::move(clock)), place_(std::move(place)), number_(std::move(number)) {}

    /// To call with every cell before any is read. If each of their numbers is like 9.30, they are times of day.
    void preview(std::string_view cell);

    /// A number or a time of day. Midnight is 24:00 if it `is_end` of something.
    [[nodiscard]] Rational time(std::string_view text, bool is_end);
    /// The end of an interval that begins at `from`, which must be earlier.
    [[nodiscard]] Rational end_after(const Rational& from, std::string_view text);
    /// Reads "4-6", "12:00–13:00", "9:30 to 10:00" or "1-2 PM".
    [[nodiscard]] std::pair<Rational, Rational> interval(std::string_view text);

    // Both round to the safe side: work is booked only in slots that are free from end to end.
    /// The slot boundary at which work may begin, after an arrival or at the end of an absence.
    [[nodiscard]] int opening(const Rational& time) { return rounded(time, time.ceil()); }
    /// The one at which it must stop, before a departure or an absence.
    [[nodiscard]] int closing(const Rational& time) { return rounded(time, time.floor()); }

    /// A sentence for each way in which the times may have been meant otherwise.
    [[nodiscard]] std::vector<std::string> doubts() const;
    /// A sentence that lists what was rounded, or none.
    [[nodiscard]] std::string roundings() const;
    /// Whether rounding has taken away any time after the start.
    [[nodiscard]] bool rounding_may_cost() const { return rounding_may_cost_; }

private:
    struct Sample {
        std::string place;
        std::string text;
        Rational time;
    };

    [[nodiscard]] std::optional<Rational> named_time(std::string_view text, bool is_end) const;
    [[nodiscard]] Rational plain_number(std::string_view text);
    [[nodiscard]] int rounded(const Rational& time, const Rational& boundary);
    void keep_first(std::optional<Sample>& sample, std::string_view text, const Rational& time) const;

    UserClock clock_;
    Place place_;
    Number number_;

    std::optional<bool> points_are_colons_; // Unknown until a number is previewed.
    bool has_minutes_after_point_ = false;  // As in 9.30, which leaves less doubt than 10.00.
    bool has_time_of_day_ = false;
    bool numbers_look_like_clock_ = true;
    std::optional<Sample> first_number_;
    std::optional<Sample> first_with_point_;
    std::optional<Sample> first_on_next_day_;

    std::string listed_roundings_;
    std::int64_t rounding_count_ = 0;
    bool rounding_may_cost_ = false;
};

} // namespace unitshop::detail
