#pragma once

// Numbers and text between Python and C++. Whatever cannot be converted throws InvalidInput.

#include <unitshop/real.hpp>

#include <nanobind/nanobind.h>

#include <string>
#include <string_view>

namespace unitshop::python {

namespace nb = nanobind;

/// From an int, a Fraction, a Decimal, text, a float as it prints, or NumPy's kinds of these.
[[nodiscard]] Rational rational_from(nb::handle value);
/// The same, or a Real of the package.
[[nodiscard]] Real real_from(nb::handle value);
/// A number that is whole, and from `least` to `most`.
[[nodiscard]] mpz_class whole_from(nb::handle value, const Rational& least, const Rational& most);
/// A str as UTF-8, or bytes as they are.
[[nodiscard]] std::string text_from(nb::handle value);

[[nodiscard]] nb::object to_fraction(const Rational& value);
/// A Fraction if the value is rational.
[[nodiscard]] nb::object to_number(const Real& value);
/// Bytes that are not UTF-8 become U+FFFD.
[[nodiscard]] nb::object to_text(std::string_view text);

/// Throws "expected a number, not list", say.
[[noreturn]] void refuse_type(nb::handle value, std::string_view expected);

/// A name of the package's Python half.
[[nodiscard]] nb::object from_package(const char* module, const char* name);

/// Calls `work`, and puts `place()` in front of the message if it throws InvalidInput.
template <class Place, class Work> auto at(const Place& place, const Work& work) {
    try {
        return work();
    } catch (const InvalidInput& error) {
        if constexpr (std::invocable<Place>) {
            throw InvalidInput(place() + ": " + error.what());
        } else {
            throw InvalidInput(std::string(place) + ": " + error.what());
        }
    }
}

} // namespace unitshop::python
