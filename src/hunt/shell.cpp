#include "hunt/shell.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace unitshop::detail::inline external {
namespace {

/// The expansion of a variable as one word, inside the quotation mark `open`, or outside any if that is 0.
std::string expansion(std::string_view variable, char open) {
    const std::string_view leave = open == '\'' ? "'" : "";
    return open == '"' ? fmt::format("${{{}}}", variable) : fmt::format("{0}\"${{{1}}}\"{0}", leave, variable);
}

} // namespace

std::string script_for(std::string_view command) {
    std::string script = "unitshop_model=$1 unitshop_solution=$2 unitshop_seed=$3\n";
    char open = 0;
    while (!command.empty()) {
        const char c = command.front();
        std::size_t length = 1;
        if (command.starts_with("{seed}")) {
            // Digits need no quotes, and in $((…)) may have none.
            length = command.find('}') + 1;
            script += open == '\'' ? "'${unitshop_seed}'" : "${unitshop_seed}";
        } else if (command.starts_with("{model}") || command.starts_with("{solution}")) {
            length = command.find('}') + 1;
            script += expansion(fmt::format("unitshop_{}", command.substr(1, length - 2)), open);
        } else {
            if (c == '\\' && open != '\'') {
                length = std::min<std::size_t>(2, command.size());
            } else if ((c == '"' || c == '\'') && (open == 0 || open == c)) {
                open = open == 0 ? c : '\0';
            }
            script += command.substr(0, length);
        }
        command.remove_prefix(length);
    }
    return script;
}

std::string filled_in(std::string command, std::string_view model, std::string_view solution, std::uint64_t seed) {
    const auto fill = [&](std::string_view placeholder, std::string_view word) {
        for (std::size_t at = command.find(placeholder); at != std::string::npos; at = command.find(placeholder, at)) {
            command.replace(at, placeholder.size(), word);
        }
    };
    fill("{model}", model);
    fill("{solution}", solution);
    fill("{seed}", std::to_string(seed));
    return command;
}

std::string single_quoted(std::string_view text) {
    std::string quoted = "'";
    for (const char c : text) {
        quoted += c == '\'' ? "'\\''" : std::string(1, c);
    }
    return quoted + "'";
}

} // namespace unitshop::detail::inline external
