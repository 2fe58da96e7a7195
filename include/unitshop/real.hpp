#pragma once

#include <unitshop/rational.hpp>

#include <compare>
#include <concepts>
#include <iosfwd>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// @file
/// Exact sums of exponentials, which are the values of objectives.

namespace unitshop {

/// The side on which a decimal lies from the exact value.
enum class Rounding {
    down, ///< Not above it.
    up,   ///< Not below it.
};
/// "down" or "up".
[[nodiscard]] std::string_view to_string(Rounding rounding);

/// An exact real number r + Σ a·e^x with rational r, a and x: the value of any objective at rational times.
///
/// By the Lindemann–Weierstrass theorem two such sums are equal only if they agree term by term, so equality is
/// symbolic. Order is decided by MPFR enclosures, at a precision that rises until they exclude zero.
class Real {
public:
    /// coefficient·e^exponent.
    struct Term {
        Rational coefficient; ///< The factor a.
        Rational exponent;    ///< The power x.
        friend bool operator==(const Term&, const Term&) = default;
    };

    Real() = default;
    Real(Rational value) : constant_(std::move(value)) {}
    template <std::integral Integer> Real(Integer value) : constant_(value) {}
    /// The sum of `terms`, in any order. Throws InvalidInput for an exponent past limits::exponential_argument.
    explicit Real(std::vector<Term> terms);
    /// coefficient·e^exponent.
    [[nodiscard]] static Real exp(Rational exponent, Rational coefficient = 1);

    /// Whether it has no exponential term.
    [[nodiscard]] bool is_rational() const noexcept { return terms_.empty(); }
    /// The term r, which is the whole value when it is rational.
    [[nodiscard]] const Rational& rational_part() const noexcept { return constant_; }
    /// The other terms, by increasing exponent. No coefficient and no exponent is zero.
    [[nodiscard]] const std::vector<Term>& terms() const noexcept { return terms_; }

    /// −1, 0 or 1.
    [[nodiscard]] int sign() const { return is_rational() ? constant_.sign() : irrational_sign(); }
    /// A decimal of `digits` significant digits, such as "55.20" or "1.250e+400", on the stated side of the value.
    [[nodiscard]] std::string to_decimal(int digits, Rounding rounding) const;
    /// The exact fraction when the value is rational, and otherwise a decimal of 40 digits on the stated side.
    [[nodiscard]] std::string to_string(Rounding rounding = Rounding::up) const;
    /// An approximation, infinite or zero when out of range. For guidance and drawing only.
    [[nodiscard]] double to_double() const;

    /// Takes time linear in the number of terms; use Sum to add up many values.
    Real& operator+=(const Real& other) { return add(other, 1); }
    Real& operator-=(const Real& other) { return add(other, -1); }
    Real& operator*=(const Rational& factor);

    friend Real operator+(Real a, const Real& b) { return std::move(a += b); }
    friend Real operator-(Real a, const Real& b) { return std::move(a -= b); }
    friend Real operator*(Real a, const Rational& b) { return std::move(a *= b); }
    friend Real operator-(Real a) { return std::move(a *= -1); }
    friend bool operator==(const Real&, const Real&) = default;
    friend std::strong_ordering operator<=>(const Real& a, const Real& b) {
        return a.is_rational() && b.is_rational() ? a.constant_ <=> b.constant_ : (a - b).sign() <=> 0;
    }

private:
    [[nodiscard]] int irrational_sign() const;
    Real& add(const Real& other, int sign) {
        constant_ = sign > 0 ? constant_ + other.constant_ : constant_ - other.constant_;
        if (!other.is_rational()) {
            merge(other.terms_, sign);
        }
        return *this;
    }
    void merge(const std::vector<Term>& terms, int sign);

    Rational constant_;
    std::vector<Term> terms_;
};

namespace detail {

/// A sum of rationals over their common denominator. Where they share most of it, neither adding nor comparing needs a
/// long gcd.
class FractionSum {
public:
    /// Adds sign·value, for a sign of 1 or −1.
    void add(const Rational& value, int sign);
    /// Whether the denominator has grown far past that of the fraction `next`, and past what it was last reduced to.
    [[nodiscard]] bool has_outgrown(const Rational& next) const;
    void reduce();
    [[nodiscard]] Rational total() const;
    [[nodiscard]] std::strong_ordering compare(const Rational& other) const;

private:
    Rational integers_;
    mpz_class numerator_ = 0;
    mpz_class denominator_ = 1;
    std::size_t reduced_limbs_ = 0;
};

} // namespace detail

/// Adds up many values pairwise, so that a long denominator or list of terms is touched O(log n) times, not n times.
class Sum {
public:
    Sum& operator+=(Real value);
    /// The sum of what was added so far.
    [[nodiscard]] Real total() const;

private:
    void add_pairwise(Real value);

    detail::FractionSum recent_;
    std::vector<Real> partial_sums_;
    std::uint64_t count_ = 0;
};

std::ostream& operator<<(std::ostream& out, const Real& value);

} // namespace unitshop
