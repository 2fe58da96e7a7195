#include "io/json/reader.hpp"

#include "io/formats.hpp"
#include "message/text.hpp"

#include <algorithm>
#include <charconv>
#include <functional>

namespace unitshop::detail {
namespace {

constexpr std::size_t longest_token = limits::result_digits;

bool is_word_byte(char c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '-' || c == '+' ||
           c == '.' || c == '/' || c == '_';
}

void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const int following = 1 + (code >= 0x800 ? 1 : 0) + (code >= 0x10000 ? 1 : 0);
    text += static_cast<char>((0xFF80U >> following) | (code >> (6 * following)));
    for (int k = following - 1; k >= 0; --k) {
        text += static_cast<char>(0x80U | ((code >> (6 * k)) & 0x3FU));
    }
}

/// Rational::parse takes more than JSON allows without quotes: fractions, "+1", ".5", "5." and "05".
bool needs_quotes(std::string_view number) {
    number.remove_prefix(number.starts_with('-') ? 1 : 0);
    const auto is_digit = [&](std::size_t i) { return i < number.size() && number[i] >= '0' && number[i] <= '9'; };
    std::size_t whole = 0;
    while (is_digit(whole)) {
        ++whole;
    }
    const char next = whole < number.size() ? number[whole] : ' ';
    return whole == 0 || (whole > 1 && number[0] == '0') || next == '/' || (next == '.' && !is_digit(whole + 1));
}

} // namespace

std::string JsonReader::where() const {
    std::string path;
    for (const Step& step : path_) {
        path += path.empty() ? "" : ", ";
        path += step.item == 0 ? std::string(step.key) : fmt::format("item {}", step.item);
    }
    return fmt::format("{}:{}:{}{}{}", input_->name(), place_.line, place_.column, path.empty() ? "" : ": ", path);
}

void JsonReader::fail(std::string_view cause) const {
    refuse("{}: {}", where(), cause);
}

void JsonReader::fail_expected(std::string_view expected) {
    const int next = mark();
    const std::string_view ahead = input_->ahead();
    if (std::ranges::count(ahead.substr(0, ahead.find_first_not_of("[ \t\r\n")), '[') > limits::nesting) {
        fail(fmt::format("brackets are nested past the limit of {}", limits::nesting));
    }
    std::string found;
    switch (next) {
    case Input::end: found = "the end of the file"; break;
    case '{': found = "an object"; break;
    case '[': found = "a list"; break;
    case '"': found = "the string " + text::quote(string()); break;
    default: found = text::quote(ahead.substr(0, ahead.find_first_of(" \t\r\n,:]}", 1)));
    }
    if (ahead.starts_with("//") || ahead.starts_with("/*")) {
        found = "a comment, which JSON does not allow";
    }
    fail(fmt::format("expected {}, but found {}", expected, found));
}

void JsonReader::fail_too_many(std::int64_t most) {
    mark();
    fail(fmt::format("the list is longer than the limit of {} items", most));
}

int JsonReader::skip_space() {
    for (std::size_t skipped = 0; skipped <= longest_token; ++skipped) {
        const int next = input_->peek();
        if (next != ' ' && next != '\n' && next != '\r' && next != '\t') {
            return next;
        }
        input_->consume();
        if (next == '\n' || (next == '\r' && input_->peek() != '\n')) {
            ++line_;
            line_start_ = input_->offset();
        }
    }
    fail(fmt::format("white space goes on past the limit of {} characters", longest_token));
}

/// Like peek, and makes the next value the one that messages point at.
int JsonReader::mark() {
    const int next = peek();
    place_ = {.line = line_, .column = input_->offset() - line_start_ + 1};
    return next;
}

JsonReader::Place JsonReader::open(char bracket, std::string_view expected) {
    if (mark() != bracket) {
        fail_expected(expected);
    }
    input_->consume();
    return place_;
}

bool JsonReader::separator(char bracket) {
    if (close(bracket)) {
        return false;
    }
    if (!input_->take(',')) {
        fail_expected(fmt::format("a comma or {}", bracket));
    }
    return true;
}

std::string_view JsonReader::key(Keys keys, std::uint32_t& seen) {
    if (peek() != '"') {
        fail_expected("a key in double quotes");
    }
    const std::string_view name = string();
    const auto* const found = std::ranges::find(keys, name);
    if (found == keys.end()) {
        fail(text::unknown_word("key", name, keys));
    }
    const std::uint32_t bit = 1U << (found - keys.begin());
    if ((seen & bit) != 0) {
        fail(fmt::format("duplicate key {}", text::quote(name)));
    }
    seen |= bit;
    if (!close(':')) {
        fail_expected("a colon");
    }
    return *found;
}

std::string JsonReader::any_key() {
    if (peek() != '"') {
        fail_expected("a key in double quotes");
    }
    std::string name(string());
    if (!close(':')) {
        fail_expected("a colon");
    }
    return name;
}

void JsonReader::require(Keys keys, std::size_t required, std::uint32_t seen) const {
    for (std::size_t k = 0; k < required; ++k) {
        if ((seen & (1U << k)) == 0) {
            fail(fmt::format("\"{}\" is missing", std::data(keys)[k]));
        }
    }
}

