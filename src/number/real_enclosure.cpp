// The numerical side of Real: enclosures by MPFR with directed rounding.
//
// Exponents are limited so that every intermediate value stays far inside MPFR's default range of 2^±(2³⁰).

#include "number/enclosure.hpp"
#include "number/mpfr_state.hpp"
#include "number/refuse.hpp"
#include "number/scratch.hpp"

#include <unitshop/watch.hpp>

#include <algorithm>
#include <array>
#include <memory>
#include <optional>

namespace unitshop {
namespace {

using detail::Enclosure, detail::Float, detail::GmpView;

/// Remembers enclosures of e^x, since the same few x come up again and again.
class Powers {
public:
    Enclosure& of(const Rational& exponent, mpfr_prec_t precision) {
        const GmpView view(exponent);
        const mp_limb_t hash =
            (mpz_getlimbn(view.numerator(), 0) * 7) + (mpz_getlimbn(view.denominator(), 0) * 31) + precision;
        auto& [known, power] = slots_[hash % slots_.size()];
        if (!power || known != exponent || power->precision() != precision) {
            Watch::look();
            power.emplace(precision).set_to_exp(exponent);
            known = exponent;
        }
        return *power;
    }

private:
    detail::MpfrCaches caches_;
    std::array<std::pair<Rational, std::optional<Enclosure>>, 509> slots_;
};

/// Encloses value·e^−shift, for a shift of zero unless the rational part is zero. Horner's rule needs the powers of
/// only the steps from one exponent to the next.
void enclose(Enclosure& result, const Real& value, const Rational& shift) {
    mpfr_set_zero(result.low.get(), 1);
    mpfr_set_zero(result.high.get(), 1);
    detail::with_scratch<Powers>([&](Powers& powers) {
        const std::vector<Real::Term>& terms = value.terms();
        for (std::size_t k = 0; k < terms.size(); ++k) {
            result.add(terms[k].coefficient);
            const Rational step = terms[k].exponent - (k + 1 < terms.size() ? terms[k + 1].exponent : shift);
            if (!step.is_zero()) {
                result.multiply(powers.of(step, result.precision()));
            }
        }
    });
    if (!value.rational_part().is_zero()) {
        result.add(value.rational_part());
    }
}

/// Calls `use` with ever tighter bounds on value·e^−shift until it returns true.
template <class Use> void refine(const Real& value, const Rational& shift, mpfr_prec_t first_precision, Use use) {
    const detail::MpfrRange range;
    for (mpfr_prec_t precision = first_precision;; precision *= 2) {
        Enclosure bounds(precision);
        enclose(bounds, value, shift);
        if (use(bounds.low.get(), bounds.high.get())) {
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
    refine(*this, constant_.is_zero() ? terms_.back().exponent : 0, 127, [&](mpfr_srcptr low, mpfr_srcptr high) {
        sign = mpfr_sgn(low);
        return sign * mpfr_sgn(high) > 0;
    });
    return sign;
}

std::string Real::to_decimal(int digits, Rounding rounding) const {
    detail::refuse_unless(digits >= 1 && digits <= limits::digits, why::digit_count, limits::digits, digits);
    if (is_rational()) {
        return constant_.is_zero() ? "0" : rational_decimal(constant_, digits, rounding);
    }
    const long bits = (4L * digits) + 16;
    std::string text;
    refine(*this, 0, bits + 64, [&](mpfr_srcptr low, mpfr_srcptr high) {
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
        refine(*this, 0, 127, [&](mpfr_srcptr low, mpfr_srcptr high) {
            result = mpfr_get_d(low, MPFR_RNDN);
            return is_tight(low, high, 60);
        });
    }
    return result;
}

} // namespace unitshop
