#pragma once

#include <unitshop/real.hpp>

#include <compare>
#include <utility>

namespace unitshop::detail {

/// A sum that is changed and compared at every step, and seldom read. Its fractions are not reduced until then.
class RunningSum {
public:
    void operator+=(const Real& value) { add(value, 1); }
    void operator-=(const Real& value) { add(value, -1); }

    [[nodiscard]] Real total() const { return others_ + fractions_.total(); }

    friend std::strong_ordering operator<=>(const RunningSum& sum, const Real& value) {
        const bool are_rational = sum.others_.is_rational() && value.is_rational();
        return are_rational ? sum.fractions_.compare(value.rational_part() - sum.others_.rational_part())
                            : sum.total() <=> value;
    }

private:
    void add(const Real& value, int sign) {
        if (!value.is_rational()) {
            sign > 0 ? others_ += value : others_ -= value;
            return;
        }
        if (fractions_.has_outgrown(value.rational_part())) {
            fractions_.add(std::exchange(fractions_, {}).total(), 1);
        }
        fractions_.add(value.rational_part(), sign);
    }

    FractionSum fractions_;
    Real others_;
};

} // namespace unitshop::detail
