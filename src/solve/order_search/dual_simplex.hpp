#pragma once

// The dual simplex method for the linear program of rows.hpp, in doubles or in Rationals.
//
// It keeps a basis, one variable for each row, and duals under which no reduced cost is negative. Such duals always
// prove a lower bound, so the method can stop at any pivot. The basic values may be infeasible. Each pivot drives one
// infeasible variable out of the basis and raises the bound; when none is left, the bound is the optimum.
//
// This suits a search. A child has its parent's rows and fewer columns, so the parent's duals still hold. The basic
// columns that the child has lost stay in the basis but are *barred*: they count as infeasible until they are zero.
//
// The inverse of the basis is a dense matrix. A column is never stored: it is a job, a place and an offset.
// docs/algorithms/order-search.md says why this is not Clp.

#include "solve/budget.hpp"
#include "solve/order_search/rows.hpp"
#include "solve/order_search/tuning.hpp"

#include <unitshop/rational.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <optional>
#include <ranges>
#include <span>
#include <type_traits>
#include <vector>

namespace unitshop::detail::order_search {

enum class Outcome { optimal, cut_off, unfinished };

template <class Number> class DualSimplex {
public:
    struct Entry {
        int job;
        int place;
        Number offset;
        Number cost;
    };

    /// The columns from number `allowed` on are barred. Every job needs one that is not.
    DualSimplex(Rows rows, std::vector<Entry> columns, int allowed)
        : rows_(rows), size_(rows.count()), columns_(std::move(columns)), end_(size_ + allowed) {}

    /// Pivots from `basis`, which may be empty, until the optimum or until the bound reaches `cutoff`. If there is no
    /// solution the bound can rise for ever, and it is raised to `infinity`.
    Outcome solve(std::span<const int> basis, const Number& cutoff, const Number& infinity, const Budget& budget) {
        if (basis.empty() || !start_from(basis, budget)) {
            start_afresh();
        }
        find_duals();
        for (int pivots = 0, stalled = 0; value_ < cutoff; ++pivots) {
            assert(!is_exact || value_ == bound_of_duals());
            // Bland's rule always takes the first variable. It is slow, but cannot cycle, so exact runs end.
            const bool bland = stalled > tuning::stalls_per_row * size_;
            const std::optional<int> row = leaving_row(bland);
            if (!row) {
                return Outcome::optimal;
            }
            if (budget.expired() || (!is_exact && pivots > tuning::pivots_per_row * size_)) {
                return Outcome::unfinished;
            }
            // The duals move along the row of the inverse until the entering variable's reduced cost is zero.
            const std::optional<Candidate> entering = entering_variable(*row, bland);
            const Number excess = absolute(values_[*row]);
            const Number step = entering ? entering->room / entering->rate : (infinity - value_) / excess;
            subtract(duals_, values_[*row] < 0 ? step : -step, inverse_[*row]);
            value_ += step * excess;
            stalled = step > tolerance ? 0 : stalled + 1;
            if (!entering) {
                break;
            }
            pivot(*row, entering->variable, image(entering->variable));
        }
        return Outcome::cut_off;
    }

    [[nodiscard]] const Number& value() const { return value_; }
    /// By row: the dual, which is minus the multiplier; the basic variable; and that variable's value.
    [[nodiscard]] const std::vector<Number>& duals() const { return duals_; }
    [[nodiscard]] const std::vector<int>& basis() const { return basis_; }
    [[nodiscard]] const std::vector<Number>& values() const { return values_; }

private:
    static constexpr bool is_exact = std::is_same_v<Number, Rational>;
    static constexpr auto tolerance = std::conditional_t<is_exact, int, double>(is_exact ? 0 : tuning::tolerance);
    static constexpr auto value_tolerance = 10 * tolerance; // How infeasible a basic value may be.
    static constexpr auto cost_tolerance = 100 * tolerance; // How far from zero a reduced cost may be at the start.
    static constexpr auto least_pivot = 1000 * tolerance;   // A smaller one would magnify the noise.
    static constexpr auto least_entry = tolerance / 10000;  // A pivot skips the rows with a smaller entry.

    struct Candidate {
        int variable;
        Number rate; ///< How fast its reduced cost falls.
        Number room; ///< Its reduced cost.
    };

    static Number absolute(const Number& x) { return x < 0 ? -x : x; }
    static double rough(const Number& x) {
        if constexpr (is_exact) {
            return x.to_double();
        } else {
            return x;
        }
    }
    static void subtract(std::vector<Number>& target, const Number& factor, const std::vector<Number>& source) {
        for (std::size_t k = 0; k < target.size(); ++k) {
            if (!is_exact || source[k] != 0) {
                target[k] -= factor * source[k];
            }
        }
    }

    /// Whether a basic variable must become zero: a job's slack, a lost column, or a stand-in (see find_duals).
    [[nodiscard]] bool is_barred(int variable) const {
        return variable < rows_.n || variable >= end_ || is_basic_[variable] == 0;
    }
    [[nodiscard]] Number cost(int variable) const { return variable < size_ ? 0 : columns_[variable - size_].cost; }
    /// A variable's column times one weight for each row. `slopes` is Rows::slopes_of(weights).
    [[nodiscard]] Number product(const std::vector<Number>& weights, const std::vector<Number>& slopes,
                                 int variable) const {
        if (variable < size_) {
            return weights[variable];
        }
        const Entry& column = columns_[variable - size_];
        return weights[column.job] + weights[rows_.place(column.place)] + (column.offset * slopes[column.place]);
    }
    /// A variable's column in terms of the basis.
    [[nodiscard]] std::vector<Number> image(int variable) const {
        std::vector<Number> result(size_);
        std::vector<Number> slopes(rows_.n + 1);
        const int place = variable < size_ ? 1 : columns_[variable - size_].place;
        for (int row = 0; row < size_; ++row) {
            slopes[place] = rows_.slope(inverse_[row], place);
            result[row] = product(inverse_[row], slopes, variable);
        }
        return result;
    }

    [[nodiscard]] Number bound_of_duals() const {
        Number bound = 0;
        for (int row = 0; row < size_; ++row) {
            bound += duals_[row] * rows_.right_side(row);
        }
        return bound;
    }

    /// The basis of all the slacks.
    void reset() {
        inverse_.assign(size_, std::vector<Number>(size_));
        basis_.clear();
        values_.clear();
        is_basic_.assign(size_ + columns_.size(), 0);
        for (int row = 0; row < size_; ++row) {
            inverse_[row][row] = 1;
            basis_.push_back(row);
            values_.push_back(rows_.right_side(row));
            is_basic_[row] = 1;
        }
    }
    /// Every job at its cheapest column, and the latest of those.
    void start_afresh() {
        reset();
        std::vector<int> cheapest(rows_.n, -1);
        for (int variable = size_; variable < end_; ++variable) {
            int& best = cheapest[columns_[variable - size_].job];
            best = best < 0 || cost(variable) <= cost(best) ? variable : best;
        }
        for (int job = 0; job < rows_.n; ++job) {
            assert(cheapest[job] >= 0);
            pivot(job, cheapest[job], image(cheapest[job]));
        }
    }
    /// Pivots each column of `basis` in, in place of a slack that is not in it. False if they are no basis.
    bool start_from(std::span<const int> basis, const Budget& budget) {
        reset();
        std::vector<bool> stays(size_);
        for (const int slack : basis | std::views::filter([&](int variable) { return variable < size_; })) {
            stays[slack] = true;
        }
        for (const int variable : basis | std::views::filter([&](int each) { return each >= size_; })) {
            const std::vector<Number> column = image(variable);
            std::optional<int> best;
            for (int row = 0; row < size_; ++row) {
                if (basis_[row] < size_ && !stays[row] &&
                    absolute(column[row]) > (best ? absolute(column[*best]) : tolerance)) {
                    best = row;
                }
            }
            if (!best || budget.expired()) {
                return false;
            }
            pivot(*best, variable, column);
        }
        return true;
    }

    /// The duals of the basis, lowered until they are feasible: the basis may come from doubles, or from before new
    /// tangents. A basic variable whose reduced cost is then positive may not stay basic. It is marked as nonbasic, and
    /// a barred *stand-in* with the same column keeps its row. So a basis that was nearly right needs few pivots.
    void find_duals() {
        duals_.assign(size_, 0);
        for (int row = 0; row < size_; ++row) {
            if (cost(basis_[row]) != 0) {
                subtract(duals_, -cost(basis_[row]), inverse_[row]);
            }
        }
        for (int row = rows_.n; row < size_; ++row) { // These rows are inequalities.
            duals_[row] = std::min<Number>(duals_[row], 0);
        }
        const std::vector<Number> slopes = rows_.slopes_of(duals_);
        const auto room = [&](int variable) { return cost(variable) - product(duals_, slopes, variable); };
        for (int variable = size_; variable < end_; ++variable) {
            if (const Number reduced = room(variable); reduced < -cost_tolerance) {
                duals_[columns_[variable - size_].job] += reduced;
            }
        }
        for (const int variable : basis_) {
            is_basic_[variable] = room(variable) <= cost_tolerance;
        }
        value_ = bound_of_duals();
    }

    /// Makes `variable`, whose image is `column`, the basic variable of `row`.
    void pivot(int row, int variable, const std::vector<Number>& column) {
        assert(!is_exact || column[row] != 0);
        const Number factor = 1 / column[row];
        for (Number& entry : inverse_[row]) {
            entry *= factor;
        }
        values_[row] *= factor;
        for (int other = 0; other < size_; ++other) {
            if (other != row && absolute(column[other]) > least_entry) {
                subtract(inverse_[other], column[other], inverse_[row]);
                values_[other] -= column[other] * values_[row];
            }
        }
        is_basic_[basis_[row]] = 0;
        is_basic_[variable] = 1;
        basis_[row] = variable;
    }

    /// The row whose value is most infeasible for the length of its row of the inverse (the steepest edge), if any.
    [[nodiscard]] std::optional<int> leaving_row(bool bland) const {
        std::optional<int> best;
        double steepest = 0;
        for (int row = 0; row < size_; ++row) {
            if ((is_barred(basis_[row]) ? absolute(values_[row]) : -values_[row]) <= value_tolerance) {
                continue;
            }
            double norm = 0;
            for (const Number& entry : inverse_[row]) {
                norm += rough(entry) * rough(entry);
            }
            const double steepness = bland ? -basis_[row] : std::abs(rough(values_[row])) / std::sqrt(norm);
            if (!best || steepness > steepest) {
                best = row;
                steepest = steepness;
            }
        }
        return best;
    }

    /// The variable whose reduced cost reaches zero first as the duals move, or nothing if none falls. Of those that
    /// tie within the tolerance it takes the largest pivot, which keeps doubles accurate (Harris's test).
    [[nodiscard]] std::optional<Candidate> entering_variable(int row, bool bland) const {
        const std::vector<Number> row_slopes = rows_.slopes_of(inverse_[row]);
        const std::vector<Number> dual_slopes = rows_.slopes_of(duals_);
        const bool is_negative = values_[row] < 0;
        std::vector<Candidate> candidates;
        Number limit = 0; // The longest step that leaves no reduced cost below −tolerance.
        for (int variable = rows_.n; variable < end_; ++variable) {
            const Number entry = is_basic_[variable] != 0 ? 0 : product(inverse_[row], row_slopes, variable);
            if (is_negative ? entry >= -least_pivot : entry <= least_pivot) {
                continue;
            }
            Number rate = absolute(entry);
            assert(!is_exact || cost(variable) >= product(duals_, dual_slopes, variable));
            Number room = std::max<Number>(cost(variable) - product(duals_, dual_slopes, variable), 0);
            if (candidates.empty() || room <= limit * rate) {
                const Number reach = (room + tolerance) / rate;
                limit = candidates.empty() ? reach : std::min(limit, reach);
                candidates.push_back({variable, std::move(rate), std::move(room)});
            }
        }
        std::optional<Candidate> best;
        for (Candidate& candidate : candidates) {
            if ((!best || (!bland && candidate.rate > best->rate)) && candidate.room / candidate.rate <= limit) {
                best = std::move(candidate);
            }
        }
        return best;
    }

    Rows rows_;
    int size_; // The number of rows, and of the first variable that is a column.
    std::vector<Entry> columns_;
    int end_; // The first barred variable.
    std::vector<std::vector<Number>> inverse_;
    std::vector<int> basis_;
    std::vector<char> is_basic_;
    std::vector<Number> values_;
    std::vector<Number> duals_;
    Number value_{};
};

} // namespace unitshop::detail::order_search
