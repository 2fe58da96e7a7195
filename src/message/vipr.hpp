#pragma once

// The sentences of the checker of VIPR proofs. Nothing here can change a verdict.

#include "message/reasons.hpp"

namespace unitshop::detail::vipr {
struct Program;
struct Row;
} // namespace unitshop::detail::vipr

namespace unitshop::why::vipr {

// These are put into words only if a rule is broken.

struct Name {
    std::string_view text;
};
struct Variable {
    const detail::vipr::Program* program;
    int column;
};
struct Bound {
    Variable variable;
    int sense;
};
/// How a row that was derived falls short of the one that was stated.
struct Difference {
    const detail::vipr::Program* program;
    const detail::vipr::Row* derived;
    const detail::vipr::Row* stated;
};

[[nodiscard]] std::string in_words(const Name& name);
[[nodiscard]] std::string in_words(const Variable& variable);
[[nodiscard]] std::string in_words(const Bound& bound);
[[nodiscard]] std::string in_words(const Difference& difference);

// Solutions and the claim.
constexpr Reason fractional_solution = "it gives the integer variable {} the value {}";
constexpr Reason broken_constraint = "it breaks the constraint {}";
constexpr Reason has_a_solution = "it says that there is no solution, but the proof lists one";
constexpr Reason best_outside_range = "the best solution has the objective {}, which is outside the range";
constexpr Reason no_solution_for_range = "one end of the range needs a solution, and the proof lists none";
constexpr Reason claim_not_derived = "neither a row without assumptions nor the bounds of the variables imply it";

// Steps.
constexpr Reason no_earlier_row = "it cites row {}, which is not an earlier one";
constexpr Reason past_last_use = "it cites row {}, whose last use was said to be earlier";
constexpr Reason wrong_sign = "the multiplier of row {} has the wrong sign";
constexpr Reason not_implied = "{}";
constexpr Reason not_that_bound = "it cites row {} as {}, which that row is not";
constexpr Reason no_bound = "it needs {}, and none is known";
constexpr Reason cannot_round = "it rounds a sum that need not be an integer";
constexpr Reason no_split = "rows {} and {} do not say that one sum of integers is at most b and at least b + 1";
constexpr Reason no_solution_to_beat = "it cuts off by a solution, and the proof lists none";

// The tie to a model.
constexpr Reason maximises = "it maximises";
constexpr Reason unknown_variable = "its variable {} is not in the model, or is listed twice";
constexpr Reason not_integer = "its variable {} is integer, and the model's is not";
constexpr Reason foreign_row = "its constraint {} follows from no row or bound of the model";
constexpr Reason other_objective = "its objective has other costs";
constexpr Reason model_refuses = "the {} model {}";

struct InWords {
    static constexpr auto parse(fmt::format_parse_context& context) { return context.begin(); }
    static auto format(const auto& subject, fmt::format_context& context) {
        const std::string text = in_words(subject);
        return std::copy(text.begin(), text.end(), context.out());
    }
};

} // namespace unitshop::why::vipr

template <> struct fmt::formatter<unitshop::why::vipr::Name> : unitshop::why::vipr::InWords {};
template <> struct fmt::formatter<unitshop::why::vipr::Variable> : unitshop::why::vipr::InWords {};
template <> struct fmt::formatter<unitshop::why::vipr::Bound> : unitshop::why::vipr::InWords {};
template <> struct fmt::formatter<unitshop::why::vipr::Difference> : unitshop::why::vipr::InWords {};
