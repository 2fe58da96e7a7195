// Where many load rules are tight, the relaxation falls a little short in many separate stretches of time. Cuts from
// the inverse then soon have large denominators, which gain little and spoil the program's precision. So each stretch
// gets an elimination of its own, as search/elimination.hpp explains. A candidate's variable is its distance from the
// nearer of 0 and 1.

#include "solve/selection/local_combinations.hpp"

#include "solve/search/elimination.hpp"
#include "solve/selection/tuning.hpp"

#include <numeric>

namespace unitshop::detail::selection {
namespace {

struct TightRow {
    StepRow row;
    RelaxedVariable slack;
    int first; ///< The candidates before it all have one share,
    int end;   ///< and those from here on none.
};

/// By ascending end.
std::vector<TightRow> tight_rows(const Candidates& candidates, const BoxedSimplex& program) {
    std::vector<TightRow> tight;
    const auto add = [&](StepRow row, RelaxedVariable slack) {
        const auto change = std::ranges::upper_bound(row.steps, 0, {}, &StepRow::Step::first);
        if (change != row.steps.end()) {
            const int first = change->first;
            const int end = row.steps.back().share == 0 ? row.steps.back().first : candidates.size();
            tight.push_back({std::move(row), slack, first, end});
        }
    };
    const std::vector<double> slack = candidates.slack(program.values());
    std::vector<double> multipliers(slack.size());
    for (int k = 0; k < std::ssize(program.rows()); ++k) {
        const StepRow& row = program.rows()[k];
        const RelaxedVariable own{program.values()[program.columns() + k],
                                  program.reduced_costs()[program.columns() + k]};
        if (!row.cut) {
            multipliers[row.time] = own.reduced_cost;
        } else if (own.value < tuning::most_slack) {
            add(row, own);
        }
    }
    for (int time = 1; time < std::ssize(slack); ++time) {
        if (slack[time] < tuning::most_slack) {
            add(candidates.load_rule(time), {std::max(slack[time], 0.0), multipliers[time]});
        }
    }
    std::ranges::stable_sort(tight, {}, &TightRow::end);
    return tight;
}

/// The variables that `rows` tell apart, with their entries.
std::vector<Equations::Column> columns_of(std::span<const TightRow> rows, const BoxedSimplex& program) {
    const auto column_of = [&](int k, int sign, RelaxedVariable variable) {
        Equations::Column column{.variable = variable};
        for (const TightRow& tight : rows) {
            column.entries.push_back(sign * tight.row.share(k));
        }
        return column;
    };
    const int first = std::ranges::min_element(rows, {}, &TightRow::first)->first;
    std::vector<Equations::Column> columns;
    // The earlier candidates act as one pair of variables. Both get 1 more, so that no cut leaves them a remainder.
    std::array<double, 2> earlier{1, 1};
    for (int k = 0; k < rows.back().end; ++k) {
        const double value = program.values()[k];
        const bool is_on_time = value > 0.5;
        const RelaxedVariable variable{is_on_time ? 1 - value : value, std::abs(program.reduced_costs()[k])};
        if (k < first) {
            earlier.at(is_on_time ? 1 : 0) += variable.value;
        } else if (variable.reduced_cost < 1 && !program.is_fixed(k)) {
            columns.push_back(column_of(k, is_on_time ? -1 : 1, variable));
        }
    }
    columns.push_back(column_of(0, 1, {earlier[0], 0}));
    columns.push_back(column_of(0, -1, {earlier[1], 0}));
    return columns;
}

/// The deepest multiples of one combination of `rows`, the first of which has the number `offset`.
void add_multiples(std::span<const TightRow> rows, int offset, std::span<const Equations::Column> columns,
                   std::span<const int> numerators, int prime, std::vector<Proposal>& proposals) {
    RemainderSums sums(prime);
    double right_side = 0; // It follows from the solution, which satisfies every equation.
    const auto add = [&](std::int64_t entry, const RelaxedVariable& variable) {
        sums.add(entry, variable);
        right_side += static_cast<double>(entry) * variable.value;
    };
    for (const auto& [variable, entries] : columns) {
        add(std::transform_reduce(entries.begin(), entries.end(), numerators.begin(), std::int64_t{0}), variable);
    }
    for (std::size_t k = 0; k < rows.size(); ++k) {
        add(numerators[k], rows[k].slack);
    }
    sums.set_right_side(std::llround(right_side));
    for (const auto& [depth, factor] : sums.deepest_multiples()) {
        Proposal& proposal = proposals.emplace_back(Proposal{{}, prime, depth});
        for (int k = 0; k < std::ssize(rows); ++k) {
            if (numerators[k] != 0) {
                proposal.numerators.emplace_back(offset + k, numerators[k] * factor % prime);
            }
        }
    }
}

} // namespace

LocalCombinations local_combinations(const Candidates& candidates, const BoxedSimplex& program, const Budget& budget) {
    std::vector<TightRow> tight = tight_rows(candidates, program);
    LocalCombinations found;
    const int step = tuning::stretch_step;
    for (int first = -step; first < std::ssize(tight) && !tight.empty() && !budget.expired(); first += step) {
        const int offset = std::max(first, 0);
        const int end = std::min(first + (2 * step), static_cast<int>(tight.size()));
        const std::span<const TightRow> rows = std::span(tight).subspan(offset, end - offset);
        const std::vector<Equations::Column> columns = columns_of(rows, program);
        std::vector<Equations::Column> weighted;
        std::ranges::copy_if(columns, std::back_inserter(weighted),
                             [](const Equations::Column& column) { return column.variable.weight() > 0; });
        std::vector<double> slacks;
        std::ranges::transform(rows, std::back_inserter(slacks), [](const TightRow& row) { return row.slack.value; });
        const Equations equations(std::move(weighted), slacks);
        std::vector<Proposal> proposals;
        for (const int prime : cut_primes) {
            for (const std::vector<int>& numerators : equations.combinations(prime)) {
                add_multiples(rows, offset, columns, numerators, prime, proposals);
            }
        }
        std::ranges::stable_sort(proposals, std::greater{}, &Proposal::depth);
        proposals.resize(std::min<std::size_t>(proposals.size(), tuning::cuts_per_stretch));
        std::ranges::move(proposals, std::back_inserter(found.proposals));
    }
    for (TightRow& each : tight) {
        found.rows.push_back(std::move(each.row));
    }
    return found;
}

} // namespace unitshop::detail::selection
