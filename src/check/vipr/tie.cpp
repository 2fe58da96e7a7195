#include "check/vipr/tie.hpp"

#include "check/vipr/period_program.hpp"
#include "message/vipr.hpp"
#include "number/refuse.hpp"

#include <algorithm>

namespace unitshop::detail::vipr {
namespace {

std::vector<int> columns_named(const Program& stated, const Program& model) {
    std::map<std::string_view, int> unused;
    for (const Column& column : model.columns) {
        unused.emplace(column.name, static_cast<int>(unused.size()));
    }
    std::vector<int> column_of;
    for (const Column& variable : stated.columns) {
        const auto found = unused.extract(column_name(variable.name));
        refuse_unless<OtherProgram>(!found.empty(), why::vipr::unknown_variable, why::vipr::Name{variable.name});
        refuse_unless<OtherProgram>(!variable.integer || model.columns[found.mapped()].integer, why::vipr::not_integer,
                                    why::vipr::Name{variable.name});
        column_of.push_back(found.mapped());
    }
    return column_of;
}

Row in_columns(Row row, const std::vector<int>& column_of) {
    for (Term& term : row.terms) {
        term.column = column_of[term.column];
    }
    row.terms = tidied(std::move(row.terms));
    return row;
}

/// Moves the fixed columns of `model` to the right side.
Row without_constants(const Row& row, const Program& model) {
    Row rest{.sense = row.sense, .side = row.side};
    for (const Term& term : row.terms) {
        if (const Column& column = model.columns[term.column]; column.lower && column.lower == column.upper) {
            rest.side -= term.coefficient * *column.lower;
        } else {
            rest.terms.push_back(term);
        }
    }
    return rest;
}

/// The rows and bounds of a model, to be found by their terms.
class Facts {
public:
    explicit Facts(const Program& model) : model_(&model) {
        add({});
        for (const Row& row : model.rows) {
            add(row);
        }
        for (int k = 0; k < std::ssize(model.columns); ++k) {
            const Column& column = model.columns[k];
            for (const auto& [sense, bound] : {std::pair{at_least, column.lower}, std::pair{at_most, column.upper}}) {
                if (bound) {
                    add({{{k, 1}}, sense, *bound});
                }
            }
        }
    }

    [[nodiscard]] bool imply(const Row& row) const {
        const Row plain = normalised(without_constants(row, *model_));
        const auto [first, last] = rows_.equal_range(plain.terms);
        return std::any_of(first, last, [&](const auto& entry) { return dominates(entry.second, plain); });
    }

private:
    void add(const Row& row) {
        const Row plain = normalised(without_constants(row, *model_));
        rows_.emplace(plain.terms, plain);
    }

    const Program* model_;
    std::multimap<Terms, Row> rows_;
};

} // namespace

std::string_view column_name(std::string_view variable) {
    constexpr std::string_view prefix = "t_";
    return variable.starts_with(prefix) ? variable.substr(prefix.size()) : variable;
}

Tie tie(const Program& stated, const Program& model) {
    refuse_unless<OtherProgram>(!stated.maximises && !model.maximises, why::vipr::maximises);
    std::vector<int> column_of = columns_named(stated, model);
    const Facts facts(model);
    for (std::size_t k = 0; k < stated.rows.size(); ++k) {
        refuse_unless<OtherProgram>(facts.imply(in_columns(stated.rows[k], column_of)), why::vipr::foreign_row,
                                    stated.row_names[k]);
    }

    // Each objective is its terms less its side.
    const Row theirs = without_constants(in_columns({stated.objective}, column_of), model);
    const Row ours = without_constants({model.objective}, model);
    refuse_unless<OtherProgram>(normalised(theirs).terms == normalised(ours).terms, why::vipr::other_objective);
    const Rational scale = ours.terms.empty() ? 1 : theirs.terms[0].coefficient / ours.terms[0].coefficient;
    refuse_unless<OtherProgram>(scale.sign() == 1, why::vipr::other_objective);
    return {std::move(column_of), scale, (theirs.side / scale) - ours.side};
}

// Every allowed schedule gives a point of the period model that costs no more, and so a point of the proof's program.
void add_proof(const Costs& costs, const Conclusion& proof, Report& report) {
    const Tie tied = tie(proof.program, period_program(costs).program);
    if (proof.verdict == Verdict::false_claim) {
        return;
    }
    if (proof.claim.lower) {
        const Real bound = tied.shift + (*proof.claim.lower / tied.scale);
        report.lower_bound = std::max(report.lower_bound, std::optional(bound));
    }
    if (report.verdict != Verdict::unproved) {
        return;
    }
    if (!report.objective) {
        report.verdict = proof.claim.infeasible ? Verdict::proved_infeasible : Verdict::unproved;
    } else if (report.objective == report.lower_bound) {
        report.verdict = Verdict::optimal;
    }
}

} // namespace unitshop::detail::vipr
