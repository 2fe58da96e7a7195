#pragma once

#include "number/gmp_view.hpp"

#include <mpfr.h>

namespace unitshop::detail {

class Float {
public:
    explicit Float(mpfr_prec_t precision) { mpfr_init2(&value_, precision); }
    Float(const Float&) = delete;
    Float& operator=(const Float&) = delete;
    ~Float() { mpfr_clear(&value_); }
    [[nodiscard]] mpfr_ptr get() { return &value_; }

private:
    __mpfr_struct value_{};
};

/// An interval that holds a number. Every operation rounds outward.
struct Enclosure {
    explicit Enclosure(mpfr_prec_t precision) : low(precision), high(precision) {}

    [[nodiscard]] mpfr_prec_t precision() { return mpfr_get_prec(low.get()); }

    void set_to_exp(const Rational& exponent) {
        // Exponents are below 2²⁵, so rounding one costs the power less than half a unit in its last place.
        Float below(precision() + 32);
        mpfr_set_q(below.get(), GmpView(exponent).get(), MPFR_RNDD);
        mpfr_exp(low.get(), below.get(), MPFR_RNDD);
        mpfr_set(high.get(), low.get(), MPFR_RNDU);
        mpfr_nextabove(high.get());
        mpfr_nextabove(high.get());
    }
    void add(const Rational& value) {
        const GmpView view(value);
        for (const auto& [end, side] : {std::pair(low.get(), MPFR_RNDD), std::pair(high.get(), MPFR_RNDU)}) {
            value.is_integer() ? mpfr_add_z(end, end, view.numerator(), side) : mpfr_add_q(end, end, view.get(), side);
        }
    }
    void multiply(Enclosure& positive) {
        mpfr_mul(low.get(), low.get(), (mpfr_sgn(low.get()) > 0 ? positive.low : positive.high).get(), MPFR_RNDD);
        mpfr_mul(high.get(), high.get(), (mpfr_sgn(high.get()) > 0 ? positive.high : positive.low).get(), MPFR_RNDU);
    }

    Float low;
    Float high;
};

} // namespace unitshop::detail
