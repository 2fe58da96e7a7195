#include "gantt/text.hpp"

#include <unitshop/text.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace unitshop::detail::gantt {
namespace {

constexpr char32_t replacement = U'\uFFFD';
constexpr char32_t ellipsis = U'…';
/// The first code point that takes 2, 3 and 4 bytes.
constexpr std::array<char32_t, 3> least_of_length{0x80, 0x800, 0x10000};

bool is_printable(char32_t c) {
    return (c >= 0x20 && c < 0x7F) || (c >= 0xA0 && c < 0xD800) || (c >= 0xE000 && c < 0xFFFE) ||
           (c >= 0x10000 && c <= 0x10FFFF);
}

/// Removes and returns the first character.
char32_t take_character(std::string_view& bytes) {
    const auto lead = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    const int length = std::countl_one(lead);
    if (length == 0) {
        return lead == '\t' || lead == '\n' || lead == '\r' ? U' ' : char32_t{lead};
    }
    if (length == 1 || length > 4) {
        return replacement;
    }
    char32_t character = lead & (0x7FU >> length);
    for (int k = 1; k < length; ++k, bytes.remove_prefix(1)) {
        if (bytes.empty() || (static_cast<unsigned char>(bytes.front()) & 0xC0U) != 0x80U) {
            return replacement;
        }
        character = (character << 6U) | (static_cast<unsigned char>(bytes.front()) & 0x3FU);
    }
    return character < least_of_length[length - 2] ? replacement : character;
}

void append_utf8(std::string& out, char32_t character) {
    const auto more = std::ranges::upper_bound(least_of_length, character) - least_of_length.begin();
    out += static_cast<char>((more == 0 ? 0U : 0xFF80U >> more) | (character >> (6 * more)));
    for (auto k = more; k-- > 0;) {
        out += static_cast<char>(0x80U | ((character >> (6 * k)) & 0x3FU));
    }
}

double width_of(char32_t c) {
    const auto among = [&](std::u32string_view set) { return set.find(c) != std::u32string_view::npos; };
    if (c >= 0x1100 || among(U"mwMW@%")) {
        return font_size;
    }
    if (among(U"fijlrtI .,:;'!()/-")) {
        return 0.36 * font_size;
    }
    return (c >= U'A' && c <= U'Z' ? 0.72 : 0.62) * font_size;
}

} // namespace

Text::Text(std::string_view bytes, std::size_t longest) {
    while (!bytes.empty() && characters_.size() < longest) {
        const std::optional<text::Hazard> hazard = text::leading_hazard(bytes);
        if (hazard && std::u32string_view(U"\t\n\r").find(hazard->code) == std::u32string_view::npos) {
            const std::string escaped = text::printable(bytes.substr(0, hazard->bytes));
            characters_.append(escaped.begin(), escaped.end());
            bytes.remove_prefix(hazard->bytes);
            continue;
        }
        const char32_t character = take_character(bytes);
        characters_ += is_printable(character) ? character : replacement;
    }
    if (!bytes.empty()) {
        characters_ += ellipsis;
    }
}

double Text::width() const {
    return std::accumulate(characters_.begin(), characters_.end(), 0.0,
                           [](double sum, char32_t c) { return sum + width_of(c); });
}

std::size_t Text::fitting(double room) const {
    const auto first_out = std::ranges::find_if(characters_, [&](char32_t c) { return (room -= width_of(c)) < 0; });
    return first_out - characters_.begin();
}

Text Text::cut_to(double room) const {
    return width() <= room ? *this : Text(characters_.substr(0, fitting(room - width_of(ellipsis))) + ellipsis);
}

/// The last characters that fit. They begin with a whole word, if that leaves most of them.
std::u32string Text::end_fitting(double room) const {
    const Text backwards(std::u32string(characters_.rbegin(), characters_.rend()));
    const std::size_t length = backwards.fitting(room);
    const std::size_t space = backwards.characters_.rfind(U' ', length);
    return characters_.substr(characters_.size() -
                              (space != std::u32string::npos && 2 * space > length ? space : length));
}

Text Text::abridged_to(double room) const {
    if (width() <= room) {
        return *this;
    }
    const Text end(ellipsis + end_fitting(room / 3));
    return Text(characters_.substr(0, fitting(room - end.width())) + end.characters_);
}

std::vector<Text> Text::wrapped_to(double room) const {
    std::vector<Text> lines;
    for (Text rest = *this; !rest.characters_.empty();) {
        std::size_t length = std::max<std::size_t>(rest.fitting(room), 1);
        if (const auto space = rest.characters_.rfind(U' ', length);
            length < rest.characters_.size() && space != std::u32string::npos) {
            length = space + 1;
        }
        lines.push_back(Text(rest.characters_.substr(0, length)));
        rest.characters_.erase(0, length);
    }
    return lines;
}

std::vector<Text> Text::in_two_lines(double room) const {
    std::vector<Text> lines = wrapped_to(room);
    if (lines.size() > 2) {
        lines = {lines.front(), Text(ellipsis + end_fitting(room - width_of(ellipsis)))};
    }
    return lines;
}

bool Text::fits_two_lines(double room) const {
    const std::vector<Text> lines = wrapped_to(room);
    return lines.size() <= 1 || (lines.size() == 2 && lines.front().characters_.ends_with(U' '));
}

std::string Text::xml() const {
    std::string out;
    for (const char32_t character : characters_) {
        switch (character) {
        case U'&': out += "&amp;"; break;
        case U'<': out += "&lt;"; break;
        case U'>': out += "&gt;"; break;
        case U'"': out += "&quot;"; break;
        default: append_utf8(out, character);
        }
    }
    return out;
}

std::string brief(const Rational& value) {
    constexpr std::size_t longest = 9;
    std::string exact = value.to_string();
    // A whole time far from 0 is exact for longer, so that neighbouring ticks of an axis differ.
    constexpr std::size_t longest_whole = 15;
    return exact.size() <= (value.is_integer() ? longest_whole : longest)
               ? std::move(exact)
               : "≈" + Real(value).to_decimal(6, Rounding::down);
}

std::string brief(const UserClock& clock, const Rational& time) {
    const Rational seconds = time * clock.unit * 60;
    const std::string shown = clock.start ? clock.show(seconds.floor() / 60 / clock.unit) : "";
    if (shown.find(':') == std::string::npos) {
        return brief(time * clock.unit);
    }
    return seconds.is_integer() ? shown : "≈" + shown;
}

std::string brief_cost(const Real& cost, Rounding rounding) {
    constexpr std::size_t longest = 24;
    std::string exact = cost.to_string(rounding);
    return cost.is_rational() && exact.size() <= longest ? std::move(exact) : "≈" + cost.to_decimal(12, rounding);
}

} // namespace unitshop::detail::gantt
