#pragma once

// A streaming reader of JSON (RFC 8259), and the only one in the library. The caller asks for the value that it expects
// next, so nothing is built only to be thrown away, and nesting goes no deeper than the format's own.
//
// Why not a general parser such as nlohmann/json: it turns numbers into doubles, or refuses those that overflow one,
// and does not say where a value stood. Our files need every digit, and a solver's file is judged by how many digits it
// prints. Since those need this reader anyway, a second one would be a dependency that serves nothing.

#include "io/stream/input.hpp"

#include <unitshop/error.hpp>
#include <unitshop/rational.hpp>

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace unitshop::detail {

/// The version that a file carries, unless it holds something that a reader of this version would not know.
inline constexpr int format_version = 1;
inline constexpr int latest_format_version = 3;

class JsonReader {
public:
    using Keys = std::initializer_list<std::string_view>;
    /// Where a value begins.
    struct Place {
        std::int64_t line = 1;
        std::int64_t column = 1;
    };

    /// `digits` limits the characters and the exponent of a number.
    JsonReader(Input& input, int digits) : input_(&input), digits_(digits) {}

    /// Calls `member(key)` to read the value of each member. Refuses a key that is repeated or not one of `keys`, and
    /// an object without the first `required` of them.
    template <class Member> void object(Keys keys, std::size_t required, Member member) {
        const Place start = open('{', "an object");
        std::uint32_t seen = 0;
        for (bool more = !close('}'); more; more = separator('}')) {
            const std::string_view name = key(keys, seen);
            path_.push_back({.key = name});
            member(name);
            path_.pop_back();
        }
        place_ = start;
        require(keys, required, seen);
    }

    /// Calls `member(key)` to read the value of each member, whatever the keys are.
    template <class Member> void any_object(Member member) {
        const Place start = open('{', "an object");
        for (bool more = !close('}'); more; more = separator('}')) {
            member(any_key());
        }
        place_ = start;
    }

    /// Calls `item()` to read each item. Refuses more than `most`.
    template <class Item> void list(std::int64_t most, Item item) {
        const Place start = open('[', "a list");
        std::int64_t count = 0;
        for (bool more = !close(']'); more; more = separator(']')) {
            if (++count > most) {
                fail_too_many(most);
            }
            path_.push_back({.item = count});
            item();
            path_.pop_back();
        }
        place_ = start;
    }

    /// The results of `item()` for each item.
    template <class Item> auto list_of(std::int64_t most, Item item) {
        std::vector<decltype(item())> items;
        list(most, [&] { items.push_back(item()); });
        return items;
    }

    /// A list of exactly `size` numbers, which messages show as `shape`.
    [[nodiscard]] std::vector<Rational> tuple(std::size_t size, std::string_view shape);
    [[nodiscard]] std::vector<Rational> numbers(std::int64_t most);
    /// Valid until the next value is read.
    [[nodiscard]] std::string_view string();
    /// What a string holds, or a number or a word such as null as it is spelled. Valid until the next value is read.
    [[nodiscard]] std::string_view scalar();
    /// A JSON number or a string that holds one.
    [[nodiscard]] Rational number(int max_exponent = limits::exponent);
    /// The number in `text`, which is the string that was just read.
    [[nodiscard]] Rational number_in(std::string_view text, int max_exponent = limits::exponent);
    /// The last number or string as it was written.
    [[nodiscard]] std::string_view token() const { return token_; }
    /// A whole number, as index_from gives it.
    [[nodiscard]] int index() { return whole(number()); }
    [[nodiscard]] int whole(const Rational& value) const;
    /// Reads the number after "version", and refuses one that is not from 1 to `latest`.
    int version(int latest = format_version);
    /// Refuses a file that has `later_word`, a key or a value, if it states a version before `needed`. An empty word is
    /// none.
    void require_version(int stated, int needed, std::string_view later_word) const;
    /// Reads true or false.
    bool boolean();
    /// Consumes the next value if it is null.
    bool take_null();
    /// The first character of the next value.
    [[nodiscard]] int peek() {
        const int next = input_->peek();
        return next > ' ' ? next : skip_space();
    }
    /// The line that has been reached.
    [[nodiscard]] std::int64_t line() const { return line_; }
    /// Refuses anything after the last value.
    void finish();

    /// The result of `convert()`. If that throws InvalidInput, the place of the last value is added to the message.
    template <class Convert> auto located(Convert convert) const {
        try {
            return convert();
        } catch (const InvalidInput& error) {
            fail(error.what());
        }
    }
    /// The file, line, column and keys of the last value that was read.
    [[nodiscard]] std::string where() const;
    void warn(Doubt doubt, std::string_view message) const { input_->warn(doubt, where(), message); }
    /// Refuses that value.
    [[noreturn]] void fail(std::string_view cause) const;

private:
    struct Step {
        std::string_view key{};
        std::int64_t item = 0;
    };

    int skip_space();
    int mark();
    Place open(char bracket, std::string_view expected);
    bool close(char bracket) { return peek() == bracket && input_->take(bracket); }
    bool separator(char bracket);
    std::string_view key(Keys keys, std::uint32_t& seen);
    std::string any_key();
    void require(Keys keys, std::size_t required, std::uint32_t seen) const;
    std::string_view bare_word();
    const Rational& long_fraction(std::string_view text);
    void unescape();
    char32_t code_unit();
    [[noreturn]] void fail_expected(std::string_view expected);
    [[noreturn]] void fail_too_many(std::int64_t most);

    Input* input_;
    int digits_;
    std::string token_;
    /// Recent long fractions by their text. In a schedule, most times are the end of one piece and the start of
    /// another.
    std::vector<std::pair<std::string, Rational>> fractions_;
    std::vector<Step> path_;
    Place place_;
    std::int64_t line_ = 1;
    std::int64_t line_start_ = 0; // Moved on by one for each byte that continues a character.
};

} // namespace unitshop::detail
