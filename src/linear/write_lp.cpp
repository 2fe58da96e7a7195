// The objective names every column, since GLPK numbers columns by first appearance.

#include "linear/write.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ostream>

namespace unitshop::detail::inline linear {
namespace {

/// Writes words, and starts a new line before one that would make the line long.
class Wrapped {
public:
    explicit Wrapped(std::ostream& out) : out_(&out) {}

    void word(std::string_view text) {
        if (!line_.empty() && line_.size() + text.size() > 100) {
            end_line();
            line_ = " ";
        }
        line_.append(" ").append(text);
    }
    void term(const Rational& coefficient, std::string_view name, bool first) {
        const std::string_view plus = first ? "" : "+ ";
        const std::string factor = abs(coefficient) == 1 ? "" : decimal(abs(coefficient)) + " ";
        word(fmt::format("{}{}{}", coefficient < 0 ? "- " : plus, factor, name));
    }
    void end_line() {
        *out_ << line_ << '\n';
        line_.clear();
    }

private:
    std::ostream* out_;
    std::string line_;
};

void write_objective(Wrapped& text, const Mip& mip) {
    text.word("cost:");
    for (const Mip::Column& column : mip.columns) {
        text.term(column.cost, column.name, &column == mip.columns.data());
    }
    if (mip.is_quadratic()) {
        text.word("+ [");
        bool first = true;
        for (const Mip::Column& column : mip.columns) {
            if (!column.square.is_zero()) {
                text.term(column.square * 2, column.name + "^2", std::exchange(first, false));
            }
        }
        text.word("] / 2");
    }
    text.end_line();
}

void write_lp_row(Wrapped& text, const Mip& mip, const Mip::Row& row) {
    const auto write = [&](std::string_view suffix, std::string_view symbol, const Rational& side) {
        text.word(fmt::format("{}{}:", row.name, suffix));
        for (const Term& term : row.terms) {
            text.term(term.coefficient, mip.columns[term.column].name, &term == row.terms.data());
        }
        text.word(fmt::format("{} {}", symbol, decimal(side)));
        text.end_line();
    };
    const auto& [low, high] = row.sides;
    if (low) {
        write("", row.sides.is_point() ? "=" : ">=", *low);
    }
    if (high && !row.sides.is_point()) {
        write(low ? "_high" : "", "<=", *high);
    }
}

} // namespace

void write_lp(std::ostream& out, const Mip& mip) {
    Wrapped text(out);
    out << "Minimize\n";
    write_objective(text, mip);
    out << "Subject To\n";
    for (const Mip::Row& row : mip.rows) {
        write_lp_row(text, mip, row);
    }
    out << "Bounds\n";
    for (const Mip::Column& column : mip.columns) {
        const auto& [low, high] = column.bounds;
        out << fmt::format(" {} <= {} <= {}\n", low ? decimal(*low) : "-inf", column.name,
                           high ? decimal(*high) : "+inf");
    }
    if (std::ranges::any_of(mip.columns, &Mip::Column::integer)) {
        out << "Generals\n";
        for (const Mip::Column& column : mip.columns) {
            if (column.integer) {
                text.word(column.name);
            }
        }
        text.end_line();
    }
    out << "End\n";
}

} // namespace unitshop::detail::inline linear
