#pragma once

#include "solve/budget.hpp"
#include "solve/load_search/count_ranges.hpp"
#include "solve/load_search/linear_program.hpp"
#include "solve/load_search/load_bound.hpp"

#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail {

/// The linear relaxation of a case, in floating point. It suggests multipliers and splits, and proves nothing.
class Relaxation {
public:
    /// It starts with the columns near the schedule in which order[i] completes at times[i].
    Relaxation(const LoadBound& bound, std::span<const int> order, std::span<const int> times, const Budget& budget);

    void set_ranges(const CountRanges& ranges);
    [[nodiscard]] LinearProgram::Basis basis() const { return program_.basis(); }
    void set_basis(const LinearProgram::Basis& basis) { program_.set_basis(basis); }

    /// Solves for the correction to `dual`, with a precision relative to `gap` > 0, and returns the corrected
    /// multipliers, which are integers. Returns nothing if the program was not solved.
    [[nodiscard]] std::optional<LoadLeaf> improve(const Dual& dual, const Rational& gap, int max_pivots);

    /// Adds the columns that are cheaper under `dual` than those present. Returns what they took off its bound.
    Rational add_columns(const Dual& dual);

    /// In the last solution of `improve`, the number of jobs complete by each time 0 … H − 1.
    [[nodiscard]] const std::vector<double>& counts() const { return counts_; }

    /// Estimates how much the bound rises in a part of the case, as a share of the gap of the last `improve`, between 0
    /// and 1. It leaves the ranges and the basis changed.
    [[nodiscard]] double gain(const CountRanges& part, const LinearProgram::Basis& start);

private:
    struct Column {
        int time;
        int index;
        Rational cost;
    };
    class Scale;

    // Rows: one for each time m … H − 1, one for each load rule 1 … n − 1, then one for each kind of job.
    [[nodiscard]] int time_row(int time) const { return time < m_ || time >= horizon_ ? -1 : time - m_; }
    [[nodiscard]] int load_row(int t) const { return t < 1 || t >= n_ ? -1 : n_ - 2 + t; }
    [[nodiscard]] int kind_row(int kind) const { return (2 * (n_ - 1)) + kind; }
    // Columns: n − 1 each of counts, spare counts and slacks, then those of the jobs.
    [[nodiscard]] int count_column(int time) const { return time - m_; }
    [[nodiscard]] int spare_column(int time) const { return n_ - 1 + time - m_; }
    [[nodiscard]] int slack_column(int t) const { return (2 * (n_ - 1)) + t - 1; }

    int add_column(std::vector<LinearProgram::Entry> entries);
    void add_job_columns(int kind, int centre, int reach);
    void set_costs(const Dual& dual, const Scale& scale);

    const LoadBound* bound_;
    int n_;
    int m_;
    int horizon_;
    LinearProgram program_;
    CountRanges ranges_;
    std::vector<std::vector<Column>> columns_; // By kind.
    std::vector<double> counts_;
    double objective_ = 0;
};

} // namespace unitshop::detail
