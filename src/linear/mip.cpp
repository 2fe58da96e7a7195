#include "linear/mip.hpp"

#include <unitshop/real.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace unitshop::detail::inline linear {
namespace {

bool is_exact_in_double(const Rational& value) {
    constexpr std::int64_t most = std::int64_t{1} << 53;
    if (const std::optional<std::int64_t> whole = value.to_int64()) {
        return -most <= *whole && *whole <= most;
    }
    const std::optional<std::int64_t> denominator = value.denominator().to_int64();
    return denominator && (*denominator & (*denominator - 1)) == 0 && abs(value.numerator()) <= most;
}

bool all_ends(const Extent& extent, bool (*holds)(const Rational&)) {
    return holds(extent.low.value_or(0)) && holds(extent.high.value_or(0));
}

/// Whether every cost, bound, coefficient and side passes the test.
bool all_numbers(const Mip& mip, bool (*holds)(const Rational&)) {
    const auto column_holds = [&](const Mip::Column& column) {
        return all_ends(column.bounds, holds) && holds(column.cost) && holds(column.square);
    };
    const auto row_holds = [&](const Mip::Row& row) {
        return all_ends(row.sides, holds) && std::ranges::all_of(row.terms, holds, &Term::coefficient);
    };
    return std::ranges::all_of(mip.columns, column_holds) && std::ranges::all_of(mip.rows, row_holds);
}

bool is_whole(const Rational& value) {
    return value.is_integer();
}

bool is_empty(const Extent& extent) {
    return extent.is_finite() && extent.low > extent.high;
}

} // namespace

Extent Extent::outward(const Rational& grain) const {
    return {low ? std::optional((*low / grain).floor() * grain) : std::nullopt,
            high ? std::optional((*high / grain).ceil() * grain) : std::nullopt};
}

Extent Extent::inward(const Rational& grain) const {
    return {low ? std::optional((*low / grain).ceil() * grain) : std::nullopt,
            high ? std::optional((*high / grain).floor() * grain) : std::nullopt};
}

Rational Extent::nearest_to(const Rational& value) const {
    if (low && value < *low) {
        return *low;
    }
    return high && value > *high ? *high : value;
}

Extent operator+(const Extent& a, const Extent& b) {
    const auto sum = [](const std::optional<Rational>& x, const std::optional<Rational>& y) {
        return x && y ? std::optional(*x + *y) : std::nullopt;
    };
    return {sum(a.low, b.low), sum(a.high, b.high)};
}

Extent operator*(const Extent& extent, const Rational& factor) {
    const auto times = [&](const std::optional<Rational>& end) {
        return end ? std::optional(*end * factor) : std::nullopt;
    };
    if (factor.is_zero()) {
        return Extent::only(0);
    }
    return factor > 0 ? Extent{times(extent.low), times(extent.high)} : Extent{times(extent.high), times(extent.low)};
}

void Mip::Row::multiply_by(const Rational& factor) {
    sides = sides * factor;
    for (Term& term : terms) {
        term.coefficient *= factor;
    }
}

bool Mip::is_quadratic() const {
    return std::ranges::any_of(columns, [](const Column& column) { return !column.square.is_zero(); });
}

bool Mip::is_exact_in_doubles() const {
    return all_numbers(*this, is_exact_in_double);
}

bool Mip::can_be_written() const {
    const auto is_bad_column = [](const Column& column) {
        return is_empty(column.bounds) || (column.integer && !all_ends(column.bounds, is_whole));
    };
    const auto is_bad_row = [](const Row& row) { return row.terms.empty() || is_empty(row.sides); };
    return !rows.empty() && std::ranges::none_of(columns, is_bad_column) && std::ranges::none_of(rows, is_bad_row);
}

bool Mip::is_pseudo_boolean() const {
    constexpr std::int64_t largest_in_clasp = 2'147'483'646;
    Rational costs;
    for (const Column& column : columns) {
        costs += abs(column.cost);
        if (!column.is_binary() && column.bounds != Extent::only(1)) {
            return false;
        }
    }
    return costs <= largest_in_clasp && all_numbers(*this, is_whole);
}

Rational Mip::objective_at(std::span<const Rational> point) const {
    Rational sum;
    for (std::size_t k = 0; k < columns.size(); ++k) {
        sum += (columns[k].cost + columns[k].square * point[k]) * point[k];
    }
    return sum;
}

bool Mip::allows(std::span<const Rational> point) const {
    for (std::size_t k = 0; k < columns.size(); ++k) {
        if (!columns[k].bounds.contains(point[k]) || (columns[k].integer && !point[k].is_integer())) {
            return false;
        }
    }
    return std::ranges::all_of(rows, [&](const Row& row) { return row.sides.contains(sum_at(row.terms, point)); });
}

Extent Mip::reach_of(std::span<const Term> terms) const {
    Extent reach = Extent::only(0);
    for (const auto& [column, coefficient] : terms) {
        reach = reach + (columns[column].bounds * coefficient);
    }
    return reach;
}

void Mip::number_names(std::string_view prefix) {
    for (std::size_t k = 0; k < columns.size(); ++k) {
        columns[k].name = fmt::format("{}_{}", prefix, k + 1);
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
        rows[i].name = fmt::format("r_{}", i + 1);
    }
}

Rational sum_at(std::span<const Term> terms, std::span<const Rational> point) {
    Rational sum;
    for (const auto& [column, coefficient] : terms) {
        sum += coefficient * point[column];
    }
    return sum;
}

Rational coefficient_of(std::span<const Term> terms, int column) {
    const auto found = std::ranges::find(terms, column, &Term::column);
    return found == terms.end() ? Rational() : found->coefficient;
}

void add_multiple(std::vector<Term>& terms, std::span<const Term> more, const Rational& factor) {
    for (const auto& [column, coefficient] : more) {
        if (const auto found = std::ranges::find(terms, column, &Term::column); found != terms.end()) {
            found->coefficient += coefficient * factor;
        } else {
            terms.push_back({column, coefficient * factor});
        }
    }
    std::erase_if(terms, [](const Term& term) { return term.coefficient.is_zero(); });
}

std::string decimal(const Rational& value) {
    if (value.is_integer()) {
        return value.to_string();
    }
    const Rational shifted = abs(value) * pow(Rational(10), longest_decimal);
    if (!shifted.is_integer()) {
        return Real(value).to_decimal(17, Rounding::up);
    }
    std::string text = shifted.to_string();
    text.insert(0, std::max<std::ptrdiff_t>(0, longest_decimal + 1 - std::ssize(text)), '0');
    text.insert(text.size() - longest_decimal, ".");
    text.erase(text.find_last_not_of('0') + 1);
    return value < 0 ? "-" + text : text;
}

std::string in_words(const Extent& extent) {
    const auto& [low, high] = extent;
    if (extent.is_finite()) {
        return extent.is_point() ? decimal(*low) : fmt::format("from {} to {}", decimal(*low), decimal(*high));
    }
    if (!low && !high) {
        return "any number";
    }
    return low ? "at least " + decimal(*low) : "at most " + decimal(*high);
}

} // namespace unitshop::detail::inline linear
