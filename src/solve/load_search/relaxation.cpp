// The linear program of a case. Its variables are:
//   x[k, c]  a *placement*: how many jobs of kind k complete in level c
//   N(t)     how many jobs are complete by time t, within the case's range
//   a shortfall of the placements below N(t), at a high cost, which keeps the program feasible if some are missing
//   a slack for each load rule N(t) + … + N(t + m − 1) ≤ mt, and for each cut
// The row of a count or a load rule is its equation less the one before, which leaves few entries in a column.
//
// Its costs are reduced costs in the scale of the gap, as search/gap_scale.hpp explains.

#include "solve/load_search/relaxation.hpp"
#include "solve/load_search/tuning.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace unitshop::detail {

using namespace load_tuning;

namespace {

double program_cost(const Rational& exact, const GapScale& scale) {
    return std::clamp(scale.share(exact) * scaled_gap, -max_cost, max_cost);
}

/// The new reduced cost of a column, as an integer, given its old one and the program's new one. The program may have
/// seen a capped cost, so only the change is taken from it. What it calls zero is made exactly zero, or every basic
/// slack would leave a little noise in the leaf.
Rational corrected_cost(const Rational& exact, double reduced, const GapScale& scale) {
    const double given = program_cost(exact, scale);
    if (!std::isfinite(reduced) || (std::abs(given) < max_cost && std::abs(reduced) < negligible)) {
        return 0;
    }
    return exact - scale.amount((given - reduced) / scaled_gap);
}

} // namespace

Relaxation::Relaxation(const LoadBound& bound, std::span<const int> order, std::span<const int> times,
                       const Budget& budget)
    : bound_(&bound), model_(&bound.model()), pool_(bound.pool().get()), levels_(model_->last_level()),
      rules_(model_->rules()), program_(budget), ranges_(bound.table().instance()), columns_(model_->kinds().size()),
      counts_(model_->time(levels_)) {
    build();
    for (int place = 0; place < model_->jobs(); ++place) {
        const int kind = model_->kind_of(order[place]);
        add_placements(kind, levels_, 0); // With it, the program is feasible whenever the case is.
        add_placements(kind, model_->level_from(times[place]), 0);
        add_placements(kind, model_->level_from(place + 1 + (model_->machines() / 2)), first_reach);
    }
}

Relaxation::Entries Relaxation::count_entries(int level) const {
    Entries entries;
    const auto add = [&](int row, int value) {
        if (value != 0) {
            entries.push_back({.row = row, .value = static_cast<double>(value)});
        }
    };
    add(level, -1);
    add(level + 1, level + 1 < levels_ ? 1 : 0);
    const auto load = [&](int rule) {
        return rule < 0 ? 0 : model_->load(rule, level) - model_->load(rule, level + 1);
    };
    const int last_rule = std::min(level + 1, rules_ - 1);
    for (int rule = model_->level_from(model_->time(level) - model_->machines()); rule <= last_rule; ++rule) {
        add(rule_row(rule), load(rule) - load(rule - 1));
    }
    for (int k = 0; k < cut_count(); ++k) {
        const TabulatedCut& cut = (*pool_)[cuts_[k].cut];
        add(cut_row(k), cut.group_share(cuts_[k].group, level) - cut.group_share(cuts_[k].group, level + 1));
    }
    return entries;
}