std::string_view JsonReader::string() {
    if (mark() != '"') {
        fail_expected("a string");
    }
    input_->consume();
    token_.clear();
    const auto is_plain = [this](char c) {
        const auto byte = static_cast<unsigned char>(c);
        line_start_ += (byte & 0xC0U) == 0x80U ? 1 : 0;
        return byte >= ' ' && c != '"' && c != '\\';
    };
    while (input_->take_while(token_, longest_token, is_plain)) {
        if (input_->take('"')) {
            return token_;
        }
        if (!input_->take('\\')) {
            const int next = input_->peek();
            fail(next == Input::end || next == '\n' || next == '\r'
                     ? "the string is not closed on its line"
                     : "a control character in a string must be escaped");
        }
        unescape();
    }
    fail(fmt::format("the string is longer than the limit of {} characters", longest_token));
}

void JsonReader::unescape() {
    constexpr std::string_view letters = "\"\\/bfnrt";
    constexpr std::string_view meanings = "\"\\/\b\f\n\r\t";
    if (const std::size_t k = letters.find(static_cast<char>(input_->peek())); k != std::string_view::npos) {
        input_->consume();
        token_ += meanings[k];
        return;
    }
    char32_t code = code_unit();
    if (code >= 0xD800 && code < 0xE000) {
        const char32_t low = code < 0xDC00 && input_->take('\\') ? code_unit() : 0;
        if (low < 0xDC00 || low >= 0xE000) {
            fail("the string holds half of a surrogate pair");
        }
        code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
    }
    append_utf8(token_, code);
}

char32_t JsonReader::code_unit() {
    std::string hex;
    const bool is_unicode = input_->take('u');
    for (; hex.size() < 4 && input_->peek() != Input::end; input_->consume()) {
        hex += static_cast<char>(input_->peek());
    }
    std::uint32_t code = 0;
    if (!is_unicode || std::from_chars(hex.data(), hex.data() + hex.size(), code, 16).ptr - hex.data() != 4) {
        fail(R"(the string holds an unknown escape; write \\ for a backslash)");
    }
    return code;
}

std::string_view JsonReader::bare_word() {
    token_.clear();
    if (!input_->take_while(token_, longest_token, is_word_byte)) {
        fail(fmt::format("the number is longer than the limit of {} characters", digits_));
    }
    return token_;
}

std::string_view JsonReader::scalar() {
    const int next = mark();
    if (next != '"' && !is_word_byte(static_cast<char>(next))) {
        fail_expected("a value");
    }
    return next == '"' ? string() : bare_word();
}

const Rational& JsonReader::long_fraction(std::string_view text) {
    fractions_.resize(4096);
    auto& [known, value] = fractions_[std::hash<std::string_view>()(text) % fractions_.size()];
    if (known != text) {
        value = located([&] { return parse_number(text, digits_, limits::exponent); });
        known = text;
    }
    return value;
}

Rational JsonReader::number_in(std::string_view text, int max_exponent) {
    if (text.size() > 40 && text.find('/') != std::string_view::npos) {
        return long_fraction(text);
    }
    return located([&] { return parse_number(text, digits_, max_exponent); });
}

Rational JsonReader::number(int max_exponent) {
    const int next = mark();
    if (next == '"') {
        return number_in(string(), max_exponent);
    }
    if (!is_word_byte(static_cast<char>(next))) {
        fail_expected("a number");
    }
    const std::string_view text = bare_word();
    Rational value = located([&] { return parse_number(text, digits_, max_exponent); });
    if (needs_quotes(text)) {
        fail(fmt::format("JSON needs quotes around {}", text::quote(text)));
    }
    return value;
}

int JsonReader::whole(const Rational& value) const {
    return located([&] { return index_from(value); });
}

std::vector<Rational> JsonReader::numbers(std::int64_t most) {
    return list_of(most, [this] { return number(); });
}

std::vector<Rational> JsonReader::tuple(std::size_t size, std::string_view shape) {
    if (peek() != '[') {
        fail_expected(shape);
    }
    std::vector<Rational> values = numbers(limits::polynomial_degree);
    if (values.size() != size) {
        fail(fmt::format("expected {}, but the list has a length of {}", shape, values.size()));
    }
    return values;
}

int JsonReader::version(int latest) {
    const int stated = index();
    if (stated < 1 || stated > latest) {
        fail(fmt::format("this is format version {}, but this unitshop reads only version 1{}", stated,
                         latest > 1 ? fmt::format(" to {}", latest) : ""));
    }
    return stated;
}

void JsonReader::require_version(int stated, int needed, std::string_view later_word) const {
    if (stated < needed && !later_word.empty()) {
        input_->fail(fmt::format(R"(it states version {}, but "{}" needs "version": {})", stated, later_word, needed));
    }
}

bool JsonReader::boolean() {
    if (const int next = mark(); next != 't' && next != 'f') {
        fail_expected("true or false");
    }
    if (bare_word() != "true" && token_ != "false") {
        fail(fmt::format("JSON needs quotes around {}", text::quote(token_)));
    }
    return token_ == "true";
}

bool JsonReader::take_null() {
    if (mark() != 'n') {
        return false;
    }
    if (bare_word() != "null") {
        fail(fmt::format("JSON needs quotes around {}", text::quote(token_)));
    }
    return true;
}

void JsonReader::finish() {
    if (peek() != Input::end) {
        fail_expected("the end of the file");
    }
}

} // namespace unitshop::detail
