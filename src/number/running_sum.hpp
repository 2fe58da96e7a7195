#pragma once

// Sums that are changed and compared at every step, and seldom read. Their fractions are not reduced until then.

#include <unitshop/real.hpp>

#include <compare>

namespace unitshop::detail {

class RunningRational {
public:
    void operator+=(const Rational& value) { add(value, 1); }
    void operator-=(const Rational& value) { add(value, -1); }

    [[nodiscard]] Rational total() const { return sum_.total(); }
    [[nodiscard]] std::strong_ordering operator<=>(const Rational& value) const { return sum_.compare(value); }

private:
    void add(const Rational& value, int sign) {
        if (sum_.has_outgrown(value)) {
            sum_.reduce();
        }
        sum_.add(value, sign);
    }

    FractionSum sum_;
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
