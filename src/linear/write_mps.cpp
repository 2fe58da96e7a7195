#include "linear/write.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ostream>

namespace unitshop::detail::inline linear {
namespace {

/// Cbc and Clp refuse a number with more than 23 decimals, so an exponent takes up the rest.
std::string mps_number(const Rational& value) {
    constexpr int most_decimals = 23;
    std::string text = decimal(value);
    const std::size_t point = text.find('.');
    const int excess = point == std::string::npos ? 0 : static_cast<int>(text.size() - point) - 1 - most_decimals;
    if (excess <= 0 || text.find('e') != std::string::npos) {
        return text;
    }
    return fmt::format("{}e-{}", decimal(Rational::parse(text) * pow(Rational(10), excess)), excess);
}

char row_type(const Extent& sides) {
    if (sides.is_point()) {
        return 'E';
    }
    return sides.low ? 'G' : 'L';
}

void write_mps_columns(std::ostream& out, const Mip& mip) {
    std::vector<std::vector<std::pair<const Mip::Row*, const Rational*>>> entries(mip.columns.size());
    for (const Mip::Row& row : mip.rows) {
        for (const Term& term : row.terms) {
            entries[term.column].emplace_back(&row, &term.coefficient);
        }
    }
    bool in_integers = false;
    int markers = 0;
    const auto mark = [&](bool integer) {
        if (std::exchange(in_integers, integer) != integer) {
            out << fmt::format(" marker_{} 'MARKER' '{}'\n", ++markers, integer ? "INTORG" : "INTEND");
        }
    };
    for (std::size_t k = 0; k < entries.size(); ++k) {
        const Mip::Column& column = mip.columns[k];
        mark(column.integer);
        out << fmt::format(" {} cost {}\n", column.name, mps_number(column.cost));
        for (const auto& [row, coefficient] : entries[k]) {
            out << fmt::format(" {} {} {}\n", column.name, row->name, mps_number(*coefficient));
        }
    }
    mark(false);
}

/// A row with two sides is of type G, and its range leads up to the other side.
void write_mps_sides(std::ostream& out, const Mip& mip) {
    out << "RHS\n";
    std::string ranges;
    for (const Mip::Row& row : mip.rows) {
        const auto& [low, high] = row.sides;
        if (const Rational& side = low ? *low : *high; !side.is_zero()) {
            out << fmt::format(" rhs {} {}\n", row.name, mps_number(side));
        }
        if (low && high && low != high) {
            ranges += fmt::format(" range {} {}\n", row.name, mps_number(*high - *low));
        }
    }
    out << (ranges.empty() ? "" : "RANGES\n") << ranges;
}

/// Both bounds are always stated, since readers differ on those that an integer column has by default.
void write_mps_bounds(std::ostream& out, const Mip::Column& column) {
    const auto& [low, high] = column.bounds;
    if (!low && !high) {
        out << fmt::format(" FR bound {}\n", column.name);
        return;
    }
    out << (low ? fmt::format(" LO bound {} {}\n", column.name, mps_number(*low))
                : fmt::format(" MI bound {}\n", column.name));
    out << (high ? fmt::format(" UP bound {} {}\n", column.name, mps_number(*high))
                 : fmt::format(" PL bound {}\n", column.name));
}

} // namespace

void write_mps(std::ostream& out, const Mip& mip) {
    out << "NAME unitshop FREE\nROWS\n N cost\n"; // Without FREE, Cbc takes short lines for fixed columns.
    for (const Mip::Row& row : mip.rows) {
        out << fmt::format(" {} {}\n", row_type(row.sides), row.name);
    }
    out << "COLUMNS\n";
    write_mps_columns(out, mip);
    write_mps_sides(out, mip);
    out << "BOUNDS\n";
    for (const Mip::Column& column : mip.columns) {
        write_mps_bounds(out, column);
    }
    if (mip.is_quadratic()) {
        out << "QUADOBJ\n";
        for (const Mip::Column& column : mip.columns) {
            if (!column.square.is_zero()) {
                out << fmt::format(" {0} {0} {1}\n", column.name, mps_number(column.square * 2));
            }
        }
    }
    out << "ENDATA\n";
}

} // namespace unitshop::detail::inline linear
