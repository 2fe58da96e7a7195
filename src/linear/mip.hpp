#pragma once

// A mixed-integer program as a solver's file states it, in exact numbers. It knows nothing of schedules.

#include <unitshop/rational.hpp>

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace unitshop::detail::inline linear {

struct Term {
    int column = 0;
    Rational coefficient = 1;
};

/// The numbers from `low` to `high`. An end that is missing is infinite.
struct Extent {
    std::optional<Rational> low{};
    std::optional<Rational> high{};

    [[nodiscard]] static Extent only(const Rational& value) { return {value, value}; }
    [[nodiscard]] bool is_finite() const { return low && high; }
    [[nodiscard]] bool is_point() const { return low && low == high; }
    [[nodiscard]] bool contains(const Rational& value, const Rational& play = 0) const {
        return (!low || value + play >= *low) && (!high || value - play <= *high);
    }
    [[nodiscard]] Rational nearest_to(const Rational& value) const;

    /// The least extent that holds this one and ends in multiples of `grain`, and the greatest that lies within it.
    [[nodiscard]] Extent outward(const Rational& grain = 1) const;
    [[nodiscard]] Extent inward(const Rational& grain) const;

    /// Interval arithmetic: where the sum or the product can lie.
    friend Extent operator+(const Extent& a, const Extent& b);
    friend Extent operator*(const Extent& extent, const Rational& factor);
    friend bool operator==(const Extent&, const Extent&) = default;
};

/// Minimise Σ cost·x + square·x², with each column within its bounds and each row's sum within its sides.
struct Mip {
    struct Column {
        std::string name{};
        Extent bounds{};
        bool integer = false;
        Rational cost{};
        Rational square{};

        [[nodiscard]] bool is_binary() const { return integer && bounds == Extent{0, 1}; }
    };
    /// It names a column at most once, and has at least one side.
    struct Row {
        std::string name{};
        std::vector<Term> terms{};
        Extent sides{};

        void multiply_by(const Rational& factor);
    };

    std::vector<Column> columns{};
    std::vector<Row> rows{};

    [[nodiscard]] bool is_quadratic() const;
    /// Whether a solver that reads its numbers into doubles gets this very program.
    [[nodiscard]] bool is_exact_in_doubles() const;
    /// Whether every file can hold it: no range or row is empty, and integer columns have whole bounds, as GLPK
    /// demands.
    [[nodiscard]] bool can_be_written() const;
    /// Whether OPB can too: it has integers throughout, and every column is binary or fixed at 1.
    [[nodiscard]] bool is_pseudo_boolean() const;
    [[nodiscard]] Rational objective_at(std::span<const Rational> point) const;
    /// Whether `point` meets every bound, integrality rule and row exactly.
    [[nodiscard]] bool allows(std::span<const Rational> point) const;
    /// Where the columns' bounds let the sum of `terms` lie.
    [[nodiscard]] Extent reach_of(std::span<const Term> terms) const;
    /// Names the columns `prefix`_1, `prefix`_2, … and the rows r_1, r_2, ….
    void number_names(std::string_view prefix);
};

[[nodiscard]] Rational sum_at(std::span<const Term> terms, std::span<const Rational> point);
/// Zero if no term has that column.
[[nodiscard]] Rational coefficient_of(std::span<const Term> terms, int column);
/// Adds `factor` times `more` to `terms`, and drops the terms that cancel.
void add_multiple(std::vector<Term>& terms, std::span<const Term> more, const Rational& factor);

inline constexpr int longest_decimal = 40;
/// A number as a file holds it: exact if that many decimals can be, and otherwise rounded to 17 digits.
[[nodiscard]] std::string decimal(const Rational& value);
/// Such as "at most 3.5", or "from 0 to 1".
[[nodiscard]] std::string in_words(const Extent& extent);

} // namespace unitshop::detail::inline linear
