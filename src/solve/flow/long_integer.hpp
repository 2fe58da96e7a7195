#pragma once

#include <gmpxx.h>

#include <array>
#include <cassert>
#include <compare>
#include <cstdint>

namespace unitshop::detail::flow {

__extension__ using Wide = __int128;

/// A signed integer of 256 bits. The flow mostly adds and compares, and without GMP's calls and its memory on the heap
/// that is much faster. As with machine integers, the caller keeps the results in range.
class Long {
public:
    constexpr Long() = default;
    constexpr Long(std::int64_t value) : high_(value < 0 ? -1 : 0), low_(value) {}
    /// Requires 0 ≤ `value` < 2²⁵⁵.
    explicit Long(const mpz_class& value) {
        assert(value >= 0 && mpz_sizeinbase(value.get_mpz_t(), 2) < 256);
        const auto limb = [&](int index) { return mpz_getlimbn(value.get_mpz_t(), index); };
        *this = from_limbs({limb(0), limb(1), limb(2), limb(3)});
    }

    /// Requires a value that is not negative.
    [[nodiscard]] mpz_class to_big() const {
        assert(high_ >= 0);
        const Limbs parts = limbs();
        __mpz_struct view{};
        return mpz_class(mpz_roinit_n(&view, parts.data(), std::ssize(parts)));
    }
    explicit operator double() const { return (static_cast<double>(high_) * 0x1p128) + static_cast<double>(low_); }

    friend constexpr bool operator==(const Long&, const Long&) = default;
    friend constexpr std::strong_ordering operator<=>(const Long&, const Long&) = default;

    friend constexpr Long operator+(const Long& a, const Long& b) {
        const Half low = a.low_ + b.low_;
        return {a.high_ + b.high_ + static_cast<int>(low < a.low_), low};
    }
    friend constexpr Long operator-(const Long& a, const Long& b) {
        return {a.high_ - b.high_ - static_cast<int>(a.low_ < b.low_), a.low_ - b.low_};
    }
    friend constexpr Long operator-(const Long& a) { return Long() - a; }
    friend Long operator*(const Long& a, const Long& b) {
        std::array<mp_limb_t, 8> product{};
        mpn_mul_n(product.data(), a.limbs().data(), b.limbs().data(), 4);
        return from_limbs({product[0], product[1], product[2], product[3]});
    }
    /// Requires a ≥ 0 and b > 0.
    friend Long operator/(const Long& a, const Long& b) { return Long(a.to_big() / b.to_big()); }
    friend constexpr Long operator&(const Long& a, const Long& b) { return {a.high_ & b.high_, a.low_ & b.low_}; }
    /// Requires 0 ≤ `bits` < 256, as does <<.
    friend constexpr Long operator>>(const Long& a, long bits) {
        if (bits >= 128) {
            return {a.high_ >> 127, static_cast<Half>(a.high_ >> (bits - 128))};
        }
        return {a.high_ >> bits, (a.low_ >> bits) | (static_cast<Half>(a.high_) << 1 << (127 - bits))};
    }
    friend constexpr Long operator<<(const Long& a, long bits) {
        if (bits >= 128) {
            return {static_cast<Wide>(a.low_ << (bits - 128)), 0};
        }
        return {(a.high_ << bits) | static_cast<Wide>(a.low_ >> 1 >> (127 - bits)), a.low_ << bits};
    }
    constexpr Long& operator+=(const Long& other) { return *this = *this + other; }
    constexpr Long& operator-=(const Long& other) { return *this = *this - other; }
    Long& operator*=(const Long& other) { return *this = *this * other; }

private:
    __extension__ using Half = unsigned __int128;
    using Limbs = std::array<mp_limb_t, 4>;

    constexpr Long(Wide high, Half low) : high_(high), low_(low) {}

    [[nodiscard]] static Long from_limbs(const Limbs& parts) {
        return {static_cast<Wide>((Half{parts[3]} << 64) | parts[2]), (Half{parts[1]} << 64) | parts[0]};
    }
    [[nodiscard]] Limbs limbs() const {
        return {static_cast<mp_limb_t>(low_), static_cast<mp_limb_t>(low_ >> 64), static_cast<mp_limb_t>(high_),
                static_cast<mp_limb_t>(high_ >> 64)};
    }

    Wide high_ = 0; // First, so that the default comparison is the numerical one.
    Half low_ = 0;
};

} // namespace unitshop::detail::flow
