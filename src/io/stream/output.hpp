#pragma once

#include <unitshop/rational.hpp>

#include <charconv>
#include <concepts>
#include <cstring>
#include <functional>
#include <iosfwd>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unitshop::detail {

/// Text to write as a JSON string.
struct JsonText {
    std::string_view text;
};

/// A number to write as a JSON string.
struct JsonNumber {
    const Rational& value;
};

/// Collects small writes into blocks, and ignores the stream's locale. The last block needs a call to flush.
class Output {
public:
    /// A JsonNumber of more than `longest_number` characters is written as a decimal, if that is exact and shorter.
    explicit Output(std::ostream& out, std::optional<std::size_t> longest_number = std::nullopt)
        : out_(&out), buffer_(std::size_t{1} << 16), longest_number_(longest_number) {}

    Output& operator<<(std::string_view text) {
        if (text.size() > buffer_.size() - used_) {
            flush();
            send(text);
        } else if (!text.empty()) {
            std::memcpy(&buffer_[used_], text.data(), text.size());
            used_ += text.size();
        }
        return *this;
    }
    Output& operator<<(char c) { return *this << std::string_view(&c, 1); }
    template <std::integral Integer> Output& operator<<(Integer value) {
        constexpr std::size_t longest = 20;
        if (buffer_.size() - used_ <= longest) {
            flush();
        }
        used_ = std::to_chars(&buffer_[used_], &buffer_[used_ + longest], value).ptr - buffer_.data();
        return *this;
    }
    Output& operator<<(const Rational& value) {
        const auto whole = value.to_int64();
        return whole ? *this << *whole : write_fraction(value);
    }
    Output& operator<<(JsonNumber number) {
        return longest_number_ && !number.value.to_int64() ? write_briefly(number.value)
                                                           : *this << '"' << number.value << '"';
    }
    Output& operator<<(JsonText string);

    /// A JSON list on one line, with `write(item)` for each item.
    template <class Items, class Write> void list(const Items& items, Write write) { enclose(items, "[", ", ", write); }
    /// A JSON list with each item on a line of its own.
    template <class Items, class Write> void lines(const Items& items, Write write) {
        enclose(items, items.empty() ? "[" : "[\n  ", ",\n  ", write);
    }
    void numbers(const std::vector<Rational>& values, const Rational& factor = 1) {
        list(values, [&](const Rational& value) { *this << JsonNumber{value * factor}; });
    }
    void strings(std::span<const std::string> values) {
        lines(values, [&](const std::string& value) { *this << JsonText{value}; });
    }
    /// Indices from 0, as a JSON list of numbers from 1.
    void indices(const std::vector<int>& values) {
        list(values, [&](std::int64_t value) { *this << value + 1; });
    }

    /// Throws InvalidInput if the stream has failed.
    void flush();

private:
    template <class Items, class Write>
    void enclose(const Items& items, std::string_view opening, std::string_view separator, Write write) {
        *this << opening;
        bool first = true;
        for (const auto& item : items) {
            *this << (std::exchange(first, false) ? "" : separator);
            write(item);
        }
        *this << ']';
    }
    Output& write_fraction(const Rational& value);
    Output& write_briefly(const Rational& value);
    void send(std::string_view text);

    std::ostream* out_;
    std::vector<char> buffer_;
    std::size_t used_ = 0;
    std::optional<std::size_t> longest_number_;
    /// Recent long denominators with their digits. The fractions of one solution have few between them.
    std::vector<std::pair<mpz_class, std::string>> denominators_;
    std::string digits_;
};

} // namespace unitshop::detail
