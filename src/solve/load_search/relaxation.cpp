// The linear program of a case. Its variables are:
//   x[k, c]  a *placement*: how many jobs of kind k complete in slot c
//   N(t)     how many jobs are complete by slot t, within the case's range
//   a shortfall of the placements below N(t), at a high cost; it keeps the program feasible while placements are
//   missing a slack for each load rule N(t) + … + N(t + m − 1) ≤ mt, and for each cut
// The row of a count or a load rule is its equation less the one before, which leaves few entries in a column.
//
// The program never sees the jobs' costs. It gets the exact reduced costs under the best multipliers so far, in units
// of the gap that is left, and its duals are a correction to those multipliers. So each solve adds about seven correct
// digits, however large or close the costs are.

#include "solve/load_search/relaxation.hpp"
#include "solve/load_search/tuning.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace unitshop::detail {

using namespace load_tuning;

/// Converts between exact costs and the program's.
class Relaxation::Scale {
public:
    explicit Scale(const Rational& gap) : gap_(gap), step_(gap.to_double() / scaled_gap) {}

    [[nodiscard]] double cost(const Rational& exact) const {
        // With a larger step, a cost could overflow a double and yet be below the cap.
        const double value = step_ < 1e200 ? exact.to_double() / step_ : (exact / gap_).to_double() * scaled_gap;
        return std::clamp(value, -max_cost, max_cost);
    }

    /// The new reduced cost of a column, as an integer, given its old one and the program's new one.
    [[nodiscard]] Rational corrected(const Rational& exact, double reduced) const {
        const double given = cost(exact);
        const double priced = given - reduced;
        if (!std::isfinite(priced) || (std::abs(given) < max_cost && std::abs(reduced) < negligible)) {
            return 0;
        }
        if (const double change = priced * step_; std::abs(change) < 1e18) {
            return exact - std::llround(change);
        }
        return exact - (Rational::from_double(priced / scaled_gap) * gap_).floor();
    }

private:
    Rational gap_;
    double step_;
};

Relaxation::Relaxation(const LoadBound& bound, std::span<const int> order, std::span<const int> times,
                       const Budget& budget)
    : bound_(&bound), model_(&bound.model()), pool_(bound.pool().get()), slots_(model_->last_slot()),
      rules_(model_->rules()), program_(budget), ranges_(bound.table().instance()), columns_(model_->kinds().size()),
      counts_(model_->time(slots_)) {
    build();
    for (int place = 0; place < model_->jobs(); ++place) {
        const int kind = model_->kind_of(order[place]);
        add_placements(kind, slots_, 0); // With it, the program is feasible whenever the case is.
        add_placements(kind, model_->slot_from(times[place]), 0);
        add_placements(kind, model_->slot_from(place + 1 + (model_->machines() / 2)), first_reach);
    }
}

Relaxation::Entries Relaxation::count_entries(int slot) const {
    Entries entries;
    const auto add = [&](int row, int value) {
        if (value != 0) {
            entries.push_back({.row = row, .value = static_cast<double>(value)});
        }
    };
    add(slot, -1);
    add(slot + 1, slot + 1 < slots_ ? 1 : 0);
    const auto load = [&](int rule) { return rule < 0 ? 0 : model_->load(rule, slot) - model_->load(rule, slot + 1); };
    const int last_rule = std::min(slot + 1, rules_ - 1);
    for (int rule = model_->slot_from(model_->time(slot) - model_->machines()); rule <= last_rule; ++rule) {
        add(rule_row(rule), load(rule) - load(rule - 1));
    }
    for (int k = 0; k < cut_count(); ++k) {
        const TabulatedCut& cut = (*pool_)[cuts_[k].cut];
        add(cut_row(k), cut.group_share(cuts_[k].group, slot) - cut.group_share(cuts_[k].group, slot + 1));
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
    for (int slot = 0; slot < slots_; ++slot) {
        add_equation(0);
    }
    for (int rule = 0; rule < rules_; ++rule) {
        add_equation(std::int64_t{model_->machines()} * (model_->time(rule) - (rule > 0 ? model_->time(rule - 1) : 0)));
    }
    for (const LoadModel::Kind& kind : model_->kinds()) {
        add_equation(kind.count);
    }
    for (const CutRow& row : cuts_) {
        std::int64_t limit = (*pool_)[row.cut].limit;
        for (std::size_t kind = 0; kind < columns_.size(); ++kind) {
            limit -= std::int64_t{row.offsets[kind]} * model_->kinds()[kind].count;
        }
        add_equation(limit);
    }

    std::vector<Entries> counts;
    for (int slot = 0; slot < slots_; ++slot) {
        program_.add_column(0, 0, 0, counts.emplace_back(count_entries(slot)));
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
            column.index = add_placement(kind, column.slot);
        }
    }
    for (int slot = 0; slot < slots_; ++slot) {
        set_count_bounds(slot);
    }
}

