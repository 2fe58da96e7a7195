// The symbolic side of Real: sums of exponentials are kept merged, so that equal values have equal terms.

#include "model/text.hpp"

#include <unitshop/limits.hpp>
#include <unitshop/real.hpp>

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
    if (abs(exponent) > limits::exponential_argument) {
        detail::refuse("e^x is needed for x = {}, and the limit for |x| is {}",
                       Real(exponent).to_decimal(9, Rounding::up), limits::exponential_argument);
    }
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

Sum& Sum::operator+=(Real value) {
    if (!value.is_rational()) {
        add_pairwise(std::move(value));
    } else if (value.rational_part().is_integer()) {
        integers_ += value.rational_part();
    } else {
        add_fraction(value.rational_part().to_mpq());
    }
    return *this;
}

void Sum::add_fraction(const mpq_class& value) {
    const mpz_class& below = value.get_den();
    if (mpz_size(denominator_.get_mpz_t()) > (2 * mpz_size(below.get_mpz_t())) + 32) {
        add_pairwise(Rational(mpq_class(std::exchange(numerator_, 0), std::exchange(denominator_, 1))));
    }
    mpz_class factor;
    mpz_class rest;
    mpz_tdiv_qr(factor.get_mpz_t(), rest.get_mpz_t(), denominator_.get_mpz_t(), below.get_mpz_t());
    if (rest != 0) {
        const mpz_class missing = below / ::gcd(rest, below);
        numerator_ *= missing;
        denominator_ *= missing;
        factor = denominator_ / below;
    }
    mpz_addmul(numerator_.get_mpz_t(), factor.get_mpz_t(), value.get_num_mpz_t());
}

void Sum::add_pairwise(Real value) {
    // Like counting in binary: each carry merges two sums of equally many values.
    for (std::uint64_t carries = count_++; carries % 2 == 1; carries /= 2) {
        value += partial_sums_.back();
        partial_sums_.pop_back();
    }
    partial_sums_.push_back(std::move(value));
}

Real Sum::total() const {
    Real total = integers_ + Rational(mpq_class(numerator_, denominator_));
    for (const Real& partial : partial_sums_) {
        total += partial;
    }
    return total;
}

std::ostream& operator<<(std::ostream& out, const Real& value) {
    return out << value.to_string();
}

} // namespace unitshop
