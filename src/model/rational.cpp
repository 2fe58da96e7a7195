// Rational arithmetic beyond the inline cases. Each operation tries machine integers, with every step checked for
// overflow, and otherwise hands both operands to GMP.

#include "model/text.hpp"

#include <unitshop/rational.hpp>

#include <cmath>
#include <memory>
#include <numeric>
#include <ostream>

namespace unitshop {
namespace {

static_assert(sizeof(long) == sizeof(std::int64_t) && GMP_LIMB_BITS == 64, "unitshop needs an LP64 platform");
__extension__ using Wide = __int128;

bool is_below_2_to_63(const mpz_class& value) {
    return mpz_size(value.get_mpz_t()) <= 1 && mpz_getlimbn(value.get_mpz_t(), 0) >> 63U == 0;
}

bool fits_words(const mpq_class& value) {
    return is_below_2_to_63(value.get_num()) && is_below_2_to_63(value.get_den());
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
    if (mpz_cmp(mpq_denref(a), mpq_denref(b)) == 0) {
        (Sign > 0 ? mpz_add : mpz_sub)(numerator, mpq_numref(a), mpq_numref(b));
        if (is_whole(a)) {
            return;
        }
        if (mpz_divisible_p(numerator, mpq_denref(a)) != 0) {
            mpz_divexact(numerator, numerator, mpq_denref(a));
        } else {
            mpz_set(mpq_denref(result), mpq_denref(a));
            mpq_canonicalize(result);
        }
    } else if (is_whole(a) || is_whole(b)) {
        mpz_mul(numerator, mpq_numref(a), mpq_denref(b));
        (Sign > 0 ? mpz_addmul : mpz_submul)(numerator, mpq_numref(b), mpq_denref(a));
        mpz_set(mpq_denref(result), mpq_denref(is_whole(a) ? b : a));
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

} // namespace

/// Any Rational as a GMP operand, without allocating.
class Rational::View {
public:
    explicit View(const Rational& value) {
        if (value.is_small()) {
            numerator_ = static_cast<mp_limb_t>(std::abs(value.numerator_));
            denominator_ = static_cast<mp_limb_t>(value.denominator_);
            mpz_roinit_n(mpq_numref(&small_), &numerator_, value.sign());
            mpz_roinit_n(mpq_denref(&small_), &denominator_, 1);
        } else {
            big_ = value.big_->get_mpq_t();
        }
    }
    [[nodiscard]] mpq_srcptr get() const { return big_ != nullptr ? big_ : &small_; }

private:
    mp_limb_t numerator_ = 0;
    mp_limb_t denominator_ = 1;
    __mpq_struct small_{};
    mpq_srcptr big_ = nullptr;
};

Rational::Rational(std::int64_t numerator, std::int64_t denominator)
    : Rational(Rational(numerator) / Rational(denominator)) {}

Rational::Rational(const mpz_class& value) : Rational(from_reduced(mpq_class(value))) {}

Rational::Rational(mpq_class value) {
    if (value.get_den() == 0) {
        detail::refuse("division by zero");
    }
    value.canonicalize();
    *this = from_reduced(std::move(value));
}

Rational Rational::from_double(double value) {
    if (!std::isfinite(value)) {
        detail::refuse("{} is not a finite number", value);
    }
    return from_reduced(mpq_class(value));
}

void Rational::become_large(bool negative, std::uint64_t magnitude) {
    const mpz_class value(magnitude);
    *this = Rational(negative ? mpz_class(-value) : value);
}

mpq_class* Rational::clone(const mpq_class& value) {
    return new mpq_class(value);
}

void Rational::destroy(mpq_class* value) noexcept {
    delete value;
}

Rational Rational::from_reduced(std::int64_t numerator, std::int64_t denominator) {
    if (numerator == lowest) {
        return from_reduced(mpq_class(mpz_class(numerator), mpz_class(denominator)));
    }
    Rational result;
    result.numerator_ = numerator;
    result.denominator_ = denominator;
    return result;
}

Rational Rational::from_reduced(mpq_class&& value) {
    Rational result;
    if (fits_words(value)) {
        result.numerator_ = value.get_num().get_si();
        result.denominator_ = value.get_den().get_si();
    } else {
        result.big_ = new mpq_class(std::move(value));
        result.denominator_ = 0;
    }
    return result;
}

Rational Rational::apply(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& a, const Rational& b) {
    auto value = std::make_unique<mpq_class>();
    // GMP skips the gcds of a square only if it is given the same operand twice.
    const View first(a);
    operation(value->get_mpq_t(), first.get(), a == b ? first.get() : View(b).get());
    if (fits_words(*value)) {
        return from_reduced(value->get_num().get_si(), value->get_den().get_si());
    }
    Rational result;
    result.big_ = value.release();
    result.denominator_ = 0;
    return result;
}

Rational Rational::add(const Rational& a, const Rational& b, int sign) {
    if (b.is_zero()) {
        return a;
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
    if (b.is_zero()) {
        detail::refuse("division by zero");
    }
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
    return a == b ? std::strong_ordering::equal : mpq_cmp(View(a).get(), View(b).get()) <=> 0;
}

Rational Rational::numerator() const {
    return is_small() ? Rational(numerator_) : Rational(big_->get_num());
}

Rational Rational::denominator() const {
    return is_small() ? Rational(denominator_) : Rational(big_->get_den());
}

Rational Rational::floor() const {
    if (is_integer()) {
        return *this;
    }
    if (is_small()) {
        return (numerator_ / denominator_) - (numerator_ < 0 ? 1 : 0);
    }
    mpz_class quotient;
    mpz_fdiv_q(quotient.get_mpz_t(), big_->get_num_mpz_t(), big_->get_den_mpz_t());
    return is_below_2_to_63(quotient) ? Rational(quotient.get_si()) : Rational(quotient);
}

mpq_class Rational::to_mpq() const {
    return mpq_class(View(*this).get());
}

double Rational::to_double() const {
    if (is_small()) {
        return static_cast<double>(numerator_) / static_cast<double>(denominator_);
    }
    // mpq_get_d may trap on overflow, so the parts are scaled first.
    long up = 0;
    long down = 0;
    const double numerator = mpz_get_d_2exp(&up, big_->get_num_mpz_t());
    const double denominator = mpz_get_d_2exp(&down, big_->get_den_mpz_t());
    return std::scalbln(numerator / denominator, up - down);
}

std::string Rational::to_string() const {
    if (!is_small()) {
        return big_->get_str();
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
