#pragma once

// A user's command, and the shell that runs it.

#include <cstdint>
#include <string>
#include <string_view>

namespace unitshop::detail::inline external {

/// `command` as a script for /bin/sh, in which {model}, {solution} and {seed} have become its arguments. The
/// paths are never part of the script, and they expand to one word whatever quotes the placeholders stood in.
[[nodiscard]] std::string script_for(std::string_view command);

/// `command` as a person would type it for these two files, whose names need no quotes.
[[nodiscard]] std::string filled_in(std::string command, std::string_view model, std::string_view solution,
                                    std::uint64_t seed);

/// `text` as one word that the shell does not interpret.
[[nodiscard]] std::string single_quoted(std::string_view text);

} // namespace unitshop::detail::inline external