/// Gives the program all rows and columns. Until `improve` gives a column its cost, it stays out of the trials.
void Relaxation::build() {
    program_.clear();
    program_.expect_ties();
    const auto add_equation = [&](auto value) {
        program_.add_row(static_cast<double>(value), static_cast<double>(value));
    };
    for (int level = 0; level < levels_; ++level) {
        add_equation(0);
    }
    for (int rule = 0; rule < rules_; ++rule) {
        add_equation(std::int64_t{model_->machines()} * (model_->time(rule) - (rule > 0 ? model_->time(rule - 1) : 0)));
    }
    for (const LoadModel::Kind& kind : model_->kinds()) {
        add_equation(kind.count);
    }
    for (const CutRow& row : cuts_) {
        std::int64_t right_side = (*pool_)[row.cut].right_side;
        for (std::size_t kind = 0; kind < columns_.size(); ++kind) {
            right_side -= std::int64_t{row.offsets[kind]} * model_->kinds()[kind].count;
        }
        add_equation(right_side);
    }

    std::vector<Entries> counts;
    for (int level = 0; level < levels_; ++level) {
        program_.add_column(0, 0, 0, counts.emplace_back(count_entries(level)));
    }
    for (Entries& entries : counts) {
        std::ranges::for_each(entries, [](double& value) { value = -value; }, &LinearProgram::Entry::value);
        program_.add_column(max_cost, 0, LinearProgram::infinity, entries);
    }
    for (int rule = 0; rule < rules_; ++rule) {
        const Entries entries{{.row = rule_row(rule), .value = 1}, {.row = rule_row(rule + 1), .value = -1}};
        program_.add_column(0, 0, LinearProgram::infinity, std::span(entries).first(rule + 1 < rules_ ? 2 : 1));
    }
    for (int k = 0; k < cut_count(); ++k) {
        program_.add_column(0, 0, LinearProgram::infinity, Entries{{.row = cut_row(k), .value = 1}});
    }
    for (int kind = 0; kind < std::ssize(columns_); ++kind) {
        for (Column& column : columns_[kind]) {
            column.index = add_placement(kind, column.level);
        }
    }
    for (int level = 0; level < levels_; ++level) {
        set_count_bounds(level);
    }
}

int Relaxation::add_placement(int kind, int level) {
    Entries entries{{.row = kind_row(kind), .value = 1}};
    if (level < levels_) {
        entries.push_back({.row = level, .value = 1});
    }
    for (int k = 0; k < cut_count(); ++k) {
        const auto& [index, group, offsets, idle_rounds] = cuts_[k];
        const TabulatedCut& cut = (*pool_)[index];
        if (const int value = cut.share(kind, level) - cut.group_share(group, level) - offsets[kind]; value != 0) {
            entries.push_back({.row = cut_row(k), .value = static_cast<double>(value)});
        }
    }
    return program_.add_column(max_cost, 0, LinearProgram::infinity, entries);
}

void Relaxation::add_placements(int kind, int centre, int reach) {
    std::vector<Column>& columns = columns_[kind];
    for (int level = std::max(centre - reach, 0); level <= std::min(centre + reach, levels_); ++level) {
        const auto next = std::ranges::lower_bound(columns, level, {}, &Column::level);
        if (next == columns.end() || next->level != level) {
            columns.insert(next,
                           {.level = level, .index = add_placement(kind, level), .cost = bound_->cost(kind, level)});
        }
    }
}

void Relaxation::set_count_bounds(int level) {
    program_.set_column_bounds(level, ranges_.least(model_->time(level)), ranges_.most(model_->time(level)));
}

void Relaxation::set_ranges(const CountRanges& ranges) {
    const CountRanges before = std::exchange(ranges_, ranges);
    for (int level = 0; level < levels_; ++level) {
        if (const int t = model_->time(level); ranges.least(t) != before.least(t) || ranges.most(t) != before.most(t)) {
            set_count_bounds(level);
        }
    }
}

void Relaxation::set_placement_costs(const Dual& dual, const GapScale& scale) {
    Penalties penalties(*pool_, dual.leaf);
    for (int kind = 0; kind < std::ssize(columns_); ++kind) {
        penalties.select(kind);
        for (const Column& column : columns_[kind]) {
            const Rational reduced = column.cost + penalties.total(column.level) - dual.choices[kind].value;
            program_.set_cost(column.index, program_cost(reduced, scale));
        }
    }
}

