// Hands the commands' declarations to CLI11.

#include "command.hpp"
#include "terminal.hpp"

#include <CLI/CLI.hpp>

#include <algorithm>

namespace unitshop::cli {
namespace {

std::string key_of(const Option& option) {
    return option.names.substr(option.names.rfind(',') + 1);
}

std::vector<Option> options_of(const Command& command) {
    std::vector<Option> options;
    for (const std::vector<Option>& group : command.options) {
        options.insert(options.end(), group.begin(), group.end());
    }
    options.push_back({.names = "--json", .help = "Print one JSON object"});
    return options;
}

void declare(CLI::App& app, const Command& command) {
    CLI::App* const parser = app.add_subcommand(command.name, command.summary);
    for (const Option& option : options_of(command)) {
        if (option.names.starts_with('-') && option.value.empty()) {
            parser->add_flag(option.names)->description(option.help)->disable_flag_override();
            continue;
        }
        CLI::Option* const added = parser->add_option(option.names)->description(option.help);
        added->type_name(option.value)->required(option.required);
        if (option.repeated && option.names.starts_with('-')) {
            added->take_all();
        } else if (option.repeated) {
            added->expected(1, -1)->allow_extra_args();
        } else if (option.names.starts_with('-')) {
            added->take_last();
        }
    }
    std::string footer = "Examples:";
    for (const std::string& example : command.examples) {
        footer += "\n  " + example;
    }
    parser->footer(footer);
}

/// CLI11 would only say that a word was not expected, or that a command is required.
void refuse_unknown_words(std::span<const Command> commands, const Command* command,
                          std::span<const std::string> words) {
    std::vector<std::string> known;
    if (command == nullptr) {
        std::ranges::transform(commands, std::back_inserter(known), &Command::name);
        if (!words.empty() && !words.front().starts_with('-')) {
            const std::vector<std::string_view> names(known.begin(), known.end());
            throw InvalidInput(text::unknown_word("command", words.front(), names));
        }
        return;
    }
    std::ranges::transform(options_of(*command), std::back_inserter(known), key_of);
    const std::vector<std::string_view> keys(known.begin(), known.end());
    for (const std::string& word : words) {
        const std::string key = word.substr(0, word.find('='));
        if (key.starts_with("--") && std::ranges::count(keys, key) == 0 && text::nearest_word(key, keys)) {
            throw InvalidInput(text::unknown_word("option", key, keys));
        }
        if (key == "--break" && std::ranges::count(keys, key) == 0) {
            refuse("--break: {} reads no instance to add a break to; solve, check and export do", command->name);
        }
    }
}

} // namespace

int dispatch(std::span<const Command> commands, std::vector<std::string> words) {
    CLI::App app("Exact, certified scheduling of unit-time open shops and parallel machines.", "unitshop");
    app.set_version_flag("--version", "unitshop " UNITSHOP_VERSION, "Print the version");
    app.require_subcommand(1);
    app.footer("Example:\n  " + commands.front().examples.front() + "\n\nEach command has its own --help.");
    const Command* chosen = nullptr;
    for (const Command& command : commands) {
        declare(app, command);
        chosen = !words.empty() && words.front() == command.name ? &command : chosen;
    }
    // CLI11 takes -0.5 for a number, but -.5 for an option.
    for (std::string& word : words) {
        if (word.starts_with("-.")) {
            word.insert(1, "0");
        }
    }

    try {
        app.parse(std::vector(words.rbegin(), words.rend()));
    } catch (const CLI::Success& request) {
        print([&](std::ostream& out) { app.exit(request, out, out); });
        return exit_code::success;
    } catch (const CLI::ParseError& error) {
        refuse_unknown_words(commands, chosen, words);
        refuse("{}; see unitshop {}--help", words.empty() ? "a command is required" : text::printable(error.what()),
               chosen != nullptr ? chosen->name + ' ' : "");
    }

    const CLI::App* const parser = app.get_subcommands().front();
    const Command& command = *std::ranges::find(commands, parser->get_name(), &Command::name);
    Arguments arguments;
    for (const Option& option : options_of(command)) {
        if (const CLI::Option* const given = parser->get_option(key_of(option)); given->count() > 0) {
            arguments.set(key_of(option), given->results());
        }
    }
    return command.run(arguments);
}

} // namespace unitshop::cli
