#include "io/stream/output.hpp"

#include "message/text.hpp"

#include "number/gmp_view.hpp"
#include <unitshop/watch.hpp>

#include <unitshop/limits.hpp>

#include <algorithm>
#include <ostream>

namespace unitshop::detail {
namespace {

/// The length of the UTF-8 character that `text` starts with, or 0 if it is not valid (RFC 3629, section 4).
std::size_t character_length(std::string_view text) {
    const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U; };
    const unsigned lead = byte(0);
    if (lead < 0x80) {
        return 1;
    }
    const std::size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
    const unsigned start = (lead << 8U) | byte(1);
    bool valid = (start >= 0xC280 && start < 0xE000) || (start >= 0xE0A0 && start < 0xEDA0) ||
                 (start >= 0xEE80 && start < 0xF000) || (start >= 0xF090 && start < 0xF490);
    for (std::size_t i = 1; i < length; ++i) {
        valid = valid && (byte(i) & 0xC0U) == 0x80U;
    }
    return valid ? length : 0;
}

const std::string& set_to_digits(std::string& digits, mpz_srcptr value) {
    digits.resize(mpz_sizeinbase(value, 10) + 2);
    digits.resize(std::strlen(mpz_get_str(digits.data(), 10, value)));
    return digits;
}

/// `digits` times 10^`scale`, written with the exponent `exponent`.
std::string with_exponent(std::string digits, int scale, int exponent) {
    if (const int decimals = exponent - scale; decimals <= 0) {
        digits.append(-decimals, '0');
    } else {
        digits.insert(0, std::max<std::ptrdiff_t>(decimals - std::ssize(digits), 0), '0');
        digits.insert(digits.size() - decimals, 1, '.');
    }
    return exponent == 0 ? digits : fmt::format("{}e{}", digits, exponent);
}

} // namespace

// A file may hold 1e10000, whose plain digits would be past the limit when they are read back.
Output& Output::write_briefly(const Rational& value) {
    constexpr int most_decimals = limits::digits + limits::exponent;
    std::string best = value.to_string();
    const Rational scaled = best.size() > longest_number_ ? value * pow(Rational(10), most_decimals) * value.sign() : 0;
    if (!scaled.is_zero() && scaled.is_integer()) {
        std::string digits = scaled.to_string();
        const int length = static_cast<int>(digits.find_last_not_of('0')) + 1;
        const int scale = static_cast<int>(digits.size()) - length - most_decimals;
        digits.resize(length);
        for (const int wanted : {scale, scale + length, 0}) {
            const int exponent = std::clamp(wanted, -limits::exponent, limits::exponent);
            std::string other = (value.sign() < 0 ? "-" : "") + with_exponent(digits, scale, exponent);
            if (other.size() < best.size()) {
                best = std::move(other);
            }
        }
    }
    return *this << '"' << best << '"';
}

Output& Output::write_fraction(const Rational& value) {
    const GmpView view(value);
    *this << set_to_digits(digits_, view.numerator());
    if (value.is_integer()) {
        return *this;
    }
    if (mpz_size(view.denominator()) == 1) {
        return *this << '/' << mpz_getlimbn(view.denominator(), 0);
    }
    denominators_.resize(1021);
    auto& [known, digits] = denominators_[mpz_getlimbn(view.denominator(), 0) % denominators_.size()];
    if (mpz_cmp(known.get_mpz_t(), view.denominator()) != 0) {
        mpz_set(known.get_mpz_t(), view.denominator());
        set_to_digits(digits, view.denominator());
    }
    return *this << '/' << digits;
}

Output& Output::operator<<(JsonText string) {
    *this << '"';
    for (std::string_view rest = string.text; !rest.empty();) {
        const std::size_t length = character_length(rest);
        const auto byte = static_cast<unsigned char>(rest.front());
        const auto hazard = byte >= ' ' && byte < 0x7F ? std::nullopt : text::leading_hazard(rest);
        if (length == 0) {
            *this << "\\ufffd";
        } else if (hazard) {
            *this << fmt::format("\\u{:04x}", static_cast<unsigned>(hazard->code));
        } else {
            *this << (byte == '"' || byte == '\\' ? "\\" : "") << rest.substr(0, length);
        }
        rest.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return *this << '"';
}

void Output::flush() {
    send({buffer_.data(), std::exchange(used_, 0)});
}

void Output::send(std::string_view text) {
    Watch::look();
    if (!out_->write(text.data(), static_cast<std::streamsize>(text.size()))) {
        refuse("cannot write to the stream");
    }
}

} // namespace unitshop::detail
