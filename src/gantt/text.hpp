#pragma once

#include <unitshop/clock.hpp>
#include <unitshop/real.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace unitshop::detail::gantt {

/// The size of the chart's font, in pixels.
inline constexpr double font_size = 12;

/// Any bytes as one line of a chart. Control characters and direction overrides are escaped, and what is not
/// UTF-8, or is forbidden in XML, becomes U+FFFD.
class Text {
public:
    /// The most characters that one byte is shown as.
    static constexpr std::size_t longest_escape = 4;

    /// Keeps the first characters, about `longest` of them.
    explicit Text(std::string_view bytes, std::size_t longest = 1000);

    friend auto operator<=>(const Text&, const Text&) = default;

    /// In pixels. An estimate, since the viewer chooses the font.
    [[nodiscard]] double width() const;
    /// Shortened with an ellipsis if it is wider than `room`.
    [[nodiscard]] Text cut_to(double room) const;
    /// The same with the ellipsis in the middle, since names often differ at the end.
    [[nodiscard]] Text abridged_to(double room) const;
    /// In lines no wider than `room`, broken at spaces where there are any.
    [[nodiscard]] std::vector<Text> wrapped_to(double room) const;
    /// In two such lines at most. What they cannot hold is left out of the middle.
    [[nodiscard]] std::vector<Text> in_two_lines(double room) const;
    /// Whether two such lines hold all of it, with no word broken.
    [[nodiscard]] bool fits_two_lines(double room) const;
    /// UTF-8 with XML's special characters escaped.
    [[nodiscard]] std::string xml() const;

private:
    explicit Text(std::u32string characters) : characters_(std::move(characters)) {}
    [[nodiscard]] std::size_t fitting(double room) const;
    [[nodiscard]] std::u32string end_fitting(double room) const;

    std::u32string characters_;
};

/// The exact number if it is short, and otherwise "≈" and a few digits.
[[nodiscard]] std::string brief(const Rational& value);
/// The same for a time in operations, on the user's clock.
[[nodiscard]] std::string brief(const UserClock& clock, const Rational& time);
/// The same for a cost, which gets more digits.
[[nodiscard]] std::string brief_cost(const Real& cost, Rounding rounding);

} // namespace unitshop::detail::gantt
