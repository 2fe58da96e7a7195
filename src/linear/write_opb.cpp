// OPB, in the strict form of the pseudo-Boolean competitions: the counts on the first line, variables x1, x2, … that
// are all binary, integer coefficients with signs, only >= and =, and one line for each row. The later
// competitions add "#equal=" and "intsize=" to the first line. We leave them out, since clasp 3.3 refuses them.

#include "linear/write.hpp"

#include <unitshop/fmt.hpp>

#include <algorithm>
#include <ostream>

namespace unitshop::detail::inline linear {
namespace {

void write_opb_term(std::ostream& out, const Rational& coefficient, std::size_t column) {
    out << fmt::format("{}{} x{} ", coefficient < 0 ? "" : "+", coefficient, column + 1);
}

/// Rows that stand for the bounds: one for a column that is fixed at 1, unless an equation says so already, and one
/// that always holds for a column that is in no other row, which some solvers would leave out of their answer.
std::vector<Mip::Row> rows_for_bounds(const Mip& mip) {
    std::vector<bool> is_stated(mip.columns.size());
    for (const Mip::Row& row : mip.rows) {
        for (const auto& [column, coefficient] : row.terms) {
            const bool sets_to_1 = row.terms.size() == 1 && row.sides == Extent::only(coefficient);
            is_stated[column] = is_stated[column] || sets_to_1 || !mip.columns[column].bounds.is_point();
        }
    }
    std::vector<Mip::Row> rows;
    for (int k = 0; k < std::ssize(mip.columns); ++k) {
        if (!is_stated[k]) {
            rows.push_back({.terms = {{k}}, .sides = {.low = mip.columns[k].bounds.low}});
        }
    }
    return rows;
}

void write_opb_row(std::ostream& out, const Mip::Row& row) {
    const auto write = [&](int sign, std::string_view symbol, const Rational& side) {
        for (const Term& term : row.terms) {
            write_opb_term(out, term.coefficient * sign, term.column);
        }
        out << fmt::format("{} {} ;\n", symbol, side * sign);
    };
    if (row.sides.low) {
        write(1, row.sides.is_point() ? "=" : ">=", *row.sides.low);
    }
    if (row.sides.high && !row.sides.is_point()) {
        write(-1, ">=", *row.sides.high);
    }
}

} // namespace

void write_opb(std::ostream& out, const Mip& mip, std::string_view comment) {
    const std::vector<Mip::Row> bounds = rows_for_bounds(mip);
    const auto has_two_lines = [](const Mip::Row& row) { return row.sides.is_finite() && !row.sides.is_point(); };
    const std::size_t lines = mip.rows.size() + bounds.size() + std::ranges::count_if(mip.rows, has_two_lines);
    out << fmt::format("* #variable= {} #constraint= {}\n", mip.columns.size(), lines) << comment;
    for (std::size_t k = 0; k < mip.columns.size(); ++k) {
        out << fmt::format("* x{} is {}\n", k + 1, mip.columns[k].name);
    }
    out << "min: ";
    const bool is_empty = std::ranges::all_of(mip.columns, &Rational::is_zero, &Mip::Column::cost);
    for (std::size_t k = 0; k < mip.columns.size(); ++k) {
        const Mip::Column& column = mip.columns[k];
        if (!column.cost.is_zero() || column.bounds.is_point() || (is_empty && k == 0)) {
            write_opb_term(out, column.cost, k);
        }
    }
    out << ";\n";
    for (const std::vector<Mip::Row>* rows : {&mip.rows, &bounds}) {
        for (const Mip::Row& row : *rows) {
            write_opb_row(out, row);
        }
    }
}

} // namespace unitshop::detail::inline linear
