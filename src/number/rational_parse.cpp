// Reading a number from its digits: [sign] digits "/" digits, or [sign] [digits] ["." [digits]] ["e" [sign] digits].

#include "number/refuse.hpp"

#include <algorithm>

namespace unitshop {
namespace {

bool take_one(std::string_view& text, std::string_view any_of) {
    const bool found = !text.empty() && std::ranges::find(any_of, text.front()) != any_of.end();
    text.remove_prefix(found ? 1 : 0);
    return found;
}

int take_sign(std::string_view& text) {
    const bool negative = text.starts_with('-');
    take_one(text, "+-");
    return negative ? -1 : 1;
}

std::string_view take_digits(std::string_view& text) {
    const auto* const end = std::ranges::find_if(text, [](char c) { return c < '0' || c > '9'; });
    const std::string_view digits(text.begin(), end);
    text.remove_prefix(digits.size());
    return digits;
}

Rational natural(std::string_view digits) {
    if (digits.size() > std::numeric_limits<std::int64_t>::digits10) {
        return Rational(mpz_class(std::string(digits), 10));
    }
    std::int64_t value = 0;
    for (const char digit : digits) {
        value = (value * 10) + (digit - '0');
    }
    return value;
}

[[noreturn]] void refuse_number(std::string_view text) {
    detail::refuse(why::not_a_number, text::quote(text));
}

} // namespace

Rational Rational::parse(std::string_view text, int max_digits, int max_exponent) {
    if (std::ssize(text) > max_digits) {
        detail::refuse(why::number_too_long, text::quote(text), text.size(), max_digits);
    }
    std::string_view rest = text;
    const int sign = take_sign(rest);
    const std::string_view whole = take_digits(rest);
    if (!whole.empty() && rest.empty()) {
        return natural(whole) * sign;
    }

    if (take_one(rest, "/")) {
        const std::string_view below = take_digits(rest);
        if (whole.empty() || below.empty() || !rest.empty()) {
            refuse_number(text);
        }
        const Rational denominator = natural(below);
        if (denominator.is_zero()) {
            detail::refuse(why::zero_denominator, text::quote(text));
        }
        return natural(whole) * sign / denominator;
    }

    const std::string_view decimals = take_one(rest, ".") ? take_digits(rest) : "";
    const bool has_exponent = take_one(rest, "eE");
    const int exponent_sign = has_exponent ? take_sign(rest) : 1;
    const std::string_view exponent_digits = has_exponent ? take_digits(rest) : "0";
    if ((whole.empty() && decimals.empty()) || exponent_digits.empty() || !rest.empty()) {
        refuse_number(text);
    }
    const auto exponent = natural(exponent_digits).to_int64();
    if (!exponent || *exponent > max_exponent) {
        detail::refuse(why::exponent_too_large, text::quote(text), max_exponent);
    }
    const auto shift = static_cast<int>((exponent_sign * *exponent) - std::ssize(decimals));
    return natural(std::string(whole).append(decimals)) * sign * pow(Rational(10), shift);
}

} // namespace unitshop
