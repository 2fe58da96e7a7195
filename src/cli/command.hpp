#pragma once

// A command is data: its options, and a function from their values to an exit code. Only parser.cpp knows CLI11.

#include <unitshop/error.hpp>
#include <unitshop/fmt.hpp>
#include <unitshop/rational.hpp>
#include <unitshop/text.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace unitshop::cli {

namespace exit_code {
inline constexpr int success = 0;
inline constexpr int rejected = 1;
inline constexpr int no_schedule = 1;
inline constexpr int bad_input = 2;
inline constexpr int suboptimal = 3;
inline constexpr int unproved = 4;
inline constexpr int own_fault = 70;
} // namespace exit_code

/// Ends the command with a formatted message and exit_code::bad_input.
template <class... Args> [[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
    throw InvalidInput(fmt::format(message, std::forward<Args>(args)...));
}

/// Throws InvalidInput unless `given` is a whole number in this range.
[[nodiscard]] std::int64_t parse_integer(std::string_view given, std::int64_t least, std::int64_t most);

struct Option {
    std::string names{}; ///< "--seed", "-o,--output", or "INSTANCE" for a positional argument. The last is its key.
    std::string value{}; ///< The value's name in the help, such as "FILE". An option without one is a flag.
    std::string help{};
    bool required = false;
    bool repeated = false; ///< It may be given several times. A positional argument takes all the values that are left.
};

/// The values that were given, by key: "--output" or "INSTANCE". A bad value throws InvalidInput that names its option.
class Arguments {
public:
    void set(const std::string& key, std::vector<std::string> values) { values_[key] = std::move(values); }

    [[nodiscard]] bool has(const std::string& key) const { return values_.contains(key); }
    [[nodiscard]] std::vector<std::string> all(const std::string& key) const;
    [[nodiscard]] std::optional<std::string> text(const std::string& key) const;
    [[nodiscard]] std::optional<Rational> number(const std::string& key) const;
    [[nodiscard]] std::optional<std::int64_t> integer(const std::string& key, std::int64_t least,
                                                      std::int64_t most) const;
    /// The result of `parse(text)`, which may throw InvalidInput.
    template <class Parse>
    [[nodiscard]] auto parsed(const std::string& key, Parse parse) const -> std::optional<decltype(parse(key))> {
        try {
            return has(key) ? std::optional(parse(*text(key))) : std::nullopt;
        } catch (const InvalidInput& error) {
            throw InvalidInput(key + ": " + error.what());
        }
    }
    /// The same for each value of a repeated option.
    template <class Parse> [[nodiscard]] auto all_parsed(const std::string& key, Parse parse) const {
        std::vector<decltype(parse(key))> results;
        for (const std::string& value : all(key)) {
            Arguments one;
            one.set(key, {value});
            results.push_back(*one.parsed(key, parse));
        }
        return results;
    }

private:
    std::map<std::string, std::vector<std::string>> values_;
};

struct Command {
    std::string name{};
    std::string summary{};
    std::vector<std::vector<Option>> options{}; ///< In groups, so that commands can share some. All get --json.
    std::vector<std::string> examples{};        ///< Whole command lines.
    int (*run)(const Arguments&) = nullptr;
};

/// Runs the command that the command line names, or prints the help. Throws InvalidInput for bad usage.
[[nodiscard]] int dispatch(std::span<const Command> commands, std::vector<std::string> words);

[[nodiscard]] Command solve_command();
[[nodiscard]] Command check_command();
[[nodiscard]] Command check_proof_command();
[[nodiscard]] Command point_command();
[[nodiscard]] Command generate_command();
[[nodiscard]] Command export_command();
[[nodiscard]] Command hunt_command();

} // namespace unitshop::cli
