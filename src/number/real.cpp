// The symbolic side of Real: sums of exponentials are kept merged, so that equal values have equal terms.

#include "number/refuse.hpp"

#include <algorithm>
#include <ostream>

namespace unitshop {

Real::Real(std::vector<Term> terms) {
    Sum sum;
    for (Term& term : terms) {
        sum += exp(std::move(term.exponent), std::move(term.coefficient));
    }
    *this = sum.total();
}

Real Real::exp(Rational exponent, Rational coefficient) {
    detail::refuse_unless(abs(exponent) <= limits::exponential_argument, why::exp_too_large, exponent,
                          limits::exponential_argument);
    if (exponent.is_zero() || coefficient.is_zero()) {
        return coefficient;
    }
    Real result;
    result.terms_.push_back({.coefficient = std::move(coefficient), .exponent = std::move(exponent)});
    return result;
}

void Real::merge(const std::vector<Term>& terms, int sign) {
    std::vector<Term> merged;
    merged.reserve(terms_.size() + terms.size());
    auto mine = terms_.begin();
    for (const Term& theirs : terms) {
        for (; mine != terms_.end() && mine->exponent < theirs.exponent; ++mine) {
            merged.push_back(std::move(*mine));
        }
        Rational coefficient = theirs.coefficient * sign;
        if (mine != terms_.end() && mine->exponent == theirs.exponent) {
            coefficient += (mine++)->coefficient;
        }
        if (!coefficient.is_zero()) {
            merged.push_back({.coefficient = std::move(coefficient), .exponent = theirs.exponent});
        }
    }
    std::move(mine, terms_.end(), std::back_inserter(merged));
    terms_ = std::move(merged);
}

Real& Real::operator*=(const Rational& factor) {
    if (factor.is_zero()) {
        return *this = Real();
    }
    // `factor` may be one of this number's own parts.
    const Rational scale = factor; // NOLINT(performance-unnecessary-copy-initialization)
    for (Term& term : terms_) {
        term.coefficient *= scale;
    }
    constant_ *= scale;
    return *this;
}

std::string Real::to_string(Rounding rounding) const {
    return is_rational() ? constant_.to_string() : to_decimal(40, rounding);
}

std::ostream& operator<<(std::ostream& out, const Real& value) {
    return out << value.to_string();
}

} // namespace unitshop
