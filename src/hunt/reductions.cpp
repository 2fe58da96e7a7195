#include "hunt/reductions.hpp"

#include <algorithm>
#include <array>

namespace unitshop::detail::inline external {
namespace {

std::size_t one_place(const Mip& /*mip*/) {
    return 1;
}
std::size_t each_row(const Mip& mip) {
    return mip.rows.size();
}
std::size_t each_column(const Mip& mip) {
    return mip.columns.size();
}
/// For a row's two sides, or a column's two bounds.
template <std::size_t (*count)(const Mip&)> std::size_t twice(const Mip& mip) {
    return 2 * count(mip);
}
std::size_t each_coefficient(const Mip& mip) {
    std::size_t count = 0;
    for (const Mip::Row& row : mip.rows) {
        count += row.terms.size();
    }
    return count;
}

std::pair<Mip::Row&, Term> coefficient_at(Mip& mip, std::size_t place) {
    auto row = mip.rows.begin();
    for (; place >= row->terms.size(); ++row) {
        place -= row->terms.size();
    }
    return {*row, row->terms[place]};
}

/// Adds `change` to a coefficient, and moves the sides with the row's sum at `point`.
void change_coefficient(Mip::Row& row, const Term& change, std::span<const Rational> point) {
    add_multiple(row.terms, std::span(&change, 1), 1);
    row.sides = row.sides + Extent::only(change.coefficient * point[change.column]);
}

/// A number that is nearer to ±1, or has no fraction. ±1 stays.
Rational plainer(const Rational& value) {
    const Rational size = value.is_integer() ? (abs(value) / 2).floor() : abs(value).floor();
    return std::max<Rational>(size, 1) * value.sign();
}

bool drop_objective(Specimen& specimen, std::size_t /*place*/) {
    bool had_one = false;
    for (Mip::Column& column : specimen.mip.columns) {
        had_one = std::exchange(column.cost, 0) != 0 || had_one;
        had_one = std::exchange(column.square, 0) != 0 || had_one;
    }
    return had_one;
}

bool drop_row(Specimen& specimen, std::size_t i) {
    specimen.mip.rows[i].sides = {};
    return true;
}

bool fix_column(Specimen& specimen, std::size_t place) {
    const auto k = static_cast<int>(place);
    for (Mip::Row& row : specimen.mip.rows) {
        change_coefficient(row, {k, -coefficient_of(row.terms, k)}, specimen.point);
        for (Term& term : row.terms) {
            term.column -= term.column > k ? 1 : 0;
        }
    }
    specimen.mip.columns.erase(specimen.mip.columns.begin() + k);
    specimen.point.erase(specimen.point.begin() + k);
    return true;
}

/// Solves the shortest equation of a column for it, and puts that in everywhere. Its bounds become the equation's
/// sides.
bool eliminate_column(Specimen& specimen, std::size_t place) {
    const auto k = static_cast<int>(place);
    Mip& mip = specimen.mip;
    Mip::Row* pivot = nullptr;
    for (Mip::Row& row : mip.rows) {
        if (row.sides.is_point() && coefficient_of(row.terms, k) != 0 &&
            (pivot == nullptr || row.terms.size() < pivot->terms.size())) {
            pivot = &row;
        }
    }
    if (pivot == nullptr || mip.is_quadratic()) {
        return false;
    }
    // Rows and objective are multiplied, since a quotient might not be exact in a double.
    const Rational own = coefficient_of(pivot->terms, k);
    for (Mip::Row& row : mip.rows) {
        if (const Rational coefficient = coefficient_of(row.terms, k); &row != pivot && coefficient != 0) {
            const Rational ratio = coefficient / own;
            row.multiply_by(ratio.denominator());
            add_multiple(row.terms, pivot->terms, -ratio.numerator());
            row.sides = row.sides + (pivot->sides * -ratio.numerator());
        }
    }
    const Rational ratio = mip.columns[k].cost / own;
    for (int other = 0; other < std::ssize(mip.columns); ++other) {
        Rational& cost = mip.columns[other].cost;
        cost = (cost * ratio.denominator()) - (coefficient_of(pivot->terms, other) * ratio.numerator());
    }
    pivot->sides = pivot->sides + (mip.columns[k].bounds * -own);
    std::erase_if(pivot->terms, [&](const Term& term) { return term.column == k; });
    return fix_column(specimen, place);
}

/// Moves a fractional value of the witness to a whole one, and the sides of its rows with it. Thirds cannot be written.
bool round_value(Specimen& specimen, std::size_t k) {
    const Rational move = specimen.point[k].floor() - specimen.point[k];
    specimen.point[k] += move;
    specimen.mip.columns[k].bounds = specimen.mip.columns[k].bounds.outward();
    for (Mip::Row& row : specimen.mip.rows) {
        if (const Rational sum = sum_at(row.terms, specimen.point); !row.sides.contains(sum) && specimen.has_witness) {
            row.sides = row.sides + Extent::only(sum - row.sides.nearest_to(sum));
        }
    }
    return move != 0;
}

bool drop_coefficient(Specimen& specimen, std::size_t place) {
    const auto [row, term] = coefficient_at(specimen.mip, place);
    change_coefficient(row, {term.column, -term.coefficient}, specimen.point);
    return true;
}

bool drop_cost(Specimen& specimen, std::size_t k) {
    return std::exchange(specimen.mip.columns[k].cost, 0) != 0;
}

bool drop_side(Specimen& specimen, std::size_t place) {
    Extent& sides = specimen.mip.rows[place / 2].sides;
    const bool had_both = sides.is_finite();
    (place % 2 == 0 ? sides.low : sides.high).reset();
    return had_both;
}

/// An infinite bound becomes finite, and a finite one goes most of the way to the witness.
bool tighten_bound(Specimen& specimen, std::size_t place) {
    const Rational& value = specimen.point[place / 2];
    Extent& bounds = specimen.mip.columns[place / 2].bounds;
    std::optional<Rational>& bound = place % 2 == 0 ? bounds.low : bounds.high;
    const Rational distance = bound ? abs(*bound - value) : 100;
    const Rational nearer = distance > 4 ? (distance / 4).ceil() : std::min<Rational>(distance, 1);
    const Rational moved = place % 2 == 0 ? (value - nearer).floor() : (value + nearer).ceil();
    return std::exchange(bound, moved) != moved;
}

/// So that the continuous columns which remain are those that the failure needs.
bool make_integer(Specimen& specimen, std::size_t k) {
    Mip::Column& column = specimen.mip.columns[k];
    if (column.integer || !specimen.point[k].is_integer() || !specimen.takes_integers) {
        return false;
    }
    column.integer = true;
    column.bounds = column.bounds.outward();
    return true;
}

bool count_from_zero(Specimen& specimen, std::size_t k) {
    Mip::Column& column = specimen.mip.columns[k];
    const Rational low = column.bounds.low.value_or(0);
    for (Mip::Row& row : specimen.mip.rows) {
        row.sides = row.sides + Extent::only(-low * coefficient_of(row.terms, static_cast<int>(k)));
    }
    column.bounds = column.bounds + Extent::only(-low);
    specimen.point[k] -= low;
    return low != 0;
}

bool divide_row(Specimen& specimen, std::size_t i) {
    Mip::Row& row = specimen.mip.rows[i];
    Rational divisor;
    for (const Term& term : row.terms) {
        divisor = gcd(divisor, term.coefficient);
    }
    row.multiply_by(1 / divisor);
    return divisor != 1;
}

bool round_sides(Specimen& specimen, std::size_t i) {
    Extent& sides = specimen.mip.rows[i].sides;
    return !sides.is_point() && std::exchange(sides, sides.outward()) != sides;
}

bool simplify_coefficient(Specimen& specimen, std::size_t place) {
    const auto [row, term] = coefficient_at(specimen.mip, place);
    change_coefficient(row, {term.column, plainer(term.coefficient) - term.coefficient}, specimen.point);
    return abs(term.coefficient) != 1;
}

bool simplify_cost(Specimen& specimen, std::size_t k) {
    Rational& cost = specimen.mip.columns[k].cost;
    return std::exchange(cost, plainer(cost)) != cost;
}

/// Marks the bounds that "terms ≤ side" or "terms ≥ side" makes finite. Only whether an end is there matters.
bool spread_finiteness(std::vector<Extent>& bounds, const Mip::Row& row, bool is_high) {
    const auto opposes = [&](const Term& term) -> std::optional<Rational>& {
        return (term.coefficient > 0) == is_high ? bounds[term.column].low : bounds[term.column].high;
    };
    const auto open = std::ranges::count_if(row.terms, [&](const Term& term) { return !opposes(term); });
    bool has_spread = false;
    for (const Term& term : row.terms) {
        std::optional<Rational>& limited = opposes({term.column, -term.coefficient});
        if (!limited && open == (opposes(term) ? 0 : 1)) {
            limited = 0;
            has_spread = true;
        }
    }
    return has_spread;
}

} // namespace

std::span<const Reduction> reductions() {
    static constexpr auto all = std::to_array<Reduction>({
        {one_place, drop_objective},
        {each_row, drop_row, true},
        {each_column, fix_column, true},
        {each_column, eliminate_column},
        {each_column, round_value},
        {each_column, drop_cost, true},
        {each_coefficient, drop_coefficient},
        {twice<each_row>, drop_side},
        {twice<each_column>, tighten_bound},
        {each_column, make_integer},
        {each_column, count_from_zero},
        {each_row, divide_row},
        {each_row, round_sides},
        {each_coefficient, simplify_coefficient},
        {each_column, simplify_cost},
    });
    return all;
}

void tidy(Mip& mip) {
    std::erase_if(mip.rows, [](const Mip::Row& row) { return row.terms.empty() || row.sides == Extent(); });
    for (Mip::Row& row : mip.rows) {
        std::ranges::sort(row.terms, {}, &Term::column);
    }
    mip.number_names("x");
}

bool is_plainly_bounded(const Mip& mip) {
    std::vector<Extent> bounds(mip.columns.size());
    std::ranges::transform(mip.columns, bounds.begin(), &Mip::Column::bounds);
    for (bool has_spread = true; std::exchange(has_spread, false);) {
        for (const Mip::Row& row : mip.rows) {
            has_spread = (row.sides.low && spread_finiteness(bounds, row, false)) || has_spread;
            has_spread = (row.sides.high && spread_finiteness(bounds, row, true)) || has_spread;
        }
    }
    for (std::size_t k = 0; k < bounds.size(); ++k) {
        if (!(bounds[k] * mip.columns[k].cost).low) {
            return false;
        }
    }
    return true;
}

} // namespace unitshop::detail::inline external
