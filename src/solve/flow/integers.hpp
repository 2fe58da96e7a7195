#pragma once

// The four integer types that the flow is compiled for, and the few operations in which they differ. Exact slopes use
// Word, Wide or Big, and rounded ones Long or Big.

#include "solve/flow/long_integer.hpp"

#include <unitshop/rational.hpp>

#include <gmpxx.h>

#include <concepts>
#include <cstdint>

namespace unitshop::detail::flow {

using Word = long; ///< GMP takes it. On macOS it does not take std::int64_t, which is another type of the same 64 bits.
using Big = mpz_class;

/// Integers of a fixed width are used when all slopes add up to less than 2^slope_bits, and while every potential stays
/// below 2^potential_bits in magnitude. No intermediate value reaches eight times the latter.
template <class Number> inline constexpr int potential_bits = (8 * static_cast<int>(sizeof(Number))) - 4;
template <class Number> inline constexpr int slope_bits = potential_bits<Number> - 2;

/// Thrown when a potential outgrows its fixed width. The solve then starts again with the next type.
struct Overflow {};

template <class Number> void guard([[maybe_unused]] const Number& potential) {
    if constexpr (!std::same_as<Number, Big>) {
        constexpr Number too_large = Number{1} << potential_bits<Number>;
        if (potential >= too_large || potential <= -too_large) {
            throw Overflow{};
        }
    }
}

/// Calls `solve` with a zero of the narrowest integer type that holds slopes of `bits` bits and does not overflow.
template <class Solve> auto with_integers(long bits, Solve solve) {
    for (const int width : {slope_bits<Word>, slope_bits<Wide>}) {
        try {
            if (bits <= width) {
                return width == slope_bits<Word> ? solve(Word{}) : solve(Wide{});
            }
        } catch (const Overflow&) {
            continue;
        }
    }
    return solve(Big{});
}

[[nodiscard]] inline long bit_length(const Big& value) {
    return value == 0 ? 0 : static_cast<long>(mpz_sizeinbase(value.get_mpz_t(), 2));
}

template <class Number> [[nodiscard]] Big to_big(const Number& value) {
    if constexpr (std::same_as<Number, Wide>) {
        return (Big(static_cast<Word>(value >> 64)) << 64) + static_cast<unsigned long>(value);
    } else if constexpr (std::same_as<Number, Long>) {
        return value.to_big();
    } else {
        return value;
    }
}

/// Requires that `value` is not negative and fits.
template <class Number> [[nodiscard]] Number from_big(const Big& value) {
    if constexpr (std::same_as<Number, Big>) {
        return value;
    } else {
        const auto limb = [&](int index) { return static_cast<Wide>(mpz_getlimbn(value.get_mpz_t(), index)); };
        return static_cast<Number>((limb(1) << 64) | limb(0));
    }
}

template <class Number> [[nodiscard]] Rational to_rational(const Number& value) {
    if constexpr (!std::same_as<Number, Big>) {
        if (const auto word = static_cast<Word>(value); word == value) {
            return word;
        }
    }
    return Rational(to_big(value));
}

/// Rounds down. Requires that `value` is not negative and fits.
template <class Number> [[nodiscard]] Number from_rational(const Rational& value) {
    if (const auto word = value.to_int64()) {
        return static_cast<Word>(*word);
    }
    return from_big<Number>(Big(value.to_mpq()));
}

/// A fraction between 0 and 1, to 31 bits, that scales any integer without overflow.
template <class Number> class Share {
public:
    Share(const Number& part, const Number& whole) {
        if constexpr (std::same_as<Number, Big>) {
            units_ = Big((part << bits) / whole).get_si();
        } else {
            units_ = static_cast<Word>(static_cast<double>(part) / static_cast<double>(whole) * (Word{1} << bits));
        }
    }

    /// Sets `result` to this share of `value` ≥ 0, rounded down.
    void of(const Number& value, Number& result) const {
        if constexpr (std::same_as<Number, Big>) {
            result = (value * units_) >> bits;
        } else {
            result = ((value >> bits) * units_) + (((value & ((Word{1} << bits) - 1)) * units_) >> bits);
        }
    }

private:
    static constexpr int bits = 31;
    Word units_ = 0;
};

} // namespace unitshop::detail::flow
