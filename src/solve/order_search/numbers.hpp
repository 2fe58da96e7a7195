#pragma once

#include <unitshop/rational.hpp>

#include <cassert>

namespace unitshop::detail::order_search {

/// `value` rounded down. It must fit.
[[nodiscard]] inline int whole(const Rational& value) {
    return static_cast<int>(value.floor().to_int64().value());
}

/// log₂ of a positive number, to within 1.
[[nodiscard]] inline int magnitude(const Rational& value) {
    assert(value > 0);
    const mpq_class parts = value.to_mpq();
    return static_cast<int>(mpz_sizeinbase(parts.get_num_mpz_t(), 2)) -
           static_cast<int>(mpz_sizeinbase(parts.get_den_mpz_t(), 2));
}

[[nodiscard]] inline Rational power_of_two(int exponent) {
    return pow(Rational(2), exponent);
}

/// The fraction with the least denominator strictly between `from` and `to`. If no integer lies between them, they
/// share the first term of their continued fractions, and the rest is the same question about the reciprocals.
[[nodiscard]] inline Rational simplest_between(const Rational& from, const Rational& to) {
    assert(from < to);
    const Rational base = from.floor();
    if (base + 1 < to) {
        return base + 1;
    }
    const Rational low = 1 / (to - base);
    return base + (1 / (from == base ? low.floor() + 1 : simplest_between(low, 1 / (from - base))));
}

} // namespace unitshop::detail::order_search
