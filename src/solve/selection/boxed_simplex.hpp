#pragma once

#include "solve/budget.hpp"
#include "solve/selection/sparse_vector.hpp"
#include "solve/selection/step_row.hpp"

#include <optional>
#include <span>

namespace unitshop::detail::selection {

/// A floating-point linear program with many columns in [0, 1] and few rows, minimised by the dual simplex method. It
/// only guides a search: whatever it returns may be inaccurate.
///
/// The variables are the columns and then one slack for each row. Every variable has two bounds, so every basis is dual
/// feasible once each other variable stands at the bound that its cost prefers. Costs and bounds may therefore change
/// freely between solves, and a search need not store any basis.
class BoxedSimplex {
public:
    explicit BoxedSimplex(int columns);

    [[nodiscard]] int columns() const { return columns_; }
    [[nodiscard]] const std::vector<StepRow>& rows() const { return rows_; }
    [[nodiscard]] std::size_t bytes() const;
    /// Of all solves so far.
    [[nodiscard]] std::int64_t pivots() const { return all_pivots_; }

    /// Its shares and its right side are not negative. Its slack is basic, and costs nothing.
    void add_row(StepRow row);
    /// Removes the marked rows, whose slacks must be basic. `start` must follow.
    void remove_rows(const std::vector<bool>& marked);
    /// Holds a column at 0 or 1, or frees it. `start` must follow.
    void fix(int column, std::optional<bool> value);

    /// Sets the cost of every variable.
    void start(std::span<const double> costs);
    /// Pivots until no bound is broken, and returns whether it got there. Rows may be added between calls.
    bool solve(const Budget& budget);

    /// By variable.
    [[nodiscard]] const std::vector<double>& values() const { return values_; }
    [[nodiscard]] const std::vector<double>& reduced_costs() const { return reduced_; }
    [[nodiscard]] bool is_basic(int variable) const { return is_basic_[variable] != 0; }
    [[nodiscard]] bool is_fixed(int variable) const { return lower_[variable] == upper_[variable]; }
    /// The basic variables, and for each the multipliers of the rows that isolate it.
    [[nodiscard]] const std::vector<int>& basis() const { return basis_; }
    [[nodiscard]] const SparseVector& inverse(int position) const { return inverse_[position]; }
    /// The multipliers of the rows that cancel these costs of the basic variables.
    [[nodiscard]] std::vector<double> duals(std::span<const double> costs) const;
    /// By variable: its entry in the combination of the rows with these multipliers. O(columns + steps).
    void combine(const SparseVector& multipliers, std::vector<double>& entries) const;

private:
    [[nodiscard]] std::vector<double> solved_column(int variable) const;
    void invert();
    void eliminate(int position, const std::vector<double>& column);
    void set_value(int variable, double value);
    void find_basic_values();
    [[nodiscard]] std::optional<int> leaving_position() const;
    [[nodiscard]] bool pivot(int position);

    int columns_;
    std::vector<StepRow> rows_;
    std::vector<double> rest_; // By row: its right side, less what the variables outside the basis take.
    std::vector<double> lower_;
    std::vector<double> upper_;
    std::vector<double> values_;
    std::vector<double> reduced_;
    std::vector<char> is_basic_;
    std::vector<int> basis_;
    std::vector<SparseVector> inverse_;
    int updates_ = 0; // Of the inverse, since it was computed afresh.
    int pivots_ = 0;  // Since `start`.
    std::int64_t all_pivots_ = 0;
    std::vector<double> entries_;
    SparseVector spare_;
    std::vector<std::pair<double, int>> ratios_;
};

} // namespace unitshop::detail::selection
