// Showing a user's text safely.

#include "message/text.hpp"

namespace unitshop::text {

std::string printable(std::string_view text) {
    std::string shown;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const auto byte = static_cast<unsigned char>(text[i]);
        const auto next = static_cast<unsigned char>(i + 1 < text.size() ? text[i + 1] : 0);
        if (byte == 0xC2 && next >= 0x80 && next < 0xA0) {
            shown += fmt::format("\\u{:04x}", next);
            ++i;
        } else if (byte < 0x20 || byte == 0x7F) {
            shown += fmt::format("\\x{:02x}", byte);
        } else {
            shown += text[i];
        }
    }
    return shown;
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
