#pragma once

// Helpers for messages.

#include <unitshop/error.hpp>
#include <unitshop/rational.hpp>
#include <unitshop/real.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <concepts>
#include <string>
#include <string_view>
#include <utility>

/// Lets fmt print numbers with "{}".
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

namespace unitshop::detail {

/// Throws InvalidInput with a formatted message.
template <class... Args> [[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
    throw InvalidInput(fmt::format(message, std::forward<Args>(args)...));
}

/// A user's text in double quotes, safe for a terminal: control characters are escaped and long text is cut.
[[nodiscard]] std::string quote(std::string_view text);

} // namespace unitshop::detail
