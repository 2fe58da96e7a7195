#pragma once

#include "number/gmp_view.hpp"
#include "solve/flow/integers.hpp"

#include <algorithm>
#include <cstdlib>

namespace unitshop::detail::flow {

/// The number mantissa·2^exponent. Its arithmetic is exact.
struct Binary {
    Big mantissa = 0;
    long exponent = 0;

    /// It is below 2^magnitude() in absolute value.
    [[nodiscard]] long magnitude() const { return bit_length(mantissa) + exponent; }
    /// The leading `bits` bits.
    [[nodiscard]] Binary truncated(long bits) const {
        const long dropped = std::max(bit_length(mantissa) - bits, 0L);
        return {.mantissa = mantissa >> dropped, .exponent = exponent + dropped};
    }
    /// Sets `count` to its value in multiples of 2^unit, rounded down.
    void count_in(long unit, Big& count) const {
        if (exponent >= unit) {
            count = mantissa << (exponent - unit);
        } else {
            count = mantissa >> (unit - exponent);
        }
    }
    /// The same for a value that is not negative. Throws Overflow if the count would have more than `bits` bits.
    [[nodiscard]] Long count_in(long unit, long bits) const {
        const long length = bit_length(mantissa);
        if (length == 0 || length + exponent <= unit) {
            return 0;
        }
        if (std::max(length, length + exponent - unit) > bits) {
            throw Overflow{};
        }
        return exponent >= unit ? Long(mantissa) << (exponent - unit) : Long(mantissa) >> (unit - exponent);
    }
    [[nodiscard]] Rational to_rational() const {
        mpq_class value(mantissa);
        (exponent >= 0 ? mpq_mul_2exp : mpq_div_2exp)(value.get_mpq_t(), value.get_mpq_t(), std::abs(exponent));
        return GmpView::from_reduced(value.get_num_mpz_t(), value.get_den_mpz_t());
    }
    /// Drops trailing zeros, so that a sum is short again once its small terms have left it.
    void shorten() {
        if (mantissa != 0) {
            const auto zeros = static_cast<long>(mpz_scan1(mantissa.get_mpz_t(), 0));
            mantissa >>= zeros;
            exponent += zeros;
        }
    }

    /// Adds sign·other, for a sign of 1 or −1.
    void add(const Binary& other, int sign) {
        if (other.mantissa == 0) {
            return;
        }
        if (mantissa == 0 || other.exponent < exponent) {
            count_in(other.exponent, mantissa);
            exponent = other.exponent;
        }
        const auto operation = sign > 0 ? mpz_add : mpz_sub;
        if (other.exponent == exponent) {
            operation(mantissa.get_mpz_t(), mantissa.get_mpz_t(), other.mantissa.get_mpz_t());
        } else {
            const Big aligned = other.mantissa << (other.exponent - exponent);
            operation(mantissa.get_mpz_t(), mantissa.get_mpz_t(), aligned.get_mpz_t());
        }
    }
    friend Binary operator*(const Binary& a, const Binary& b) {
        return {.mantissa = a.mantissa * b.mantissa, .exponent = a.exponent + b.exponent};
    }
};

/// Whether |a| < |b|.
[[nodiscard]] inline bool is_smaller(const Binary& a, const Binary& b) {
    if (a.mantissa == 0 || b.mantissa == 0) {
        return b.mantissa != 0;
    }
    if (a.magnitude() != b.magnitude()) {
        return a.magnitude() < b.magnitude();
    }
    const long unit = std::min(a.exponent, b.exponent);
    return abs(a.mantissa << (a.exponent - unit)) < abs(b.mantissa << (b.exponent - unit));
}

} // namespace unitshop::detail::flow
