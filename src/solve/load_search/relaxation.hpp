#pragma once

#include "solve/budget.hpp"
#include "solve/load_search/count_ranges.hpp"
#include "solve/load_search/load_bound.hpp"
#include "solve/load_search/relaxed_solution.hpp"
#include "solve/search/gap_scale.hpp"
#include "solve/search/linear_program.hpp"

#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail {

/// The linear relaxation of a case, in floating point. It suggests multipliers, cuts and splits, and proves nothing.
class Relaxation {
public:
    /// It starts with the columns near the schedule in which order[i] completes at times[i].
    Relaxation(const LoadBound& bound, std::span<const int> order, std::span<const int> times, const Budget& budget);

    [[nodiscard]] std::int64_t pivots() const { return program_.pivots(); }

    void set_ranges(const CountRanges& ranges);
    [[nodiscard]] LinearProgram::Basis basis() const { return program_.basis(); }
    void set_basis(const LinearProgram::Basis& basis) { program_.set_basis(basis); }

    /// Solves for the correction to `dual`, with a precision relative to `gap` > 0, and returns the corrected
    /// multipliers, which are integers. Returns nothing if the program was not solved.
    [[nodiscard]] std::optional<proof::LoadLeaf> improve(const Dual& dual, const Rational& gap, int max_pivots);

    /// Adds the columns that are cheaper under `dual` than those present. Returns what they took off its bound.
    Rational add_columns(const Dual& dual);

    /// In the last solution, the number of jobs complete by each time 0 … H − 1.
    [[nodiscard]] const std::vector<double>& counts() const { return counts_; }

    /// Estimates how much the bound rises in a part of the case, as a share of the gap of the last `improve`, between 0
    /// and 1. It leaves the ranges, the basis and the counts changed.
    [[nodiscard]] double gain(const CountRanges& part, const LinearProgram::Basis& start, int max_pivots);

    /// The solution of the last `improve`.
    [[nodiscard]] RelaxedSolution solution() const;

    /// After `improve`: adds these cuts of the pool, and drops the cuts that have been idle in `rounds` calls in a row.
    /// A cut is idle if it is slack and `dual` does not price it. Dear columns go too, and earlier bases become
    /// useless.
    void change_cuts(std::span<const int> added, const Dual& dual, int rounds);

private:
    using Entries = std::vector<LinearProgram::Entry>;
    struct Column {
        int level;
        int index;
        Rational cost;
        int idle_rounds = 0;
    };
    /// A cut's row gives each job the shares of one group through the counts. A column holds only the difference from
    /// those, less an offset for its kind, which leaves most columns out of the row.
    struct CutRow {
        int cut = 0; ///< In the pool.
        int group = 0;
        std::vector<int> offsets{};
        int idle_rounds = 0;
    };

    // Rows: one for each level but the last, one for each load rule, one for each kind of job, then one for each cut.
    [[nodiscard]] int rule_row(int rule) const { return levels_ + rule; }
    [[nodiscard]] int kind_row(int kind) const { return levels_ + rules_ + kind; }
    [[nodiscard]] int cut_row(int k) const { return kind_row(static_cast<int>(columns_.size())) + k; }
    // Columns: the counts, their shortfalls, the slacks of the rules and of the cuts, then the placements.
    [[nodiscard]] int shortfall_column(int level) const { return levels_ + level; }
    [[nodiscard]] int rule_column(int rule) const { return (2 * levels_) + rule; }
    [[nodiscard]] int cut_column(int k) const { return rule_column(rules_) + k; }

    [[nodiscard]] int cut_count() const { return static_cast<int>(cuts_.size()); }
    [[nodiscard]] Entries count_entries(int level) const;
    [[nodiscard]] CutRow row_for(int index) const;
    void build();
    int add_placement(int kind, int level);
    void add_placements(int kind, int centre, int reach);
    void set_count_bounds(int level);
    void set_placement_costs(const Dual& dual, const GapScale& scale);
    void read_counts();
    [[nodiscard]] RelaxedSolution::Variable variable(int column) const;
    void drop_idle_columns(const LinearProgram::Basis& old, LinearProgram::Basis& kept);

    const LoadBound* bound_;
    const LoadModel* model_;
    const TabulatedPool* pool_;
    int levels_; // Without the last, by which all jobs are complete.
    int rules_;
    LinearProgram program_;
    CountRanges ranges_;
    std::vector<std::vector<Column>> columns_; // By kind, in the order of their levels.
    std::vector<CutRow> cuts_;
    std::vector<double> counts_;
    double objective_ = 0;
};

} // namespace unitshop::detail
