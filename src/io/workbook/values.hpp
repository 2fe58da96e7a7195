#pragma once

// A workbook stores times, durations and dates as numbers of days, and only a cell's format tells which it is. Here
// each becomes the text that a person would type for it.

#include <string>
#include <string_view>

namespace unitshop::detail {

/// What matters of a number format.
struct NumberFormat {
    enum class Shows { number, time, duration, date };
    Shows shows = Shows::number;
    /// Zeros to fill up with, as in 007 and 9.30. Digits are never cut off.
    std::size_t whole_digits = 0;
    std::size_t decimals = 0;
};

/// For a code such as "h:mm AM/PM" or "0.00".
[[nodiscard]] NumberFormat format_with_code(std::string_view code);
/// For one of the formats that a workbook need not spell out.
[[nodiscard]] NumberFormat built_in_format(int id);

/// "9:30", "2026-03-14" or "0.3" for the number `stored`, which is returned as it is if it is none. A number keeps the
/// 15 digits that a spreadsheet shows, and a time is rounded to a millisecond; what lies beyond is the noise of binary
/// fractions.
[[nodiscard]] std::string typed_text(std::string_view stored, const NumberFormat& format, bool counts_from_1904);

} // namespace unitshop::detail
