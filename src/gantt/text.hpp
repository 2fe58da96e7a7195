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
    /// Keeps the first 1,000 characters.
    explicit Text(std::string_view bytes);

    /// In pixels. An estimate, since the viewer chooses the font.
    [[nodiscard]] double width() const;
    /// Shortened with an ellipsis if it is wider than `room`.
    [[nodiscard]] Text cut_to(double room) const;
    /// In lines no wider than `room`, broken at spaces where there are any.
    [[nodiscard]] std::vector<Text> wrapped_to(double room) const;
    /// UTF-8 with XML's special characters escaped.
    [[nodiscard]] std::string xml() const;

private:
    explicit Text(std::u32string characters) : characters_(std::move(characters)) {}
    [[nodiscard]] std::size_t fitting(double room) const;

    std::u32string characters_;
};

/// The exact number if it is short, and otherwise "≈" and a few digits.
[[nodiscard]] std::string brief(const Rational& value);
/// The same for a time in operations, on the user's clock.
[[nodiscard]] std::string brief(const UserClock& clock, const Rational& time);
/// The same for a cost, which gets more digits.
[[nodiscard]] std::string brief_cost(const Real& cost, Rounding rounding);

} // namespace unitshop::detail::gantt