int Relaxation::add_placement(int kind, int slot) {
    Entries entries{{.row = kind_row(kind), .value = 1}};
    if (slot < slots_) {
        entries.push_back({.row = slot, .value = 1});
    }
    for (int k = 0; k < cut_count(); ++k) {
        const auto& [index, group, offsets, idle_rounds] = cuts_[k];
        const TabulatedCut& cut = (*pool_)[index];
        if (const int value = cut.share(kind, slot) - cut.group_share(group, slot) - offsets[kind]; value != 0) {
            entries.push_back({.row = cut_row(k), .value = static_cast<double>(value)});
        }
    }
    return program_.add_column(max_cost, 0, LinearProgram::infinity, entries);
}

void Relaxation::add_placements(int kind, int centre, int reach) {
    std::vector<Column>& columns = columns_[kind];
    for (int slot = std::max(centre - reach, 0); slot <= std::min(centre + reach, slots_); ++slot) {
        const auto next = std::ranges::lower_bound(columns, slot, {}, &Column::slot);
        if (next == columns.end() || next->slot != slot) {
            columns.insert(next, {.slot = slot, .index = add_placement(kind, slot), .cost = bound_->cost(kind, slot)});
        }
    }
}

void Relaxation::set_count_bounds(int slot) {
    program_.set_column_bounds(slot, ranges_.least(model_->time(slot)), ranges_.most(model_->time(slot)));
}

void Relaxation::set_ranges(const CountRanges& ranges) {
    const CountRanges before = std::exchange(ranges_, ranges);
    for (int slot = 0; slot < slots_; ++slot) {
        if (const int t = model_->time(slot); ranges.least(t) != before.least(t) || ranges.most(t) != before.most(t)) {
            set_count_bounds(slot);
        }
    }
}

void Relaxation::set_placement_costs(const Dual& dual, const Scale& scale) {
    Penalties penalties(*pool_, dual.leaf);
    for (int kind = 0; kind < std::ssize(columns_); ++kind) {
        penalties.select(kind);
        for (const Column& column : columns_[kind]) {
            const Rational reduced = column.cost + penalties.total(column.slot) - dual.choices[kind].value;
            program_.set_cost(column.index, scale.cost(reduced));
        }
    }
}

