// Reducing a quotient takes a gcd, which costs as much as twenty products. Whatever one numerator shares with the
// divisor, the product of a batch of them shares too. That common part is mostly short, so a batch needs one long gcd.

#include "solve/quotients.hpp"

#include "model/gmp_view.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

constexpr std::size_t batch_size = 64;

void divide_batch(std::span<Rational> batch, mpz_srcptr divisor) {
    mpz_class common = 1;
    mpz_class product;
    for (const Rational& value : batch) {
        if (!value.is_zero()) {
            mpz_mul(product.get_mpz_t(), common.get_mpz_t(), GmpView(value).numerator());
            mpz_tdiv_r(common.get_mpz_t(), product.get_mpz_t(), divisor);
        }
    }
    mpz_gcd(common.get_mpz_t(), common.get_mpz_t(), divisor);

    mpz_class shared;
    mpz_class above;
    mpz_class below;
    for (Rational& value : batch) {
        if (!value.is_zero()) {
            const GmpView view(value);
            mpz_gcd(shared.get_mpz_t(), view.numerator(), common.get_mpz_t());
            mpz_divexact(above.get_mpz_t(), view.numerator(), shared.get_mpz_t());
            mpz_divexact(below.get_mpz_t(), divisor, shared.get_mpz_t());
            value = GmpView::from_reduced(above.get_mpz_t(), below.get_mpz_t());
        }
    }
}

} // namespace

void divide_all(std::span<Rational> values, const Rational& divisor) {
    const bool is_long_integer = divisor.is_integer() && !divisor.to_int64();
    for (std::size_t first = 0; first < values.size(); first += batch_size) {
        const std::span<Rational> batch = values.subspan(first, std::min(batch_size, values.size() - first));
        if (is_long_integer && std::ranges::all_of(batch, &Rational::is_integer)) {
            divide_batch(batch, GmpView(divisor).numerator());
        } else {
            std::ranges::for_each(batch, [&](Rational& value) { value /= divisor; });
        }
    }
}

} // namespace unitshop::detail
