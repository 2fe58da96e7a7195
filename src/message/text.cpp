// Showing a user's text safely.

#include "message/text.hpp"

#include <algorithm>
#include <array>

namespace unitshop::text {

std::optional<Hazard> leading_hazard(std::string_view text) {
    const auto byte = [&](std::size_t i) -> char32_t {
        return i < text.size() ? static_cast<unsigned char>(text[i]) : 0;
    };
    const auto continues = [&](std::size_t i) { return (byte(i) & 0xC0U) == 0x80U; };
    if (text.empty() || byte(0) < 0x80) {
        const bool is_control = !text.empty() && (byte(0) < 0x20 || byte(0) == 0x7F);
        return is_control ? std::optional(Hazard{.code = byte(0), .bytes = 1}) : std::nullopt;
    }
    Hazard found;
    if ((byte(0) == 0xC2 || byte(0) == 0xD8) && continues(1)) {
        found = {.code = ((byte(0) & 0x1FU) << 6U) | (byte(1) & 0x3FU), .bytes = 2};
    } else if (byte(0) == 0xE2 && continues(1) && continues(2)) {
        found = {.code = 0x2000U | ((byte(1) & 0x3FU) << 6U) | (byte(2) & 0x3FU), .bytes = 3};
    }
    // The C1 controls; the three direction marks; the separators, embeddings and overrides; and the isolates.
    constexpr auto ranges = std::to_array<std::pair<char32_t, char32_t>>(
        {{0x80, 0x9F}, {0x061C, 0x061C}, {0x200E, 0x200F}, {0x2028, 0x202E}, {0x2066, 0x2069}});
    const auto holds_it = [&](const auto& range) { return found.code >= range.first && found.code <= range.second; };
    return std::ranges::any_of(ranges, holds_it) ? std::optional(found) : std::nullopt;
}

std::string printable(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const std::optional<Hazard> hazard = leading_hazard(text);
        if (hazard) {
            const auto code = static_cast<unsigned>(hazard->code);
            shown += hazard->bytes == 1 ? fmt::format("\\x{:02x}", code) : fmt::format("\\u{:04x}", code);
        } else {
            shown += text.front();
        }
        text.remove_prefix(hazard ? hazard->bytes : 1);
    }
    return shown;
}

std::string label(std::string_view text) {
    std::string shown = printable(trimmed(text));
    const auto repeated = std::ranges::unique(shown, [](char a, char b) { return a == ' ' && b == ' '; });
    shown.erase(repeated.begin(), repeated.end());
    return shown;
}

std::optional<std::string> decimal(const Rational& value, std::size_t most_places) {
    Rational scaled = abs(value);
    std::size_t places = 0;
    for (; !scaled.is_integer(); ++places, scaled *= 10) {
        if (places == most_places) {
            return std::nullopt;
        }
    }
    std::string digits = scaled.to_string();
    if (places > 0) {
        digits.insert(0, places + 1 - std::min(places + 1, digits.size()), '0');
        digits.insert(digits.size() - places, ".");
    }
    return (value.sign() < 0 ? "-" : "") + digits;
}

std::string number(const Rational& value) {
    constexpr std::size_t most_places = 60;
    std::string fraction = value.to_string();
    const bool may_be_decimal = value.denominator() >= 1000 && fraction.size() <= 3 * most_places;
    std::optional<std::string> digits = may_be_decimal ? decimal(value, most_places) : std::nullopt;
    return digits && digits->size() <= fraction.size() + 2 ? std::move(*digits) : std::move(fraction);
}

std::string quote(std::string_view text) {
    constexpr std::size_t longest = 60;
    constexpr std::size_t longest_character = 4;
    std::size_t end = std::min(longest, text.size());
    const auto continues_character = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; };
    while (end < std::min(longest + longest_character - 1, text.size()) && continues_character(text[end])) {
        ++end;
    }
    std::string escaped;
    for (const char c : text.substr(0, end)) {
        escaped += c == '"' || c == '\\' ? "\\" : "";
        escaped += c;
    }
    return '"' + printable(escaped) + (end < text.size() ? "...\"" : "\"");
}

std::size_t combining_accents(std::string_view text) {
    std::size_t count = 0;
    for (std::size_t i = 0; i + 1 < text.size(); ++i) {
        count += text[i] == '\xCC' || (text[i] == '\xCD' && static_cast<unsigned char>(text[i + 1]) < 0xB0) ? 1 : 0;
    }
    return count;
}

std::size_t width(std::string_view text) {
    // fmt knows which characters are wide, but tells only through padding, and gives an accent a column of its own.
    const std::size_t padded = 2 * text.size();
    return text.empty() ? 0
                        : padded + text.size() - fmt::format("{:{}}", text, padded).size() - combining_accents(text);
}

} // namespace unitshop::text