std::optional<LoadLeaf> Relaxation::improve(const Dual& dual, const Rational& gap, int max_pivots) {
    // The reduced cost of a slack is its multiplier, and that of a count is `least` less `most`.
    std::vector<Rational> exact(cut_column(cut_count()));
    for (const auto& [t, value] : dual.leaf.least) {
        exact[model_->slot_from(t)] += value;
    }
    for (const auto& [t, value] : dual.leaf.most) {
        exact[model_->slot_from(t)] -= value;
    }
    for (const auto& [t, value] : dual.leaf.load) {
        exact[rule_column(model_->slot_from(t))] += value;
    }
    for (const auto& [index, value] : dual.leaf.cuts) {
        const auto row = std::ranges::lower_bound(cuts_, index, {}, &CutRow::cut);
        assert(row != cuts_.end() && row->cut == index); // A cut is not dropped while it is priced.
        exact[cut_column(static_cast<int>(row - cuts_.begin()))] += value;
    }
    const Scale scale(gap);
    for (int column = 0; column < std::ssize(exact); ++column) {
        const bool is_shortfall = column >= shortfall_column(0) && column < rule_column(0);
        program_.set_cost(column, is_shortfall ? max_cost : scale.cost(exact[column]));
    }
    set_placement_costs(dual, scale);
    if (program_.solve(max_pivots) != LinearProgram::Outcome::optimal) {
        return std::nullopt;
    }
    objective_ = program_.objective();
    read_counts();

    const auto corrected = [&](int column) { return scale.corrected(exact[column], program_.reduced_costs()[column]); };
    LoadLeaf leaf;
    for (int slot = 0; slot < slots_; ++slot) {
        const int t = model_->time(slot);
        if (const Rational value = corrected(slot); value > 0 && ranges_.least(t) > 0) {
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

void Relaxation::read_counts() {
    const std::span<const double> values = program_.values();
    for (int slot = 0; slot < slots_; ++slot) {
        const int t = model_->time(slot);
        const double count = std::fmin(std::fmax(values[slot], ranges_.least(t)), ranges_.most(t));
        std::fill(counts_.begin() + t, counts_.begin() + model_->time(slot + 1), count);
    }
}

Rational Relaxation::add_columns(const Dual& dual) {
    Penalties penalties(*pool_, dual.leaf);
    Rational loss;
    for (int kind = 0; kind < std::ssize(columns_); ++kind) {
        const auto& [slot, value] = dual.choices[kind];
        if (std::ranges::binary_search(columns_[kind], slot, {}, &Column::slot)) {
            continue;
        }
        penalties.select(kind);
        Rational present = columns_[kind].back().cost;
        for (const Column& column : columns_[kind]) {
            present = std::min(present, column.cost + penalties.total(column.slot));
        }
        if (value < present) {
            loss += (present - value) * model_->kinds()[kind].count;
            add_placements(kind, slot, 0);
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
                placements.push_back({.slot = column.slot, .jobs = jobs});
            }
        }
        const auto jobs = [](const RelaxedSolution::Placement& placement) { return placement.jobs.value; };
        solution.homes.push_back(std::ranges::max_element(placements, {}, jobs)->slot);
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
        const auto from = [&](int slot) { return std::ranges::lower_bound(columns_[kind], slot, {}, &Column::slot); };
        columns_of_group[cut.group_of[kind]] += from(cut.last) - from(cut.first);
    }
    CutRow row{.cut = index,
               .group = static_cast<int>(std::ranges::max_element(columns_of_group) - columns_of_group.begin())};
    const auto jobs = [this](const Column& column) { return variable(column.index).value; };
    for (int kind = 0; kind < std::ssize(columns_); ++kind) {
        const int home = std::ranges::max_element(columns_[kind], {}, jobs)->slot;
        row.offsets.push_back(cut.share(kind, home) - cut.group_share(row.group, home));
    }
    return row;
}

void Relaxation::change_cuts(std::span<const int> added, const Dual& dual, int rounds) {
    using Basis = LinearProgram::Basis;
    const Basis old = program_.basis();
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
    drop_idle_columns(old, basis);
    build();
    program_.set_basis(basis);
}

/// Appends the statuses in `old` of the columns that stay to `kept`.
void Relaxation::drop_idle_columns(const LinearProgram::Basis& old, LinearProgram::Basis& kept) {
    for (std::vector<Column>& columns : columns_) {
        for (Column& column : columns) {
            const bool is_idle = column.slot < slots_ && variable(column.index).reduced_cost > idle_cost;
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