std::optional<proof::LoadLeaf> Relaxation::improve(const Dual& dual, const Rational& gap, int max_pivots) {
    // The reduced cost of a slack is its multiplier, and that of a count is `least` less `most`.
    std::vector<Rational> exact(cut_column(cut_count()));
    for (const auto& [t, value] : dual.leaf.least) {
        exact[model_->level_from(t)] += value;
    }
    for (const auto& [t, value] : dual.leaf.most) {
        exact[model_->level_from(t)] -= value;
    }
    for (const auto& [t, value] : dual.leaf.load) {
        exact[rule_column(model_->level_from(t))] += value;
    }
    for (const auto& [index, value] : dual.leaf.cuts) {
        const auto row = std::ranges::lower_bound(cuts_, index, {}, &CutRow::cut);
        assert(row != cuts_.end() && row->cut == index); // A cut is not dropped while it is priced.
        exact[cut_column(static_cast<int>(row - cuts_.begin()))] += value;
    }
    const GapScale scale(gap);
    for (int column = 0; column < std::ssize(exact); ++column) {
        const bool is_shortfall = column >= shortfall_column(0) && column < rule_column(0);
        program_.set_cost(column, is_shortfall ? max_cost : program_cost(exact[column], scale));
    }
    set_placement_costs(dual, scale);
    if (program_.solve(max_pivots) != LinearProgram::Outcome::optimal) {
        return std::nullopt;
    }
    objective_ = program_.objective();
    read_counts();

    const auto corrected = [&](int column) {
        return corrected_cost(exact[column], program_.reduced_costs()[column], scale);
    };
    proof::LoadLeaf leaf;
    for (int level = 0; level < levels_; ++level) {
        const int t = model_->time(level);
        if (const Rational value = corrected(level); value > 0 && ranges_.least(t) > 0) {
            leaf.least.push_back({.index = t, .value = value});
        } else if (value < 0 && ranges_.most(t) < model_->jobs()) {
            leaf.most.push_back({.index = t, .value = -value});
        }
    }
    for (int rule = 0; rule < rules_; ++rule) {
        leaf.load.push_back({.index = model_->time(rule), .value = corrected(rule_column(rule))});
    }
    for (int k = 0; k < cut_count(); ++k) {
        leaf.cuts.push_back({.index = cuts_[k].cut, .value = corrected(cut_column(k))});
    }
    transform_multipliers(leaf, [](const Rational& value) { return std::max(value, Rational()); });
    return leaf;
}

/// Whatever Clp says, the counts lie within the case, so a split of one leaves neither side empty.
void Relaxation::read_counts() {
    const std::span<const double> values = program_.values();
    for (int level = 0; level < levels_; ++level) {
        const int t = model_->time(level);
        const double count = std::fmin(std::fmax(values[level], ranges_.least(t)), ranges_.most(t));
        std::fill(counts_.begin() + t, counts_.begin() + model_->time(level + 1), count);
    }
}

Rational Relaxation::add_columns(const Dual& dual) {
    Penalties penalties(*pool_, dual.leaf);
    Rational loss;
    for (int kind = 0; kind < std::ssize(columns_); ++kind) {
        const auto& [level, value] = dual.choices[kind];
        if (std::ranges::binary_search(columns_[kind], level, {}, &Column::level)) {
            continue;
        }
        penalties.select(kind);
        assert(columns_[kind].back().level == levels_); // That column is never dropped, and has no penalty.
        Rational present = columns_[kind].back().cost;
        for (const Column& column : columns_[kind]) {
            present = std::min(present, column.cost + penalties.total(column.level));
        }
        if (value < present) {
            loss += (present - value) * model_->kinds()[kind].count;
            add_placements(kind, level, 0);
        }
    }
    return loss;
}

double Relaxation::gain(const CountRanges& part, const LinearProgram::Basis& start, int max_pivots) {
    set_ranges(part);
    program_.set_basis(start);
    program_.expect_short_solves();
    if (program_.solve(max_pivots) == LinearProgram::Outcome::infeasible) {
        return 1;
    }
    read_counts();
    return std::fmin(std::fmax((program_.objective() - objective_) / scaled_gap, 0), 1);
}

/// A column that came after the last solve is taken to be unused and tied.
RelaxedSolution::Variable Relaxation::variable(int column) const {
    if (column >= std::ssize(program_.values())) {
        return {};
    }
    return {.value = program_.values()[column], .reduced_cost = program_.reduced_costs()[column] / scaled_gap};
}

