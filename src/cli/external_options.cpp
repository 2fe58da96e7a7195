#include "external_options.hpp"

#include <charconv>

namespace unitshop::cli {
namespace {

/// The value of an enumeration that an option names. `last` is its last.
template <class Enum> std::optional<Enum> choice(const Arguments& arguments, const std::string& key, Enum last) {
    return arguments.parsed(key, [&](const std::string& text) {
        std::vector<std::string_view> names;
        for (int k = 0; k <= static_cast<int>(last); ++k) {
            if (names.emplace_back(to_string(static_cast<Enum>(k))) == text::lowercase(text)) {
                return static_cast<Enum>(k);
            }
        }
        throw InvalidInput(text::unknown_word(key.substr(2), text, names));
    });
}

std::uint64_t parse_seed(const std::string& text) {
    std::uint64_t seed = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seed);
    if (error != std::errc() || end != text.data() + text.size()) {
        refuse("must be a whole number from 0 to 2^64 - 1, not {}", text::quote(text));
    }
    return seed;
}

bool parse_claim(const std::string& text) {
    if (text::lowercase(text) != "optimal") {
        refuse("the only claim that can be supplied is \"optimal\", not {}", text::quote(text));
    }
    return true;
}

Hardening chosen_hardening(const Arguments& arguments) {
    if (arguments.has("--model-seed") && !arguments.has("--permute") && !arguments.has("--rescale") &&
        !arguments.has("--rewrite")) {
        refuse("--model-seed: it has no effect without --permute, --rescale or --rewrite");
    }
    return {.no_load_rule = arguments.has("--no-load-rule"),
            .big_m = arguments.has("--big-m"),
            .permute = arguments.has("--permute"),
            .rescale = arguments.has("--rescale"),
            .seed = arguments.parsed("--model-seed", parse_seed).value_or(0),
            .rewrite = arguments.has("--rewrite")};
}

} // namespace

std::vector<Option> hardening_options() {
    return {{"--no-load-rule", "", "A harder model: without the load rule, which helps a solver"},
            {"--big-m", "", "A harder model: with big-M disjunctions"},
            {"--permute", "", "A harder model: with its rows and columns shuffled"},
            {"--rescale", "", "A harder model: with its rows and continuous columns scaled exactly"},
            {"--rewrite", "", "A harder model: with a random mix of exact rewrites, which expose solvers' bugs"},
            {"--model-seed", "S", "Decides that permutation, those factors and those rewrites (default 0)"}};
}

std::vector<Option> judging_options() {
    return {{"--claim", "optimal", "Take the solution as a claim of optimality, for a file that makes none"},
            {"--assume-optimal", "", "The same as --claim optimal"},
            {"--gap", "G", "Let a claim of optimality miss by this share of the objective, such as 1e-4"},
            {"--abs-gap", "G", "Let it miss by this much (default 1e-6 for a floating-point solver)"},
            {"--exact", "", "The solver computes exactly: allow nothing for its arithmetic"}};
}

JudgeOptions chosen_judging(const Arguments& arguments) {
    return {.gap = arguments.number("--gap").value_or(0),
            .abs_gap = arguments.number("--abs-gap"),
            .exact = arguments.has("--exact"),
            .claim_optimal = arguments.parsed("--claim", parse_claim).value_or(arguments.has("--assume-optimal")),
            .hardening = chosen_hardening(arguments)};
}

std::vector<Option> model_options() {
    return {
        {"--format", "FORMAT",
         "lp (CPLEX LP), mps (free MPS), mzn (MiniZinc), opb (pseudo-Boolean); in hunt, json (the instance)"},
        {"--model", "MODEL",
         "schedule (default), polyhedron (the paper's compact model), or periods (for a proof from an exact solver)"}};
}

ExportOptions chosen_model(const Arguments& arguments, ModelFormat format) {
    return {.format = choice(arguments, "--format", ModelFormat::json).value_or(format),
            .model = choice(arguments, "--model", ModelKind::periods).value_or(ModelKind::schedule),
            .hardening = chosen_hardening(arguments)};
}

std::vector<Option> family_options() {
    return {{"--seed", "S", "The same seed gives the same instances everywhere (default 0)"},
            {"--family", "FAMILY", "uniform, ties, near-ties, wide or near-square"}};
}

std::uint64_t chosen_seed(const Arguments& arguments) {
    return arguments.parsed("--seed", parse_seed).value_or(0);
}

std::optional<InstanceFamily> chosen_family(const Arguments& arguments) {
    return choice(arguments, "--family", InstanceFamily::near_square);
}

int count_or(const Arguments& arguments, const std::string& key, int otherwise, int most) {
    return static_cast<int>(arguments.integer(key, 1, most).value_or(otherwise));
}

} // namespace unitshop::cli
