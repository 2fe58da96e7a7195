#include "message/vipr.hpp"

#include "check/vipr/program.hpp"

#include <algorithm>

namespace unitshop::why::vipr {
namespace {

using detail::vipr::Row;

std::string_view sense_in_words(int sense) {
    if (sense == detail::vipr::equal) {
        return "equal to";
    }
    return sense == detail::vipr::at_least ? "at least" : "at most";
}

/// Two numbers that differ, exactly if they look alike when they are shortened.
std::pair<std::string, std::string> told_apart(const Rational& a, const Rational& b) {
    return brief(a) == brief(b) ? std::pair{a.to_string(), b.to_string()} : std::pair{brief(a), brief(b)};
}

} // namespace

std::string in_words(const Name& name) {
    return text::quote(name.text);
}

std::string in_words(const Variable& variable) {
    return text::quote(variable.program->columns[variable.column].name);
}

std::string in_words(const Bound& bound) {
    return fmt::format("{} bound on {}", bound.sense == detail::vipr::at_least ? "a lower" : "an upper",
                       bound.variable);
}

std::string in_words(const Difference& difference) {
    const Row& derived = *difference.derived;
    const Row& stated = *difference.stated;
    if (derived.terms == stated.terms) {
        const auto [said, given] = told_apart(stated.side, derived.side);
        return fmt::format("it says that its sum is {} {}, but its reason gives only {} {}",
                           sense_in_words(stated.sense), said, sense_in_words(derived.sense), given);
    }
    const auto [left, right] = std::ranges::mismatch(derived.terms, stated.terms);
    const bool is_left = right == stated.terms.end() || (left != derived.terms.end() && left->column < right->column);
    const int column = is_left ? left->column : right->column;
    const auto [said, given] =
        told_apart(value_at(stated.terms, {{column, 1}}), value_at(derived.terms, {{column, 1}}));
    return fmt::format("it has the coefficient {} for {}, but its reason gives {}", said,
                       Variable{difference.program, column}, given);
}

} // namespace unitshop::why::vipr
