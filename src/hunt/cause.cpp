#include "hunt/cause.hpp"

#include "external/read/lines.hpp"

#include <algorithm>
#include <initializer_list>

namespace unitshop::detail::inline external {
namespace {

bool mentions(std::string_view line, std::initializer_list<std::string_view> words) {
    const std::string plain = text::lowercase(line);
    return std::ranges::any_of(words, [&](std::string_view word) { return contains(plain, word); });
}

/// The length of the number, or the list of numbers, with which `text` starts.
std::size_t length_of_numbers(std::string_view text) {
    if (text.starts_with("0x")) {
        return std::min(text.find_first_not_of("0123456789abcdefABCDEF", 2), text.size());
    }
    const std::string_view run = text.substr(0, text.find_first_not_of("0123456789.,/e+- "));
    return run.find_last_of("0123456789") + 1;
}

} // namespace

bool speaks_of_an_error(std::string_view line) {
    return mentions(line, {"error", "exception", "assert", "panic", "fatal"});
}

std::string_view telling_line(std::string_view log) {
    std::string_view error;
    std::string_view status;
    std::string_view last;
    for (Lines lines(log, ""); lines.next();) {
        last = lines.text();
        if (speaks_of_an_error(last)) {
            error = last;
        } else if (status.empty() && mentions(last, {"status", "fail", "cannot"})) {
            status = last;
        }
    }
    if (!error.empty()) {
        return error;
    }
    return status.empty() ? last : status;
}

std::string without_numbers(std::string_view text) {
    std::string masked;
    for (std::size_t digit = text.find_first_of("0123456789"); digit != std::string_view::npos;
         digit = text.find_first_of("0123456789")) {
        const bool has_sign = digit > 0 && text[digit - 1] == '-';
        masked.append(text.substr(0, digit - (has_sign ? 1 : 0))).append("N");
        text.remove_prefix(digit + length_of_numbers(text.substr(digit)));
    }
    return masked.append(text);
}

std::string cause_of_false_proof(std::string_view message) {
    std::string rest;
    for (std::size_t open = message.find(" \""); open != std::string_view::npos; open = message.find(" \"")) {
        rest.append(message.substr(0, open));
        message.remove_prefix(std::min(message.find('"', open + 2), message.size() - 1) + 1);
    }
    return "false proof: " + without_numbers(rest.append(message));
}

} // namespace unitshop::detail::inline external
