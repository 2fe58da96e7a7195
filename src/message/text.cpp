#include "message/text.hpp"

namespace unitshop::detail {

std::string quote(std::string_view text) {
    constexpr std::size_t longest = 60;
    std::string quoted = "\"";
    for (std::size_t i = 0; i < text.size(); ++i) {
        const auto byte = static_cast<unsigned char>(text[i]);
        const bool continues_character = (byte & 0xC0U) == 0x80U;
        if (i >= longest + 3 || (i >= longest && !continues_character)) {
            quoted += "...";
            break;
        }
        // U+0080 to U+009F are control characters too.
        const auto next = static_cast<unsigned char>(i + 1 < text.size() ? text[i + 1] : 0);
        if (byte == 0xC2 && next >= 0x80 && next < 0xA0) {
            quoted += fmt::format("\\u{:04x}", next);
            ++i;
        } else if (byte < 0x20 || byte == 0x7F) {
            quoted += fmt::format("\\x{:02x}", byte);
        } else {
            quoted += byte == '"' || byte == '\\' ? "\\" : "";
            quoted += text[i];
        }
    }
    return quoted + '"';
}

} // namespace unitshop::detail
