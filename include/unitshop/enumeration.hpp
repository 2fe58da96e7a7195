#pragma once

#include <concepts>
#include <iosfwd>
#include <string_view>
#include <type_traits>

/// @file
/// Printing the library's enumerations by name.

namespace unitshop {

namespace detail {

/// An `enum class` with a function `std::string_view to_string(Enum)` beside it, as every public one has.
template <class Enum>
concept NamedEnumeration = std::is_enum_v<Enum> && !std::is_convertible_v<Enum, int> && requires(Enum value) {
    { to_string(value) } -> std::same_as<std::string_view>;
};

} // namespace detail

/// Prints a Status, a Verdict or any other enumeration by its name in files, such as "within-tolerance".
/// An operator of the caller's own for std::ostream is more specialised, and so takes precedence.
template <class Traits, detail::NamedEnumeration Enum>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out, Enum value) {
    return out << to_string(value);
}

} // namespace unitshop
