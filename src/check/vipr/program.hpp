#pragma once

// A mixed-integer linear program, in the form in which VIPR's rules speak of it.

#include <unitshop/rational.hpp>

#include <optional>
#include <string>
#include <vector>

namespace unitshop::detail::vipr {

struct Term {
    int column;
    Rational coefficient;

    friend std::strong_ordering operator<=>(const Term&, const Term&) = default;
};

/// By increasing column, and with no coefficient 0. So two sums are the same exactly if their terms are.
using Terms = std::vector<Term>;

// The senses of a row. Multiplying the row by a number multiplies its sense by that number's sign.
constexpr int at_most = -1;
constexpr int equal = 0;
constexpr int at_least = 1;

/// It says that the sum of `terms` is at most, equal to or at least `side`.
struct Row {
    Terms terms{};
    int sense = equal;
    Rational side{};
};

/// A proof states its bounds as rows, so only a model has them here.
struct Column {
    std::string name{};
    bool integer = false;
    std::optional<Rational> lower{};
    std::optional<Rational> upper{};
};

struct Program {
    std::vector<Column> columns{};
    Terms objective{};
    bool maximises = false;
    std::vector<Row> rows{};
    std::vector<std::string> row_names{};
};

/// Puts any list of terms into the form of Terms. Those of one column add up.
[[nodiscard]] Terms tidied(std::vector<Term> terms);
/// The sum of `terms` where the columns have the values in `point`, or else 0.
[[nodiscard]] Rational value_at(const Terms& terms, const Terms& point);

/// Whether `row` holds if its terms add up to `sum`.
[[nodiscard]] bool allows(const Row& row, const Rational& sum);
/// Whether it has no terms and is false.
[[nodiscard]] bool is_absurd(const Row& row);
/// Whether `strong` is absurd, or has the terms of `weak` and implies it.
[[nodiscard]] bool dominates(const Row& strong, const Row& weak);
/// The multiple of `row` whose first coefficient is 1. A row without terms stays as it is.
[[nodiscard]] Row normalised(Row row);

} // namespace unitshop::detail::vipr
