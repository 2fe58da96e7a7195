// Reducing a quotient takes a gcd, which costs as much as twenty products. Whatever one numerator shares with the
// divisor, the product of a batch of them shares too. That common part is mostly short, so a batch needs one long gcd.

#include "solve/active_set/quadratic/quadratic.hpp"

#include <cassert>

namespace unitshop::detail::active_set {
namespace {

class Divider {
public:
    explicit Divider(const Rational& divisor) : divisor_(GmpView(divisor).numerator()), core_(divisor_) {}

    void divide(std::span<Rational> batch, Meter& meter) {
        std::vector<bool> is_apart; // By value: core_ divides it, so it stays out of the product.
        mpz_class common = 1;
        for (const Rational& value : meter.over(batch)) {
            const GmpView view(value);
            is_apart.push_back(mpz_divisible_p(view.numerator(), core_.get_mpz_t()) != 0);
            if (!is_apart.back()) {
                mpz_mul(above_.get_mpz_t(), common.get_mpz_t(), view.numerator());
                common = above_ % divisor_;
            }
        }
        common = ::gcd(common, divisor_);
        for (const int k : meter.over(0, static_cast<int>(batch.size()))) {
            batch[k] = batch[k].is_zero() ? 0 : quotient(GmpView(batch[k]), is_apart[k] ? divisor_ : common);
        }
    }

private:
    /// `common` is a divisor of ours that holds all that the numerator shares with it.
    Rational quotient(const GmpView& value, const mpz_class& common) {
        mpz_gcd(shared_.get_mpz_t(), value.numerator(), common.get_mpz_t());
        mpz_divexact(above_.get_mpz_t(), value.numerator(), shared_.get_mpz_t());
        mpz_divexact(below_.get_mpz_t(), divisor_.get_mpz_t(), shared_.get_mpz_t());
        mpz_mul(below_.get_mpz_t(), below_.get_mpz_t(), value.denominator());
        if (is_long(shared_)) {
            shared_ = ::gcd(shared_, core_);
            core_ = is_long(shared_) ? shared_ : core_;
        }
        return GmpView::from_reduced(above_.get_mpz_t(), below_.get_mpz_t());
    }

    [[nodiscard]] bool is_long(const mpz_class& factor) const {
        return 2 * mpz_size(factor.get_mpz_t()) > mpz_size(divisor_.get_mpz_t());
    }

    mpz_class divisor_;
    /// Most of the divisor. A numerator that shares it would spoil its batch, and has a quick gcd of its own.
    mpz_class core_;
    mpz_class shared_;
    mpz_class above_;
    mpz_class below_;
};

} // namespace

std::vector<Rational> divided(std::vector<Rational> values, const Rational& divisor, Meter& meter) {
    assert(divisor.is_integer() && divisor > 0);
    if (divisor.to_int64()) {
        std::ranges::for_each(meter.over(values), [&](Rational& value) { value /= divisor; });
        return values;
    }
    Divider divider(divisor);
    for (std::size_t first = 0; first < values.size(); first += tuning::gcd_batch) {
        const std::size_t count = std::min<std::size_t>(tuning::gcd_batch, values.size() - first);
        divider.divide(std::span(values).subspan(first, count), meter);
    }
    return values;
}

} // namespace unitshop::detail::active_set
