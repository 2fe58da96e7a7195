#pragma once

#include "solve/budget.hpp"

#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <vector>

namespace unitshop::detail {

/// A floating-point linear program, minimised by Clp's simplex method. It only guides a search: whatever it returns
/// may be inaccurate or wrong. It is silent and deterministic, and each solve starts from the last basis.
/// Costs, entries and finite bounds must be below 10²⁰ in magnitude.
class LinearProgram {
public:
    static constexpr double infinity = std::numeric_limits<double>::max();

    struct Entry {
        int row;
        double value;
    };
    enum class Outcome {
        optimal,
        infeasible,
        unfinished, ///< It ran out of budget or pivots, is unbounded, or met numerical trouble.
    };
    /// Which rows and columns are basic. It stays usable after more are added.
    struct Basis {
        static constexpr unsigned char basic = 1;
        static constexpr unsigned char at_lower_bound = 3;
        std::vector<unsigned char> columns;
        std::vector<unsigned char> rows;
        [[nodiscard]] std::size_t bytes() const { return sizeof(Basis) + columns.size() + rows.size(); }
    };

    /// `budget` is polled at every pivot, and must outlive the program.
    explicit LinearProgram(const Budget& budget);
    ~LinearProgram();
    LinearProgram(const LinearProgram&) = delete;
    LinearProgram& operator=(const LinearProgram&) = delete;

    /// Removes all rows and columns.
    void clear();
    /// Each returns the new index. A new row is empty. Additions are gathered, so they take amortised constant time.
    int add_row(double lower, double upper);
    int add_column(double cost, double lower, double upper, std::span<const Entry> entries);
    /// A row with entries in columns that exist.
    int add_row(double lower, double upper, std::span<const int> columns, std::span<const double> values);
    /// Later rows and columns move up to close the holes. The rest of the basis stays, but no saved one is valid.
    void remove(std::span<const int> rows, std::span<const int> columns);
    [[nodiscard]] int rows() const;
    [[nodiscard]] int columns() const;

    void set_column_bounds(int column, double lower, double upper);
    void set_cost(int column, double cost);

    /// Takes the primal method if only costs changed or columns came since the last solve, and otherwise the dual.
    Outcome solve(int max_pivots = std::numeric_limits<int>::max());

    /// Tunes later solves for programs with many optimal solutions, by perturbing the costs while it pivots.
    void expect_ties();
    /// Tunes later solves for few pivots from a good basis. Columns are then no longer checked for repeated rows.
    void expect_short_solves();

    // The results of the last solve, valid until the next change.
    [[nodiscard]] double objective() const;
    [[nodiscard]] std::span<const double> values() const;
    /// By row. A column's reduced cost is its cost less Σ dual·entry, so the dual of a row "≤" is at most zero.
    [[nodiscard]] std::span<const double> duals() const;
    [[nodiscard]] std::span<const double> reduced_costs() const;

    /// Of all solves so far, even those before a clear().
    [[nodiscard]] std::int64_t pivots() const { return pivots_; }

    [[nodiscard]] Basis basis() const;
    void set_basis(const Basis& basis);

private:
    struct State;
    std::unique_ptr<State> state_;
    std::int64_t pivots_ = 0;
};

} // namespace unitshop::detail
