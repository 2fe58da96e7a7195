// The numerical side of Real: enclosures by MPFR with directed rounding.
//
// Exponents are limited so that every intermediate value stays far inside MPFR's default range of 2^±(2³⁰).

#include "model/text.hpp"

#include <unitshop/real.hpp>

#include <mpfr.h>

#include <algorithm>
#include <memory>

namespace unitshop {
namespace {

class Float {
public:
    explicit Float(mpfr_prec_t precision) { mpfr_init2(&value_, precision); }
    Float(const Float&) = delete;
    Float(Float&&) = delete;
    Float& operator=(const Float&) = delete;
    Float& operator=(Float&&) = delete;
    ~Float() { mpfr_clear(&value_); }
    [[nodiscard]] mpfr_ptr get() { return &value_; }

private:
    __mpfr_struct value_{};
};

/// Sets `result` to a value on the `side` of `value` (MPFR_RNDD or MPFR_RNDU).
void bound(mpfr_ptr result, const Real& value, mpfr_rnd_t side) {
    const mpfr_rnd_t opposite = side == MPFR_RNDD ? MPFR_RNDU : MPFR_RNDD;
    Float power(mpfr_get_prec(result));
    mpfr_set_q(result, value.rational_part().to_mpq().get_mpq_t(), side);
    for (const auto& [coefficient, exponent] : value.terms()) {
        const mpfr_rnd_t power_side = coefficient.sign() > 0 ? side : opposite;
        mpfr_set_q(power.get(), exponent.to_mpq().get_mpq_t(), power_side);
        mpfr_exp(power.get(), power.get(), power_side);
        mpfr_mul_q(power.get(), power.get(), coefficient.to_mpq().get_mpq_t(), side);
        mpfr_add(result, result, power.get(), side);
    }
}

/// Calls `use` with ever tighter bounds on `value` until it returns true.
template <class Use> void refine(const Real& value, mpfr_prec_t first_precision, Use use) {
    for (mpfr_prec_t precision = first_precision;; precision *= 2) {
        Float low(precision);
        Float high(precision);
        bound(low.get(), value, MPFR_RNDD);
        bound(high.get(), value, MPFR_RNDU);
        if (use(low.get(), high.get())) {
            return;
        }
    }
}

/// Whether the bounds agree to `bits` leading bits.
bool is_tight(mpfr_srcptr low, mpfr_srcptr high, long bits) {
    Float width(64);
    mpfr_sub(width.get(), high, low, MPFR_RNDU);
    mpfr_mul_2si(width.get(), width.get(), bits, MPFR_RNDU);
    return mpfr_cmpabs(width.get(), low) <= 0;
}

/// ±0.digits × 10^point, in plain notation if the point is near.
std::string place_point(std::string digits, long point) {
    const std::string sign = digits.starts_with('-') ? "-" : "";
    digits.erase(0, sign.size());
    if (point <= -6 || point > std::ssize(digits)) {
        return fmt::format("{}{}{}{}e{:+}", sign, digits.front(), digits.size() > 1 ? "." : "", digits.substr(1),
                           point - 1);
    }
    if (point <= 0) {
        return sign + "0." + std::string(static_cast<std::size_t>(-point), '0') + digits;
    }
    return sign + (point == std::ssize(digits) ? digits : digits.insert(static_cast<std::size_t>(point), "."));
}

/// Rounds in integers, since binary bounds on a short decimal such as 0.1 never close in on it.
std::string rational_decimal(const Rational& value, int digits, Rounding rounding) {
    const mpq_class exact = value.to_mpq();
    const auto length = [](const mpz_class& part) { return static_cast<int>(mpz_sizeinbase(part.get_mpz_t(), 10)); };
    const auto round = [&](const Rational& x) { return rounding == Rounding::down ? x.floor() : x.ceil(); };
    int shift = digits + 2 - length(exact.get_num()) + length(exact.get_den());
    Rational scaled = round(value * pow(Rational(10), shift));
    for (const Rational too_long = pow(Rational(10), digits); abs(scaled) >= too_long; --shift) {
        scaled = round(scaled / 10);
    }
    return place_point(scaled.to_string(), digits - shift);
}

} // namespace

int Real::irrational_sign() const {
    int sign = terms_.front().coefficient.sign();
    if (constant_.sign() != -sign &&
        std::ranges::all_of(terms_, [&](const Term& term) { return term.coefficient.sign() == sign; })) {
        return sign;
    }
    // The value is not zero, so this ends.
    refine(*this, 64, [&](mpfr_srcptr low, mpfr_srcptr high) {
        sign = mpfr_sgn(low);
        return sign * mpfr_sgn(high) > 0;
    });
    return sign;
}

std::string Real::to_decimal(int digits, Rounding rounding) const {
    if (digits < 1 || digits > limits::digits) {
        detail::refuse("a decimal has 1 to {} digits, not {}", limits::digits, digits);
    }
    if (is_rational()) {
        return constant_.is_zero() ? "0" : rational_decimal(constant_, digits, rounding);
    }
    const long bits = (4L * digits) + 16;
    std::string text;
    refine(*this, bits + 64, [&](mpfr_srcptr low, mpfr_srcptr high) {
        if (!is_tight(low, high, bits)) {
            return false;
        }
        const bool down = rounding == Rounding::down;
        mpfr_exp_t point = 0;
        const std::unique_ptr<char, decltype(&mpfr_free_str)> rounded(
            mpfr_get_str(nullptr, &point, 10, static_cast<std::size_t>(digits), down ? low : high,
                         down ? MPFR_RNDD : MPFR_RNDU),
            mpfr_free_str);
        text = place_point(rounded.get(), point);
        return true;
    });
    return text;
}

double Real::to_double() const {
    double result = constant_.to_double();
    if (!is_rational()) {
        refine(*this, 128, [&](mpfr_srcptr low, mpfr_srcptr high) {
            result = mpfr_get_d(low, MPFR_RNDN);
            return is_tight(low, high, 60);
        });
    }
    return result;
}

} // namespace unitshop