RelaxedSolution Relaxation::solution() const {
    RelaxedSolution solution;
    for (const std::vector<Column>& columns : columns_) {
        std::vector<RelaxedSolution::Placement>& placements = solution.placements.emplace_back();
        for (const Column& column : columns) {
            if (const auto jobs = variable(column.index);
                jobs.reduced_cost < 1 || jobs.value > 0 || placements.empty()) {
                placements.push_back({.level = column.level, .jobs = jobs});
            }
        }
        const auto jobs = [](const RelaxedSolution::Placement& placement) { return placement.jobs.value; };
        solution.homes.push_back(std::ranges::max_element(placements, {}, jobs)->level);
    }
    for (int rule = 0; rule < rules_; ++rule) {
        solution.rule_slacks.push_back(variable(rule_column(rule)));
    }
    solution.cut_slacks.resize(pool_->size());
    for (int k = 0; k < cut_count(); ++k) {
        solution.cuts.push_back(cuts_[k].cut);
        solution.cut_slacks[cuts_[k].cut] = variable(cut_column(k));
    }
    return solution;
}

/// The group is the one with most columns where the shares change, and a kind's offset is that of its busiest column.
Relaxation::CutRow Relaxation::row_for(int index) const {
    const TabulatedCut& cut = (*pool_)[index];
    std::vector<std::ptrdiff_t> columns_of_group(cut.shares.size() / cut.width());
    for (std::size_t kind = 0; kind < columns_.size(); ++kind) {
        const auto from = [&](int level) {
            return std::ranges::lower_bound(columns_[kind], level, {}, &Column::level);
        };
        columns_of_group[cut.group_of[kind]] += from(cut.last) - from(cut.first);
    }
    CutRow row{.cut = index,
               .group = static_cast<int>(std::ranges::max_element(columns_of_group) - columns_of_group.begin())};
    const auto jobs = [this](const Column& column) { return variable(column.index).value; };
    for (int kind = 0; kind < std::ssize(columns_); ++kind) {
        const int home = std::ranges::max_element(columns_[kind], {}, jobs)->level;
        row.offsets.push_back(cut.share(kind, home) - cut.group_share(row.group, home));
    }
    return row;
}

void Relaxation::change_cuts(std::span<const int> added, const Dual& dual, int rounds) {
    using Basis = LinearProgram::Basis;
    const Basis old = program_.basis();
    assert(std::ssize(old.columns) >= cut_column(cut_count()) && std::ssize(old.rows) == cut_row(cut_count()));
    Basis basis{.columns = {old.columns.begin(), old.columns.begin() + cut_column(0)},
                .rows = {old.rows.begin(), old.rows.begin() + cut_row(0)}};

    std::vector<CutRow> rows;
    for (int k = 0; k < cut_count(); ++k) {
        CutRow& row = cuts_[k];
        const bool is_idle = old.columns[cut_column(k)] == Basis::basic &&
                             !std::ranges::binary_search(dual.leaf.cuts, row.cut, {}, &Multiplier::index);
        row.idle_rounds = is_idle ? row.idle_rounds + 1 : 0;
        if (row.idle_rounds < rounds) {
            basis.columns.push_back(old.columns[cut_column(k)]);
            basis.rows.push_back(old.rows[cut_row(k)]);
            rows.push_back(std::move(row));
        }
    }
    for (const int cut : added) {
        basis.columns.push_back(Basis::basic);
        basis.rows.push_back(Basis::at_lower_bound);
        rows.push_back(row_for(cut));
    }
    cuts_ = std::move(rows);
    assert(std::ranges::is_sorted(cuts_, {}, &CutRow::cut));
    drop_idle_columns(old, basis);
    build();
    program_.set_basis(basis);
}

/// Appends the statuses in `old` of the columns that stay to `kept`.
void Relaxation::drop_idle_columns(const LinearProgram::Basis& old, LinearProgram::Basis& kept) {
    for (std::vector<Column>& columns : columns_) {
        for (Column& column : columns) {
            const bool is_idle = column.level < levels_ && variable(column.index).reduced_cost > idle_cost;
            column.idle_rounds = is_idle ? column.idle_rounds + 1 : 0;
        }
        std::erase_if(columns, [](const Column& column) { return column.idle_rounds >= column_patience; });
        for (const Column& column : columns) {
            const bool is_new = column.index >= std::ssize(old.columns);
            kept.columns.push_back(is_new ? LinearProgram::Basis::at_lower_bound : old.columns[column.index]);
        }
    }
}

} // namespace unitshop::detail
