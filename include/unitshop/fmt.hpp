#pragma once

/// @file
/// For programs that use the fmt library. It is the only header that needs fmt, and unitshop.hpp leaves it out.

#include <unitshop/rational.hpp>
#include <unitshop/real.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <string>

/// Lets fmt print a Rational or a Real with "{}".
template <class Number>
    requires std::same_as<Number, unitshop::Rational> || std::same_as<Number, unitshop::Real>
struct fmt::formatter<Number> {
    static constexpr auto parse(format_parse_context& context) { return context.begin(); }
    static auto format(const Number& value, format_context& context) {
        // Not fmt::format_to: Clang 19 and GCC 12 disagree on its symbol in a prebuilt fmt 9.
        const std::string text = value.to_string();
        return std::copy(text.begin(), text.end(), context.out());
    }
};
