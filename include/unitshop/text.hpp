#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/rational.hpp>
#include <unitshop/solution.hpp>

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

/// @file
/// Showing users' text safely, and matching it to known words.

/// Text that came from a user, in UTF-8: showing it safely, and matching it to the words that unitshop knows.
namespace unitshop::text {

/// A character that could hide or reorder what is shown around it: a control character, a line separator or a direction
/// override.
struct Hazard {
    char32_t code = 0;     ///< Its code point.
    std::size_t bytes = 0; ///< Its length in UTF-8.
};
/// The Hazard that `text` starts with, if any.
[[nodiscard]] std::optional<Hazard> leading_hazard(std::string_view text);
/// `text` with each such character escaped, so that it is safe for a terminal, and otherwise whole.
[[nodiscard]] std::string printable(std::string_view text);
/// The same in double quotes, for a message. Long text is cut.
[[nodiscard]] std::string quote(std::string_view text);
/// The printable text trimmed, and with single spaces only: a name as a column of a timetable can hold it.
[[nodiscard]] std::string label(std::string_view text);
/// The exact number: "3" or "12/5", but "0.9999999996" for what was evidently typed as a long decimal.
[[nodiscard]] std::string number(const Rational& value);
/// The exact decimal, such as "2.4", if it needs no more than `most_places` places.
[[nodiscard]] std::optional<std::string> decimal(const Rational& value, std::size_t most_places);
/// How many accents in `text` are characters of their own (U+0300 to U+036F), as macOS stores them.
[[nodiscard]] std::size_t combining_accents(std::string_view text);
/// The columns that printable text takes on a terminal.
[[nodiscard]] std::size_t width(std::string_view text);

/// `text` without the white space around it, no-break spaces included.
[[nodiscard]] std::string_view trimmed(std::string_view text);
/// `text` with A to Z in lower case.
[[nodiscard]] std::string lowercase(std::string_view text);

/// The one of `known` that `word` may be a slip for.
[[nodiscard]] std::optional<std::string_view> nearest_word(std::string_view word,
                                                           std::span<const std::string_view> known);
/// `unknown key "wieght"; did you mean "weight"?`, or the same with a list of all that are known.
[[nodiscard]] std::string unknown_word(std::string_view noun, std::string_view word,
                                       std::span<const std::string_view> known);

/// The shop with this name in files. Throws InvalidInput, with a suggestion, for an unknown name.
[[nodiscard]] Shop parse_shop(std::string_view name);
/// The same for preemption.
[[nodiscard]] Preemption parse_preemption(std::string_view name);
/// The same for an objective.
[[nodiscard]] ObjectiveType parse_objective_type(std::string_view name);
/// The same for a status.
[[nodiscard]] Status parse_status(std::string_view name);

} // namespace unitshop::text
