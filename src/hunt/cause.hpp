#pragma once

// What a solver's log says about why it failed.

#include <string>
#include <string_view>

namespace unitshop::detail::inline external {

[[nodiscard]] bool speaks_of_an_error(std::string_view line);

/// The line that most likely says what went wrong: the last that speaks of an error, or else the first that gives a
/// status, or else the last of all. Solvers often end with their run time, which says nothing.
[[nodiscard]] std::string_view telling_line(std::string_view log);

/// `text` with an N for each number, address or list of numbers, so that one fault reads alike on every instance.
[[nodiscard]] std::string without_numbers(std::string_view text);
/// The same for ProofReport::message, which has names in quotes too.
[[nodiscard]] std::string cause_of_false_proof(std::string_view message);

} // namespace unitshop::detail::inline external
