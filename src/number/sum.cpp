// Adding up many values without reducing, or merging, a long total at every step.

#include "number/gmp_view.hpp"
#include "number/scratch.hpp"

#include <unitshop/real.hpp>

#include <algorithm>
#include <utility>

namespace unitshop {
namespace detail {

using TwoIntegers = std::pair<mpz_class, mpz_class>;

void FractionSum::add(const Rational& value, int sign) {
    if (value.is_integer()) {
        integers_ = sign > 0 ? integers_ + value : integers_ - value;
        return;
    }
    const GmpView view(value);
    with_scratch<TwoIntegers>([&](TwoIntegers& scratch) {
        auto& [factor, rest] = scratch;
        mpz_tdiv_qr(factor.get_mpz_t(), rest.get_mpz_t(), denominator_.get_mpz_t(), view.denominator());
        if (rest != 0) {
            const mpz_class below(view.denominator());
            const mpz_class missing = below / ::gcd(rest, below);
            numerator_ *= missing;
            denominator_ *= missing;
            factor = denominator_ / below;
        }
        (sign > 0 ? mpz_addmul : mpz_submul)(numerator_.get_mpz_t(), factor.get_mpz_t(), view.numerator());
    });
}

bool FractionSum::has_outgrown(const Rational& next) const {
    const auto usual_limbs = [&] { return std::max(reduced_limbs_, mpz_size(GmpView(next).denominator())); };
    return !next.is_integer() && mpz_size(denominator_.get_mpz_t()) > (2 * usual_limbs()) + 32;
}

void FractionSum::reduce() {
    const mpz_class shared = ::gcd(numerator_, denominator_);
    numerator_ /= shared;
    denominator_ /= shared;
    reduced_limbs_ = mpz_size(denominator_.get_mpz_t());
}

Rational FractionSum::total() const {
    return numerator_ == 0 ? integers_ : integers_ + Rational(mpq_class(numerator_, denominator_));
}

std::strong_ordering FractionSum::compare(const Rational& other) const {
    if (numerator_ == 0) {
        return integers_ <=> other;
    }
    const Rational rest = other - integers_;
    const GmpView view(rest);
    return with_scratch<TwoIntegers>([&](TwoIntegers& scratch) {
        auto& [left, right] = scratch;
        // Mostly the other denominator divides ours, and one short product will do.
        if (!rest.is_integer()) {
            mpz_tdiv_qr(right.get_mpz_t(), left.get_mpz_t(), denominator_.get_mpz_t(), view.denominator());
            if (left == 0) {
                mpz_mul(right.get_mpz_t(), right.get_mpz_t(), view.numerator());
                return cmp(numerator_, right) <=> 0;
            }
        }
        mpz_mul(left.get_mpz_t(), numerator_.get_mpz_t(), view.denominator());
        mpz_mul(right.get_mpz_t(), denominator_.get_mpz_t(), view.numerator());
        return cmp(left, right) <=> 0;
    });
}

} // namespace detail

Sum& Sum::operator+=(Real value) {
    if (!value.is_rational()) {
        add_pairwise(std::move(value));
        return *this;
    }
    if (recent_.has_outgrown(value.rational_part())) {
        add_pairwise(std::exchange(recent_, {}).total());
    }
    recent_.add(value.rational_part(), 1);
    return *this;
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
    Real total = recent_.total();
    for (const Real& partial : partial_sums_) {
        total += partial;
    }
    return total;
}

} // namespace unitshop
