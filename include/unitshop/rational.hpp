#pragma once

#include <unitshop/enumeration.hpp>
#include <unitshop/error.hpp>
#include <unitshop/limits.hpp>

#include <gmpxx.h>

#include <atomic>
#include <compare>
#include <concepts>
#include <cstdint>
#include <iosfwd>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

/// @file
/// Exact fractions.

namespace unitshop {

namespace detail {

class GmpView;

/// A type of integers that do not all fit in std::int64_t.
template <class Number>
concept WideInteger = std::numeric_limits<Number>::is_integer && (std::numeric_limits<Number>::digits > 63);

} // namespace detail

/// An exact rational number of any size, always in lowest terms.
///
/// It is two machine integers while they suffice and a GMP rational otherwise. Every operation checks for overflow.
/// Copies are cheap at any size, and may be used in different threads.
/// Operators return values, never expression templates, so `auto` is safe. Division by zero throws InvalidInput.
class Rational {
public:
    constexpr Rational() noexcept = default;

    template <std::integral Integer>
        requires(sizeof(Integer) <= sizeof(std::int64_t) && !std::same_as<Integer, bool>)
    Rational(Integer value) {
        if (std::cmp_greater(value, lowest) && std::in_range<std::int64_t>(value)) {
            numerator_ = static_cast<std::int64_t>(value);
        } else {
            become_large(value < 1, value < 1 ? std::uint64_t{1} << 63U : static_cast<std::uint64_t>(value));
        }
    }
    Rational(std::int64_t numerator, std::int64_t denominator);
    /// The same for std::size_t and other integers that would wrap around in std::int64_t.
    template <std::convertible_to<std::int64_t> Above, std::convertible_to<std::int64_t> Below>
        requires((detail::WideInteger<Above> || detail::WideInteger<Below>) && !std::floating_point<Above> &&
                 !std::floating_point<Below>)
    Rational(Above numerator, Below denominator) : Rational(exactly(numerator) / exactly(denominator)) {}
    /// Rational(1.5, 2) is 3/4. It is deprecated because the double 0.1 is not 1/10, so Rational(0.1, 2) is not 1/20.
    template <std::convertible_to<std::int64_t> Above, std::convertible_to<std::int64_t> Below>
        requires(std::floating_point<Above> || std::floating_point<Below>)
    [[deprecated("give integers, or use Rational::parse or Rational::from_double")]]
    Rational(Above numerator, Below denominator)
        : Rational(exactly(numerator) / exactly(denominator)) {}
    explicit Rational(const mpz_class& value);
    /// `value` need not be canonical.
    explicit Rational(mpq_class value);

    /// Reads "3", "-3/2", "0.1", ".5" or "1e-3" from its digits. Throws InvalidInput for anything else, and for more
    /// characters than `max_digits` or an exponent beyond ±`max_exponent`.
    [[nodiscard]] static Rational parse(std::string_view text, int max_digits = limits::digits,
                                        int max_exponent = limits::exponent);
    /// The exact value of a finite double.
    [[nodiscard]] static Rational from_double(double value);

    Rational(const Rational& other) noexcept : denominator_(other.denominator_) {
        if (other.is_small()) {
            numerator_ = other.numerator_;
        } else {
            big_ = share(other.big_);
        }
    }
    Rational(Rational&& other) noexcept { take(other); }
    Rational& operator=(const Rational& other) {
        if (this != &other) {
            *this = Rational(other);
        }
        return *this;
    }
    Rational& operator=(Rational&& other) noexcept {
        if (this != &other) {
            release();
            take(other);
        }
        return *this;
    }
    ~Rational() { release(); }

    /// −1, 0 or 1.
    [[nodiscard]] int sign() const noexcept {
        return is_small() ? static_cast<int>(numerator_ > 0) - static_cast<int>(numerator_ < 0) : mpq_sgn(&big_->value);
    }
    /// Quicker than a comparison with 0.
    [[nodiscard]] bool is_zero() const noexcept { return is_word() && numerator_ == 0; }
    /// Whether the denominator is 1.
    [[nodiscard]] bool is_integer() const noexcept {
        return is_small() ? is_word() : mpz_cmp_ui(mpq_denref(&big_->value), 1) == 0;
    }
    /// With the sign, in lowest terms.
    [[nodiscard]] Rational numerator() const;
    /// Positive, in lowest terms.
    [[nodiscard]] Rational denominator() const;
    /// The greatest integer that is not above it.
    [[nodiscard]] Rational floor() const;
    /// The least integer that is not below it.
    [[nodiscard]] Rational ceil() const { return -(-*this).floor(); }

    /// The value, if it is an integer of magnitude below 2⁶³.
    [[nodiscard]] std::optional<std::int64_t> to_int64() const noexcept {
        return is_word() ? std::optional(numerator_) : std::nullopt;
    }
    /// The same value in GMP's type.
    [[nodiscard]] mpq_class to_mpq() const;
    /// An approximation, infinite or zero when out of range. For guidance and drawing only.
    [[nodiscard]] double to_double() const;
    /// "3" or "-3/2".
    [[nodiscard]] std::string to_string() const;

