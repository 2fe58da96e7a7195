#include "io/workbook/values.hpp"

#include "message/text.hpp"

#include <unitshop/clock.hpp>

#include <algorithm>
#include <chrono>

namespace unitshop::detail {
namespace {

using Shows = NumberFormat::Shows;

constexpr int minutes_in_day = 24 * 60;
constexpr int longest_double = 40; // In characters.
constexpr int greatest_exponent = 400;

Rational nearest_multiple(const Rational& value, const Rational& step) {
    return (value / step + Rational(1, 2)).floor() * step;
}

std::string number_text(const Rational& value, const NumberFormat& format) {
    constexpr int shown_digits = 15;
    Rational rounded = value;
    if (!value.is_integer()) {
        // The lengths of numerator and denominator give the first digit's place to within one.
        const int place = static_cast<int>(std::ssize(abs(value).numerator().to_string()) -
                                           std::ssize(value.denominator().to_string()));
        const int digits_before_point = abs(value) >= pow(Rational(10), place) ? place + 1 : place;
        rounded = nearest_multiple(value, pow(Rational(10), digits_before_point - shown_digits));
    }
    std::string digits = *text::decimal(abs(rounded), greatest_exponent + longest_double + shown_digits);
    const std::size_t point = std::min(digits.find('.'), digits.size());
    if (format.decimals > 0) {
        digits += point == digits.size() ? "." : "";
        digits.resize(std::max(digits.size(), point + 1 + format.decimals), '0');
    }
    digits.insert(0, std::max(point, format.whole_digits) - point, '0');
    return (rounded < 0 ? "-" : "") + digits;
}

std::string date_text(const Rational& minutes, bool counts_from_1904) {
    using namespace std::chrono;
    const Rational whole_days = (minutes / minutes_in_day).floor();
    const auto count = static_cast<int>(*whole_days.to_int64());
    // The system of 1900 has a 29 February in that year.
    const sys_days zero = counts_from_1904 ? sys_days(1904y / 1 / 1) : sys_days(1899y / 12 / (count <= 60 ? 31 : 30));
    const year_month_day date = zero + days(count);
    const Rational rest = minutes - whole_days * minutes_in_day;
    return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                       static_cast<unsigned>(date.day()), rest.is_zero() ? "" : ' ' + UserClock{.start = 0}.show(rest));
}

} // namespace

NumberFormat format_with_code(std::string_view code) {
    code = code.substr(0, code.find(';'));
    // Quoted text, escaped characters, and a colour or a locale in brackets say nothing of the value.
    std::string symbols;
    bool is_elapsed = false;
    for (std::size_t i = 0; i < code.size(); ++i) {
        if (code[i] == '"' || code[i] == '[') {
            const std::size_t end = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
            is_elapsed = is_elapsed || (code[i] == '[' && code.find_first_not_of("hmsHMS", i + 1) == end);
            i = end;
        } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
            ++i;
        } else {
            symbols += code[i];
        }
    }
    symbols = text::lowercase(symbols);
    const auto has = [&](std::string_view letters) { return symbols.find_first_of(letters) != std::string::npos; };
    if (is_elapsed) {
        return {.shows = Shows::duration};
    }
    if (has("dymhs")) {
        return {.shows = has("dy") || !has("hs") ? Shows::date : Shows::time};
    }
    constexpr std::size_t most_zeros = 20;
    if (symbols.size() > most_zeros || symbols.find_first_not_of("0.") != std::string::npos) {
        return {};
    }
    const std::size_t point = std::min(symbols.find('.'), symbols.size());
    return {.whole_digits = point, .decimals = symbols.size() - std::min(point + 1, symbols.size())};
}

NumberFormat built_in_format(int id) {
    const auto is_in = [&](int first, int last) { return id >= first && id <= last; };
    if (is_in(18, 21) || is_in(32, 35) || is_in(45, 47)) {
        return {.shows = id == 46 ? Shows::duration : Shows::time};
    }
    if (is_in(14, 22) || is_in(27, 36) || is_in(50, 58)) {
        return {.shows = Shows::date};
    }
    return {.decimals = id == 2 ? 2U : 0U};
}

std::string typed_text(std::string_view stored, const NumberFormat& format, bool counts_from_1904) {
    constexpr int last_day = 2'958'465; // 9999-12-31
    constexpr int longest_duration = 40'000;
    Rational value;
    try {
        value = Rational::parse(stored.find('/') == std::string_view::npos ? stored : "", longest_double,
                                greatest_exponent);
    } catch (const InvalidInput&) {
        return std::string(stored);
    }
    if (format.shows == Shows::number) {
        return number_text(value, format);
    }
    if (value < 0 || value > (format.shows == Shows::duration ? longest_duration : last_day)) {
        return "########"; // As a spreadsheet shows it. As a number it would be read as minutes.
    }
    const Rational minutes = nearest_multiple(value * minutes_in_day, Rational(1, 60'000));
    // 25:30 is stored as a day and a bit. Anything longer holds a date, even if the format hides it.
    const int days_of_a_time = format.shows == Shows::time ? 2 : 1;
    return format.shows == Shows::duration || minutes < days_of_a_time * minutes_in_day
               ? UserClock{.start = 0}.show(minutes)
               : date_text(minutes, counts_from_1904);
}

} // namespace unitshop::detail
