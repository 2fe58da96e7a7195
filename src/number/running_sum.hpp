#pragma once

// Sums that are changed and compared at every step, and seldom read. Their fractions are not reduced until then.

#include <unitshop/real.hpp>

namespace unitshop::detail {

class RunningRational : public FractionSum {
public:
    void operator+=(const Rational& value) { step(value, 1); }
    void operator-=(const Rational& value) { step(value, -1); }
    [[nodiscard]] std::strong_ordering operator<=>(const Rational& value) const { return compare(value); }

private:
    void step(const Rational& value, int sign) {
        if (has_outgrown(value)) {
            reduce();
        }
        add(value, sign);
    }
};

class RunningReal {
public:
    void operator+=(const Real& value) {
        value.is_rational() ? rationals_ += value.rational_part() : void(others_ += value);
    }
    void operator-=(const Real& value) {
        value.is_rational() ? rationals_ -= value.rational_part() : void(others_ -= value);
    }

    [[nodiscard]] Real total() const { return others_ + rationals_.total(); }
    [[nodiscard]] std::strong_ordering operator<=>(const Real& value) const {
        const bool are_rational = others_.is_rational() && value.is_rational();
        return are_rational ? rationals_ <=> value.rational_part() - others_.rational_part() : total() <=> value;
    }

private:
    RunningRational rationals_;
    Real others_;
};

} // namespace unitshop::detail
