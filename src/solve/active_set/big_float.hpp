#pragma once

#include <unitshop/rational.hpp>

#include <mpfr.h>

#include <algorithm>
#include <compare>
#include <type_traits>

namespace unitshop::detail::active_set {

/// An MPFR number that behaves like a built-in one. A result is rounded to the larger precision of its operands.
class BigFloat {
public:
    static constexpr long least_bits = 64;

    BigFloat(long double value = 0) : BigFloat(Bits{least_bits}) { mpfr_set_ld(&value_, value, MPFR_RNDN); }
    BigFloat(const Rational& value, long bits) : BigFloat(Bits{std::max(bits, least_bits)}) {
        if (const auto word = value.to_int64()) {
            mpfr_set_si(&value_, *word, MPFR_RNDN);
        } else {
            mpfr_set_q(&value_, value.to_mpq().get_mpq_t(), MPFR_RNDN);
        }
    }
    BigFloat(const BigFloat& other) : BigFloat(Bits{other.bits()}) { mpfr_set(&value_, &other.value_, MPFR_RNDN); }
    BigFloat(BigFloat&& other) noexcept : value_(other.value_), owner_(std::exchange(other.owner_, false)) {}
    BigFloat& operator=(BigFloat other) noexcept {
        std::swap(value_, other.value_);
        std::swap(owner_, other.owner_);
        return *this;
    }
    ~BigFloat() {
        if (owner_) {
            mpfr_clear(&value_);
        }
    }

    [[nodiscard]] long bits() const { return mpfr_get_prec(&value_); }
    explicit operator double() const { return mpfr_get_d(&value_, MPFR_RNDN); }
    explicit operator long double() const { return mpfr_get_ld(&value_, MPFR_RNDN); }
    /// The exact value, or zero if it is not finite.
    [[nodiscard]] Rational to_rational() const {
        mpq_class exact;
        if (mpfr_regular_p(&value_)) {
            mpfr_get_q(exact.get_mpq_t(), &value_);
        }
        return Rational(std::move(exact));
    }

    friend BigFloat operator+(const BigFloat& a, const BigFloat& b) { return apply(mpfr_add, a, b); }
    friend BigFloat operator-(const BigFloat& a, const BigFloat& b) { return apply(mpfr_sub, a, b); }
    friend BigFloat operator*(const BigFloat& a, const BigFloat& b) { return apply(mpfr_mul, a, b); }
    friend BigFloat operator/(const BigFloat& a, const BigFloat& b) { return apply(mpfr_div, a, b); }
    friend BigFloat operator-(const BigFloat& a) { return apply(mpfr_neg, a); }
    friend BigFloat abs(const BigFloat& a) { return apply(mpfr_abs, a); }
    friend BigFloat exp(const BigFloat& a) { return apply(mpfr_exp, a); }
    friend BigFloat log(const BigFloat& a) { return apply(mpfr_log, a); }
    friend BigFloat round(const BigFloat& a) { return apply(mpfr_rint, a); }
    friend BigFloat ldexp(BigFloat a, int exponent) {
        mpfr_mul_2si(&a.value_, &a.value_, exponent, MPFR_RNDN);
        return a;
    }
    /// ⌊log₂ |a|⌋, for a finite a ≠ 0.
    friend int ilogb(const BigFloat& a) { return static_cast<int>(mpfr_get_exp(&a.value_) - 1); }
    BigFloat& operator+=(const BigFloat& other) { return update(mpfr_add, other); }
    BigFloat& operator-=(const BigFloat& other) { return update(mpfr_sub, other); }

    friend std::partial_ordering operator<=>(const BigFloat& a, const BigFloat& b) {
        return mpfr_unordered_p(&a.value_, &b.value_) != 0 ? std::partial_ordering::unordered
                                                           : mpfr_cmp(&a.value_, &b.value_) <=> 0;
    }

private:
    struct Bits {
        long count;
    };
    using Unary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
    using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

    explicit BigFloat(Bits bits) { mpfr_init2(&value_, bits.count); }
    static BigFloat apply(Unary operation, const BigFloat& a) {
        BigFloat result(Bits{a.bits()});
        operation(&result.value_, &a.value_, MPFR_RNDN);
        return result;
    }
    static BigFloat apply(Binary operation, const BigFloat& a, const BigFloat& b) {
        BigFloat result(Bits{std::max(a.bits(), b.bits())});
        operation(&result.value_, &a.value_, &b.value_, MPFR_RNDN);
        return result;
    }
    BigFloat& update(Binary operation, const BigFloat& other) {
        if (bits() < other.bits()) {
            return *this = apply(operation, *this, other);
        }
        operation(&value_, &value_, &other.value_, MPFR_RNDN);
        return *this;
    }

    __mpfr_struct value_{};
    bool owner_ = true;
};

/// The nearest double, long double or BigFloat of `bits` bits.
template <class Float> [[nodiscard]] Float nearest(const Rational& value, long bits) {
    if constexpr (std::is_same_v<Float, double>) {
        return value.to_double();
    } else {
        return static_cast<Float>(BigFloat(value, bits));
    }
}

} // namespace unitshop::detail::active_set
