#pragma once

#include <unitshop/rational.hpp>

#include <cstdlib>

namespace unitshop::detail {

/// Any Rational as a GMP operand, without a copy. A Rational past the machine integers must outlive it.
class GmpView {
public:
    explicit GmpView(const Rational& value) {
        if (value.is_small()) {
            numerator_ = static_cast<mp_limb_t>(std::abs(value.numerator_));
            denominator_ = static_cast<mp_limb_t>(value.denominator_);
            mpz_roinit_n(mpq_numref(&small_), &numerator_, value.sign());
            mpz_roinit_n(mpq_denref(&small_), &denominator_, 1);
        } else {
            value_ = &value.big_->value;
        }
    }
    GmpView(const GmpView&) = delete;
    GmpView& operator=(const GmpView&) = delete;

    [[nodiscard]] mpq_srcptr get() const { return value_; }
    [[nodiscard]] mpz_srcptr numerator() const { return mpq_numref(value_); }
    [[nodiscard]] mpz_srcptr denominator() const { return mpq_denref(value_); }

    /// The way back. Requires a positive denominator that shares no factor with the numerator.
    [[nodiscard]] static Rational from_reduced(mpz_srcptr numerator, mpz_srcptr denominator) {
        return Rational::from_reduced(numerator, denominator);
    }

private:
    mp_limb_t numerator_ = 0;
    mp_limb_t denominator_ = 1;
    __mpq_struct small_{};
    mpq_srcptr value_ = &small_;
};

} // namespace unitshop::detail
