#pragma once

// How people spell times and intervals in a cell or a flag. JSON allows fewer spellings.

#include <unitshop/rational.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unitshop::detail {

/// The parts of `text` between any of `marks`, trimmed, without the empty ones.
[[nodiscard]] std::vector<std::string_view> split_at(std::string_view text,
                                                     std::initializer_list<std::string_view> marks);

/// Whether `text` is made like one number, such as -3, 7,5 or 15/2, and not like a date.
[[nodiscard]] bool is_shaped_as_number(std::string_view text);
/// The minutes after midnight of what time_of_day reads, and of "9.30 pm" and "09.30.00". A bare "9.30" is a number,
/// unless the caller knows that `points_are_colons`.
[[nodiscard]] std::optional<Rational> spelled_time_of_day(std::string_view text, bool points_are_colons = false);

/// What stands before and after the dash, or a word such as "to". Nothing if there is neither.
[[nodiscard]] std::optional<std::pair<std::string_view, std::string_view>> ends_of(std::string_view interval);
/// The intervals of a cell such as "1-3; 5-6" or "[[1, 3], [5, 6]]", each as ends_of takes it.
[[nodiscard]] std::vector<std::string> intervals_in(std::string_view cell);

} // namespace unitshop::detail