    friend Rational operator+(const Rational& a, const Rational& b) {
        std::int64_t result = 0;
        const bool fits = a.is_word() && b.is_word() && !__builtin_add_overflow(a.numerator_, b.numerator_, &result);
        return fits ? Rational(result) : add(a, b, 1);
    }
    friend Rational operator-(const Rational& a, const Rational& b) {
        std::int64_t result = 0;
        const bool fits = a.is_word() && b.is_word() && !__builtin_sub_overflow(a.numerator_, b.numerator_, &result);
        return fits ? Rational(result) : add(a, b, -1);
    }
    friend Rational operator*(const Rational& a, const Rational& b) {
        std::int64_t result = 0;
        const bool fits = a.is_word() && b.is_word() && !__builtin_mul_overflow(a.numerator_, b.numerator_, &result);
        return fits ? Rational(result) : multiply(a, b);
    }
    friend Rational operator/(const Rational& a, const Rational& b) { return divide(a, b); }
    friend Rational operator-(const Rational& a) { return Rational() - a; }
    Rational& operator+=(const Rational& other) { return *this = *this + other; }
    Rational& operator-=(const Rational& other) { return *this = *this - other; }
    Rational& operator*=(const Rational& other) { return *this = *this * other; }
    Rational& operator/=(const Rational& other) { return *this = *this / other; }

    /// Keeps pow(x, 0.5) from being taken for pow(x, 0). Throws InvalidInput unless the exponent is whole.
    template <std::same_as<Rational> Base, std::floating_point Exponent>
    [[deprecated("the exponent of a Rational is an integer")]] friend Rational pow(const Base& base,
                                                                                   Exponent exponent) {
        return base.whole_power(exactly(exponent));
    }

    friend bool operator==(const Rational& a, const Rational& b) {
        return a.denominator_ == b.denominator_ &&
               (a.is_small() ? a.numerator_ == b.numerator_ : are_equal(*a.big_, *b.big_));
    }
    friend std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
        return a.is_small() && a.denominator_ == b.denominator_ ? a.numerator_ <=> b.numerator_ : compare(a, b);
    }

private:
    friend class detail::GmpView;

    /// A value that needs GMP. It never changes, so copies share it. Its limbs follow it in the same allocation.
    struct Big {
        __mpq_struct value;
        std::atomic<std::size_t> owners;
    };

    static constexpr std::int64_t lowest = std::numeric_limits<std::int64_t>::min();

    [[nodiscard]] bool is_small() const noexcept { return denominator_ != 0; }
    [[nodiscard]] bool is_word() const noexcept { return denominator_ == 1; }
    void release() noexcept {
        if (!is_small()) {
            disown(big_);
        }
    }
    void take(Rational& other) noexcept {
        if (other.is_small()) {
            numerator_ = other.numerator_;
        } else {
            big_ = other.big_;
        }
        denominator_ = std::exchange(other.denominator_, 1);
        other.numerator_ = 0;
    }

    template <class Number> static Rational exactly(Number value) {
        if constexpr (std::floating_point<Number>) {
            const auto head = static_cast<double>(value); // A long double has more digits, which make a second double.
            return from_double(head) + from_double(static_cast<double>(value - static_cast<Number>(head)));
        } else if constexpr (detail::WideInteger<Number>) {
            constexpr std::int64_t base = std::int64_t{1} << 62;
            const Rational low = static_cast<std::int64_t>(value % base);
            return value / base == 0 ? low : (exactly(value / base) * base) + low;
        } else {
            return static_cast<std::int64_t>(value);
        }
    }

    [[nodiscard]] Rational whole_power(const Rational& exponent) const;
    void become_large(bool negative, std::uint64_t magnitude);
    static Big* share(Big* big) noexcept;
    static void disown(Big* big) noexcept;
    static bool are_equal(const Big& a, const Big& b) noexcept;
    static Rational from_reduced(std::int64_t numerator, std::int64_t denominator);
    static Rational from_reduced(mpz_srcptr numerator, mpz_srcptr denominator);
    static Rational apply(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& a, const Rational& b);
    static Rational add(const Rational& a, const Rational& b, int sign);
    static Rational multiply(const Rational& a, const Rational& b);
    static Rational divide(const Rational& a, const Rational& b);
    static std::strong_ordering compare(const Rational& a, const Rational& b);

    // A value is small exactly when both parts have a magnitude below 2⁶³. Otherwise denominator_ is 0.
    union {
        std::int64_t numerator_ = 0;
        Big* big_;
    };
    std::int64_t denominator_ = 1;
};

/// The magnitude.
[[nodiscard]] inline Rational abs(const Rational& value) {
    return value.sign() < 0 ? -value : value;
}
/// `base` to any integer power.
[[nodiscard]] Rational pow(const Rational& base, int exponent);
/// The largest rational of which both are integer multiples; zero only if both are zero.
[[nodiscard]] Rational gcd(const Rational& a, const Rational& b);

std::ostream& operator<<(std::ostream& out, const Rational& value);

} // namespace unitshop
