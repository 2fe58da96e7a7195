// Rational arithmetic beyond the inline cases. Each operation tries machine integers, with every step checked for
// overflow, and otherwise hands both operands to GMP.

#include "number/gmp_view.hpp"
#include "number/refuse.hpp"
#include "number/scratch.hpp"

#include <unitshop/watch.hpp>

#include <algorithm>
#include <cmath>
#include <new>
#include <numeric>
#include <ostream>

namespace unitshop {
namespace {

static_assert(sizeof(long) == sizeof(std::int64_t) && GMP_LIMB_BITS == 64, "unitshop needs an LP64 platform");
__extension__ using Wide = __int128;

using detail::GmpView;

/// Loops count their steps as if numbers were short, so each number of this size calls the thread's Watch itself.
constexpr std::size_t watched_bytes = 512;

bool is_below_2_to_63(mpz_srcptr value) {
    return mpz_size(value) <= 1 && mpz_getlimbn(value, 0) >> 63U == 0;
}

/// Makes `copy` a read-only `value` with its limbs at `limbs`, and returns their end.
mp_limb_t* copy_to(mp_limb_t* limbs, mpz_ptr copy, mpz_srcptr value) {
    const auto size = static_cast<mp_size_t>(mpz_size(value));
    mp_limb_t* const end = std::copy_n(mpz_limbs_read(value), size, limbs);
    mpz_roinit_n(copy, limbs, size * mpz_sgn(value));
    return end;
}

/// One division first, since the binary algorithm is slow when the sizes differ.
std::int64_t gcd_with_positive(std::int64_t any, std::int64_t positive) {
    return positive == 1 ? 1 : std::gcd(any % positive, positive);
}

bool is_whole(mpq_srcptr value) {
    return mpz_cmp_ui(mpq_denref(value), 1) == 0;
}

/// a + Sign·b, for a `result` that is neither. GMP's own sum takes two gcds, where often one or none will do.
template <int Sign> void signed_sum(mpq_ptr result, mpq_srcptr a, mpq_srcptr b) {
    mpz_ptr numerator = mpq_numref(result);
    mpz_ptr denominator = mpq_denref(result);
    if (mpz_cmp(mpq_denref(a), mpq_denref(b)) == 0) {
        (Sign > 0 ? mpz_add : mpz_sub)(numerator, mpq_numref(a), mpq_numref(b));
        if (is_whole(a)) {
            mpz_set_ui(denominator, 1);
            return;
        }
        // The denominator lends its memory to the quotient.
        mpz_tdiv_qr(denominator, numerator, numerator, mpq_denref(a));
        if (mpz_sgn(numerator) == 0) {
            mpz_set(numerator, denominator);
            mpz_set_ui(denominator, 1);
        } else {
            mpz_addmul(numerator, denominator, mpq_denref(a));
            mpz_set(denominator, mpq_denref(a));
            mpq_canonicalize(result);
        }
    } else if (is_whole(a) || is_whole(b)) {
        mpz_mul(numerator, mpq_numref(a), mpq_denref(b));
        (Sign > 0 ? mpz_addmul : mpz_submul)(numerator, mpq_numref(b), mpq_denref(a));
        mpz_set(denominator, mpq_denref(is_whole(a) ? b : a));
    } else {
        (Sign > 0 ? mpq_add : mpq_sub)(result, a, b);
    }
}

/// a·b, for a `result` that is neither, and an integer 0 < |b| < 2⁶³.
void product_with_word(mpq_ptr result, mpq_srcptr a, mpq_srcptr b) {
    const long factor = mpz_get_si(mpq_numref(b));
    const unsigned long shared = mpz_gcd_ui(nullptr, mpq_denref(a), static_cast<unsigned long>(std::abs(factor)));
    mpz_mul_si(mpq_numref(result), mpq_numref(a), factor / static_cast<long>(shared));
    if (shared == 1) {
        mpz_set(mpq_denref(result), mpq_denref(a));
    } else {
        mpz_divexact_ui(mpq_denref(result), mpq_denref(a), shared);
    }
}

void floor_of(mpq_ptr result, mpq_srcptr a, mpq_srcptr /*unused*/) {
    mpz_fdiv_q(mpq_numref(result), mpq_numref(a), mpq_denref(a));
    mpz_set_ui(mpq_denref(result), 1);
}

} // namespace

Rational::Rational(std::int64_t numerator, std::int64_t denominator)
    : Rational(Rational(numerator) / Rational(denominator)) {}

Rational::Rational(const mpz_class& value) : Rational(from_reduced(value.get_mpz_t(), GmpView(1).numerator())) {}

Rational::Rational(mpq_class value) {
    detail::refuse_unless(value.get_den() != 0, why::division_by_zero);
    value.canonicalize();
    *this = from_reduced(value.get_num_mpz_t(), value.get_den_mpz_t());
}

Rational Rational::from_double(double value) {
    detail::refuse_unless(std::isfinite(value), why::not_finite, value);
    return Rational(mpq_class(value));
}

void Rational::become_large(bool negative, std::uint64_t magnitude) {
    const mpz_class value(static_cast<unsigned long>(magnitude));
    *this = Rational(negative ? mpz_class(-value) : value);
}

Rational::Big* Rational::share(Big* big) noexcept {
    big->owners.fetch_add(1, std::memory_order_relaxed);
    return big;
}

// Where GCC 12 inlines it, it forgets that a small value never comes here, and warns of an overflow.
[[gnu::noinline]] void Rational::disown(Big* big) noexcept {
    if (big->owners.load(std::memory_order_acquire) == 1 || big->owners.fetch_sub(1, std::memory_order_acq_rel) == 1) {
        ::operator delete(big);
    }
}

bool Rational::are_equal(const Big& a, const Big& b) noexcept {
    return &a == &b || mpq_equal(&a.value, &b.value) != 0;
}

Rational Rational::from_reduced(std::int64_t numerator, std::int64_t denominator) {
    if (numerator == lowest) {
        return from_reduced(mpz_class(long{numerator}).get_mpz_t(), mpz_class(long{denominator}).get_mpz_t());
    }
    Rational result;
    result.numerator_ = numerator;
    result.denominator_ = denominator;
    return result;
}

Rational Rational::from_reduced(mpz_srcptr numerator, mpz_srcptr denominator) {
    if (is_below_2_to_63(numerator) && is_below_2_to_63(denominator)) {
        return from_reduced(mpz_get_si(numerator), mpz_get_si(denominator));
    }
    const std::size_t limb_bytes = (mpz_size(numerator) + mpz_size(denominator)) * sizeof(mp_limb_t);
    Big* const big = new (::operator new(sizeof(Big) + limb_bytes)) Big{.value = {}, .owners = 1};
    mp_limb_t* const rest = copy_to(reinterpret_cast<mp_limb_t*>(big + 1), mpq_numref(&big->value), numerator);
    copy_to(rest, mpq_denref(&big->value), denominator);
    Rational result;
    result.big_ = big;
    result.denominator_ = 0;
    if (limb_bytes >= watched_bytes) {
        Watch::look();
    }
    return result;
}

Rational Rational::apply(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& a, const Rational& b) {
    return detail::with_scratch<mpq_class>([&](mpq_class& result) {
        // GMP skips the gcds of a square only if it is given the same operand twice.
        const GmpView first(a);
        operation(result.get_mpq_t(), first.get(), a == b ? first.get() : GmpView(b).get());
        return from_reduced(result.get_num_mpz_t(), result.get_den_mpz_t());
    });
}

Rational Rational::add(const Rational& a, const Rational& b, int sign) {
    if (b.is_zero()) {
        return a;
    }
    if (a.is_zero() && sign > 0) {
        return b;
    }
    if (!a.is_small() && sign < 0 && a == b) {
        return {};
    }
    if (a.is_small() && b.is_small()) {
        // Only a factor that the denominators share can cancel.
        const std::int64_t shared = a.is_word() ? 1 : gcd_with_positive(a.denominator_, b.denominator_);
        const std::int64_t a_rest = a.denominator_ / shared;
        std::int64_t left = 0;
        std::int64_t right = 0;
        std::int64_t sum = 0;
        if (!__builtin_mul_overflow(a.numerator_, b.denominator_ / shared, &left) &&
            !__builtin_mul_overflow(sign * b.numerator_, a_rest, &right) &&
            !__builtin_add_overflow(left, right, &sum)) {
            const std::int64_t cancelled = gcd_with_positive(sum, shared);
            std::int64_t denominator = 0;
            if (!__builtin_mul_overflow(a_rest, b.denominator_ / cancelled, &denominator)) {
                return from_reduced(sum / cancelled, denominator);
            }
        }
    }
    return apply(sign > 0 ? signed_sum<1> : signed_sum<-1>, a, b);
}

Rational Rational::multiply(const Rational& a, const Rational& b) {
    if (a.is_zero() || b.is_zero()) {
        return {};
    }
    if (a == 1 || b == 1) {
        return b == 1 ? a : b;
    }
    if (a.is_small() && b.is_small()) {
        const std::int64_t first = gcd_with_positive(a.numerator_, b.denominator_);
        const std::int64_t second = gcd_with_positive(b.numerator_, a.denominator_);
        std::int64_t numerator = 0;
        std::int64_t denominator = 0;
        if (!__builtin_mul_overflow(a.numerator_ / first, b.numerator_ / second, &numerator) &&
            !__builtin_mul_overflow(a.denominator_ / second, b.denominator_ / first, &denominator)) {
            return from_reduced(numerator, denominator);
        }
    }
    if (a.is_word() || b.is_word()) {
        return b.is_word() ? apply(product_with_word, a, b) : apply(product_with_word, b, a);
    }
    return apply(mpq_mul, a, b);
}

Rational Rational::divide(const Rational& a, const Rational& b) {
    detail::refuse_unless(!b.is_zero(), why::division_by_zero);
    return b.is_small() ? multiply(a, from_reduced(b.sign() * b.denominator_, std::abs(b.numerator_)))
                        : apply(mpq_div, a, b);
}

std::strong_ordering Rational::compare(const Rational& a, const Rational& b) {
    if (a.is_small() && b.is_small()) {
        return Wide{a.numerator_} * b.denominator_ <=> Wide{b.numerator_} * a.denominator_;
    }
    if (a.sign() != b.sign()) {
        return a.sign() <=> b.sign();
    }
    const GmpView x(a);
    const GmpView y(b);
    const bool same_denominator = mpz_cmp(x.denominator(), y.denominator()) == 0;
    return (same_denominator ? mpz_cmp(x.numerator(), y.numerator()) : mpq_cmp(x.get(), y.get())) <=> 0;
}

Rational Rational::numerator() const {
    return is_small() ? Rational(numerator_) : from_reduced(mpq_numref(&big_->value), GmpView(1).numerator());
}

Rational Rational::denominator() const {
    return is_small() ? Rational(denominator_) : from_reduced(mpq_denref(&big_->value), GmpView(1).numerator());
}

Rational Rational::floor() const {
    if (is_integer()) {
        return *this;
    }
    if (is_small()) {
        return (numerator_ / denominator_) - (numerator_ < 0 ? 1 : 0);
    }
    return apply(floor_of, *this, {});
}

mpq_class Rational::to_mpq() const {
    return mpq_class(GmpView(*this).get());
}

double Rational::to_double() const {
    if (is_small()) {
        return static_cast<double>(numerator_) / static_cast<double>(denominator_);
    }
    // mpq_get_d may trap on overflow, so the parts are scaled first.
    long up = 0;
    long down = 0;
    const double numerator = mpz_get_d_2exp(&up, mpq_numref(&big_->value));
    const double denominator = mpz_get_d_2exp(&down, mpq_denref(&big_->value));
    return std::scalbln(numerator / denominator, up - down);
}

std::string Rational::to_string() const {
    if (!is_small()) {
        return to_mpq().get_str();
    }
    return is_word() ? std::to_string(numerator_) : std::to_string(numerator_) + '/' + std::to_string(denominator_);
}

Rational pow(const Rational& base, int exponent) {
    Rational result = 1;
    Rational power = exponent < 0 ? 1 / base : base;
    for (std::int64_t rest = std::abs(std::int64_t{exponent}); rest > 0; rest /= 2) {
        if (rest % 2 == 1) {
            result *= power;
        }
        if (rest > 1) {
            power *= power;
        }
    }
    return result;
}

Rational Rational::whole_power(const Rational& exponent) const {
    detail::refuse_unless(exponent.is_word() && std::in_range<int>(exponent.numerator_), why::power_not_whole,
                          exponent);
    return pow(*this, static_cast<int>(exponent.numerator_));
}

Rational gcd(const Rational& a, const Rational& b) {
    if (const auto x = a.to_int64(), y = b.to_int64(); x && y) {
        return std::gcd(*x, *y);
    }
    const mpq_class x = a.to_mpq();
    const mpq_class y = b.to_mpq();
    return Rational(mpq_class(mpz_class(::gcd(x.get_num(), y.get_num())), mpz_class(::lcm(x.get_den(), y.get_den()))));
}

std::ostream& operator<<(std::ostream& out, const Rational& value) {
    return out << value.to_string();
}

} // namespace unitshop
