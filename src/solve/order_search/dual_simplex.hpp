#pragma once

// The dual simplex method on the relaxation, in doubles or in Rationals.
//
// Problem: the least cost under the rows of rows.hpp.
// Optimality: no reduced cost and no basic value is negative, and barred variables are zero.
// Method: the basis stays dual feasible, so the multipliers give a bound at every pivot, and a case can start from its
// parent's basis with the columns that it has lost barred. The inverse is dense, and pricing uses the rows' structure.
// After a long run of degenerate pivots, Bland's rule takes over, so exact runs end.

#include "solve/order_search/interrupt.hpp"
#include "solve/order_search/rows.hpp"

#include <unitshop/rational.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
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

    /// Starts from these variables, if they are a basis.
    bool start(std::span<const int> basis, const Interrupt& interrupt) {
        reset();
        std::vector<bool> stays(size_);
        for (const int variable : basis) {
            if (variable < size_) {
                stays[variable] = true;
            }
        }
        for (const int variable : basis) {
            if (variable >= size_ && (interrupt() || !bring_in(variable, stays))) {
                return false;
            }
        }
        find_duals();
        return true;
    }

    /// Starts with every job at its cheapest column, and the latest of those.
    void start() {
        reset();
        std::vector<int> cheapest(rows_.n, -1);
        for (int variable = size_; variable < end_; ++variable) {
            int& best = cheapest[columns_[variable - size_].job];
            best = best < 0 || cost(variable) <= cost(best) ? variable : best;
        }
        for (int job = 0; job < rows_.n; ++job) {
            pivot(job, cheapest[job], image(cheapest[job]));
        }
        find_duals();
    }

    /// Pivots until the optimum, or until the value reaches `cutoff`. Without a solution, the value is raised to
    /// `infinity` along a ray.
    Outcome run(const Number& cutoff, const Number& infinity, const Interrupt& interrupt) {
        for (int pivots = 0, stalled = 0; value_ < cutoff; ++pivots) {
            const bool bland = stalled > 10 * size_;
            const std::optional<int> row = leaving_row(bland);
            if (!row) {
                return Outcome::optimal;
            }
            if (interrupt() || (!is_exact && pivots > 200 * size_)) {
                return Outcome::unfinished;
            }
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
    static constexpr auto tolerance = std::conditional_t<is_exact, int, double>(is_exact ? 0 : 1e-10);
    static constexpr auto least_pivot = 1000 * tolerance;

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

    [[nodiscard]] bool is_barred(int variable) const {
        return variable < rows_.n || variable >= end_ || is_basic_[variable] == 0;
    }
    [[nodiscard]] Number cost(int variable) const { return variable < size_ ? 0 : columns_[variable - size_].cost; }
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
    /// Makes `variable` basic in place of a slack that need not stay.
    bool bring_in(int variable, const std::vector<bool>& stays) {
        const std::vector<Number> column = image(variable);
        std::optional<int> best;
        for (int row = 0; row < size_; ++row) {
            if (basis_[row] < size_ && !stays[row] &&
                absolute(column[row]) > (best ? absolute(column[*best]) : tolerance)) {
                best = row;
            }
        }
        if (best) {
            pivot(*best, variable, column);
        }
        return best.has_value();
    }
    void find_duals() {
        duals_.assign(size_, 0);
        for (int row = 0; row < size_; ++row) {
            if (cost(basis_[row]) != 0) {
                subtract(duals_, -cost(basis_[row]), inverse_[row]);
            }
        }
        repair_duals();
    }

    /// Makes the duals feasible. A basic variable whose reduced cost is then not zero becomes nonbasic, and a barred
    /// stand-in with the same column keeps its row. So a basis that doubles nearly got right is few pivots from
    /// optimal.
    void repair_duals() {
        for (int row = rows_.n; row < size_; ++row) {
            duals_[row] = std::min<Number>(duals_[row], 0);
        }
        const std::vector<Number> slopes = rows_.slopes_of(duals_);
        const auto room = [&](int variable) { return cost(variable) - product(duals_, slopes, variable); };
        for (int variable = size_; variable < end_; ++variable) {
            if (const Number reduced = room(variable); reduced < -100 * tolerance) {
                duals_[columns_[variable - size_].job] += reduced;
            }
        }
        value_ = 0;
        for (int row = 0; row < size_; ++row) {
            is_basic_[basis_[row]] = room(basis_[row]) <= 100 * tolerance;
            value_ += duals_[row] * rows_.right_side(row);
        }
    }

    void pivot(int row, int variable, const std::vector<Number>& column) {
        const Number factor = 1 / column[row];
        for (Number& entry : inverse_[row]) {
            entry *= factor;
        }
        values_[row] *= factor;
        for (int other = 0; other < size_; ++other) {
            if (other != row && absolute(column[other]) > tolerance / 10000) {
                subtract(inverse_[other], column[other], inverse_[row]);
                values_[other] -= column[other] * values_[row];
            }
        }
        is_basic_[basis_[row]] = 0;
        is_basic_[variable] = 1;
        basis_[row] = variable;
    }

    /// The infeasible row with the steepest edge, or with the first variable.
    [[nodiscard]] std::optional<int> leaving_row(bool bland) const {
        std::optional<int> best;
        double steepest = 0;
        for (int row = 0; row < size_; ++row) {
            if ((is_barred(basis_[row]) ? absolute(values_[row]) : -values_[row]) <= 10 * tolerance) {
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

    /// Of the variables whose reduced cost reaches zero first, the one with the largest pivot, or the first.
    [[nodiscard]] std::optional<Candidate> entering_variable(int row, bool bland) const {
        const std::vector<Number> row_slopes = rows_.slopes_of(inverse_[row]);
        const std::vector<Number> dual_slopes = rows_.slopes_of(duals_);
        const bool is_negative = values_[row] < 0;
        std::vector<Candidate> candidates;
        Number limit = 0;
        for (int variable = rows_.n; variable < end_; ++variable) {
            const Number entry = is_basic_[variable] != 0 ? 0 : product(inverse_[row], row_slopes, variable);
            if (is_negative ? entry >= -least_pivot : entry <= least_pivot) {
                continue;
            }
            Number rate = absolute(entry);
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
    int size_;
    std::vector<Entry> columns_;
    int end_;
    std::vector<std::vector<Number>> inverse_;
    std::vector<int> basis_;
    std::vector<char> is_basic_;
    std::vector<Number> values_;
    std::vector<Number> duals_;
    Number value_{};
};

} // namespace unitshop::detail::order_search
