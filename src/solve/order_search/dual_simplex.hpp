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
// Most columns are far too dear to enter. So the pivots look only at a *shortlist*, of those with a small reduced cost.
// Afterwards all columns are priced, and if one was wrongly left out, the duals are repaired and the method goes on.
//
// The inverse of the basis is a dense matrix. A column is never stored: it is a job, a place and an offset.
//
// The other searches use Clp, and this one does not, for two reasons. With continuous times there is no unit to round a
// bound up to, so the last step to the target must be made in Rationals, and Clp has doubles only. And the programs
// are small, about 4n rows, and each is a few pivots from its parent: copying a dense inverse is quicker than having
// Clp load and factor a program. Even with a fresh inverse for each, this took half of Clp's time at 20 to 30 jobs.

#include "solve/budget.hpp"
#include "solve/order_search/columns.hpp"
#include "solve/order_search/rows.hpp"
#include "solve/order_search/tuning.hpp"

#include <unitshop/rational.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <optional>
#include <ranges>
#include <span>
#include <type_traits>
#include <vector>

namespace unitshop::detail::order_search {

enum class Outcome { optimal, cut_off, unfinished };

/// What follows from a basis alone. It takes O(n³) to compute, so a child copies its parent's if that is at hand.
template <class Number> struct Tableau {
    std::vector<std::vector<Number>> inverse{};
    std::vector<Number> values{}; ///< By row, of its basic variable.
    int pivots = 0;               ///< Since it was the identity. In doubles, each adds some noise.
};

template <class Number> class DualSimplex {
public:
    using Entry = ColumnIn<Number>;

    /// Where to begin. Each part may be empty.
    struct Start {
        std::vector<int> basis{};                 ///< By row.
        const Tableau<Number>* tableau = nullptr; ///< Of that basis.
        std::vector<Number> duals{};              ///< Any will do. Without them, those of the basis are taken.
    };

    /// The columns from number `allowed` on are barred. Every job needs one that is not.
    DualSimplex(Rows rows, std::vector<Entry> columns, int allowed)
        : rows_(rows), size_(rows.count()), columns_(std::move(columns)), end_(size_ + allowed),
          is_basic_(size_ + columns_.size()), is_listed_(is_basic_.size()) {}

    /// Pivots until the optimum or until the bound reaches `cutoff`. No step takes the bound past `ceiling`, which is
    /// higher. If there is no solution the bound could rise for ever, and it ends there.
    Outcome solve(Start start, const Number& cutoff, const Number& ceiling, const Budget& budget) {
        assert(cutoff < ceiling);
        begin(std::move(start), budget);
        assert(std::ssize(basis_) == size_ && std::ssize(duals_) == size_);
        repair_duals();
        for (Number reach = (ceiling - value_) * tuning::shortlist_gaps; value_ < cutoff;
             reach *= tuning::shortlist_growth) {
            extend_shortlist(reach);
            const Outcome outcome = pivot_on_shortlist(cutoff, ceiling, budget);
            if (!repair_duals() || outcome == Outcome::unfinished) {
                return outcome;
            }
            // Noise in large duals can look like a column left out, again and again. So a round counts as a pivot.
            if (++pivots_; must_stop(budget)) {
                return Outcome::unfinished;
            }
        }
        return Outcome::cut_off;
    }

    [[nodiscard]] const Number& value() const { return value_; }
    /// By row: the dual, which is minus the multiplier; the basic variable; and that variable's value.
    [[nodiscard]] const std::vector<Number>& duals() const { return duals_; }
    [[nodiscard]] const std::vector<int>& basis() const { return basis_; }
    [[nodiscard]] const std::vector<Number>& values() const { return tableau_.values; }
    [[nodiscard]] Tableau<Number> tableau() && { return std::move(tableau_); }

private:
    static constexpr bool is_exact = std::is_same_v<Number, Rational>;
    static constexpr auto tolerance = std::conditional_t<is_exact, int, double>(is_exact ? 0 : tuning::tolerance);
    static constexpr auto value_tolerance = 10 * tolerance; // How infeasible a basic value may be.
    static constexpr auto cost_tolerance = 100 * tolerance; // How far from zero a reduced cost may be at the start.
    static constexpr auto least_pivot = 1000 * tolerance;   // A smaller one would magnify the noise.
    static constexpr auto least_entry = tolerance / 10000;  // A pivot skips the rows with a smaller entry.

    struct Listed {
        Entry column;
        int variable;
    };
    struct Candidate {
        int variable;
        Number rate;    ///< How fast its reduced cost falls as the duals move.
        Number reduced; ///< Its reduced cost, so it enters after a step of reduced / rate.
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

    /// Whether a basic variable must become zero: a job's slack, a lost column, or a stand-in (see repair_duals).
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
        return product(weights, slopes, columns_[variable - size_]);
    }
    [[nodiscard]] Number product(const std::vector<Number>& weights, const std::vector<Number>& slopes,
                                 const Entry& column) const {
        return weights[column.job] + weights[rows_.place(column.place)] + (column.offset * slopes[column.place]);
    }
    /// A variable's column in terms of the basis.
    [[nodiscard]] std::vector<Number> image(int variable) const {
        std::vector<Number> result(size_);
        std::vector<Number> slopes(rows_.n + 1);
        const int place = variable < size_ ? 1 : columns_[variable - size_].place;
        for (int row = 0; row < size_; ++row) {
            slopes[place] = rows_.slope(tableau_.inverse[row], place);
            result[row] = product(tableau_.inverse[row], slopes, variable);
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

    void begin(Start start, const Budget& budget) {
        if (start.tableau != nullptr) {
            tableau_ = *start.tableau;
            basis_ = std::move(start.basis);
        } else if (start.basis.empty() || !start_from(start.basis, budget)) {
            start_afresh();
            start.duals.clear();
        }
        for (const int variable : basis_) {
            is_basic_[variable] = 1;
        }
        norms_.assign(size_, 0);
        duals_ = std::move(start.duals);
        if (duals_.empty()) {
            duals_.resize(size_);
            for (int row = 0; row < size_; ++row) {
                if (cost(basis_[row]) != 0) {
                    subtract(duals_, -cost(basis_[row]), tableau_.inverse[row]);
                }
            }
        }
    }
    /// The basis of all the slacks.
    void reset() {
        tableau_ = {.inverse = std::vector(size_, std::vector<Number>(size_))};
        norms_.assign(size_, 0);
        basis_.clear();
        std::ranges::fill(is_basic_, 0);
        for (int row = 0; row < size_; ++row) {
            tableau_.inverse[row][row] = 1;
            basis_.push_back(row);
            tableau_.values.push_back(rows_.right_side(row));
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

    /// Lowers the duals until they are feasible, and tells whether a column needed that. They may come from doubles,
    /// from before new tangents, or from pivots on the shortlist. A basic variable whose reduced cost is then positive
    /// may not stay basic. It is marked as nonbasic, and a barred *stand-in* with the same column keeps its row. So
    /// duals that were nearly right need few pivots.
    bool repair_duals() {
        for (int row = rows_.n; row < size_; ++row) { // These rows are inequalities.
            duals_[row] = std::min<Number>(duals_[row], 0);
        }
        const std::vector<Number> slopes = rows_.slopes_of(duals_);
        bool has_lowered = false;
        for (int variable = size_; variable < end_; ++variable) {
            // Lowering a job's dual raises the reduced costs of its own columns and changes no other column's, so one
            // pass is enough.
            const Entry& column = columns_[variable - size_];
            if (const Number reduced = column.cost - product(duals_, slopes, column); reduced < -cost_tolerance) {
                duals_[column.job] += reduced;
                has_lowered = true;
            }
        }
        for (const int variable : basis_) {
            is_basic_[variable] = cost(variable) - product(duals_, slopes, variable) <= cost_tolerance;
        }
        value_ = bound_of_duals();
        return has_lowered;
    }

    /// Lists the columns whose reduced cost is at most `reach`.
    void extend_shortlist(const Number& reach) {
        const std::vector<Number> slopes = rows_.slopes_of(duals_);
        for (int variable = size_; variable < end_; ++variable) {
            const Entry& column = columns_[variable - size_];
            if (column.cost - product(duals_, slopes, column) <= reach && is_listed_[variable] == 0) {
                is_listed_[variable] = 1;
                shortlist_.push_back({column, variable});
            }
        }
    }

    [[nodiscard]] bool must_stop(const Budget& budget) const {
        return budget.expired() || (!is_exact && pivots_ > tuning::pivots_per_row * size_);
    }

    Outcome pivot_on_shortlist(const Number& cutoff, const Number& ceiling, const Budget& budget) {
        for (int stalled = 0; value_ < cutoff; ++pivots_) {
            assert(!is_exact || value_ == bound_of_duals());
            // Bland's rule always takes the first variable. It is slow, but cannot cycle, so exact runs end.
            const bool bland = stalled > tuning::stalls_per_row * size_;
            const std::optional<int> row = leaving_row(bland);
            if (!row) {
                return Outcome::optimal;
            }
            if (must_stop(budget)) {
                return Outcome::unfinished;
            }
            // The duals move along the row of the inverse until the entering variable's reduced cost is zero.
            const Number excess = absolute(tableau_.values[*row]);
            const Number longest = (ceiling - value_) / excess;
            const std::optional<Candidate> entering = entering_variable(*row, longest, bland);
            const Number step = entering ? entering->reduced / entering->rate : longest;
            subtract(duals_, tableau_.values[*row] < 0 ? step : -step, tableau_.inverse[*row]);
            value_ += step * excess;
            stalled = step > tolerance ? 0 : stalled + 1;
            if (!entering) { // The step went all the way to the ceiling.
                break;
            }
            pivot(*row, entering->variable, image(entering->variable));
        }
        return Outcome::cut_off;
    }

    /// Makes `variable`, whose image is `column`, the basic variable of `row`.
    void pivot(int row, int variable, const std::vector<Number>& column) {
        assert(!is_exact || column[row] != 0);
        const Number factor = 1 / column[row];
        std::vector<Number>& source = tableau_.inverse[row];
        used_.clear();
        for (int k = 0; k < size_; ++k) {
            source[k] = absolute(source[k]) > least_entry ? source[k] * factor : 0;
            if (source[k] != 0) {
                used_.push_back(k);
            }
        }
        const bool is_sparse = is_exact || std::ssize(used_) * tuning::sparse_share < size_;
        tableau_.values[row] *= factor;
        norms_[row] = 0;
        for (int other = 0; other < size_; ++other) {
            if (other == row || absolute(column[other]) <= least_entry) {
                continue;
            }
            const Number& times = column[other];
            std::vector<Number>& target = tableau_.inverse[other];
            if (is_sparse) {
                for (const int k : used_) {
                    target[k] -= times * source[k];
                }
            } else {
                subtract(target, times, source);
            }
            tableau_.values[other] -= times * tableau_.values[row];
            norms_[other] = 0;
        }
        ++tableau_.pivots;
        is_basic_[basis_[row]] = 0;
        is_basic_[variable] = 1;
        basis_[row] = variable;
    }

    /// The row whose value is most infeasible for the length of its row of the inverse (the steepest edge), if any.
    [[nodiscard]] std::optional<int> leaving_row(bool bland) {
        std::optional<int> best;
        double steepest = 0;
        for (int row = 0; row < size_; ++row) {
            if ((is_barred(basis_[row]) ? absolute(tableau_.values[row]) : -tableau_.values[row]) <= value_tolerance) {
                continue;
            }
            if (norms_[row] == 0) {
                const auto square = [](const Number& entry) { return rough(entry) * rough(entry); };
                norms_[row] = std::sqrt(std::transform_reduce(tableau_.inverse[row].begin(),
                                                              tableau_.inverse[row].end(), 0.0, std::plus(), square));
            }
            const double steepness = bland ? -basis_[row] : std::abs(rough(tableau_.values[row])) / norms_[row];
            if (!best || steepness > steepest) {
                best = row;
                steepest = steepness;
            }
        }
        return best;
    }

    /// The variable whose reduced cost reaches zero first as the duals move, or nothing if none does within a step of
    /// `longest`. Of those that tie within the tolerance it takes the largest pivot, which keeps doubles accurate
    /// (Harris's test).
    [[nodiscard]] std::optional<Candidate> entering_variable(int row, Number longest, bool bland) const {
        std::vector<Number> rates(size_);
        subtract(rates, tableau_.values[row] < 0 ? 1 : -1, tableau_.inverse[row]);
        std::vector<Candidate> candidates;
        // `longest` becomes the longest step that leaves no reduced cost below −tolerance.
        // After a candidate that allows no step at all, only larger pivots matter.
        Number least_rate = least_pivot;
        const auto consider = [&](int variable, const Number& rate, const Number& reduced) {
            assert(!is_exact || reduced >= 0);
            if (rate > least_rate && reduced <= longest * rate && is_basic_[variable] == 0) {
                candidates.push_back({variable, rate, std::max<Number>(reduced, 0)});
                longest = std::min<Number>(longest, (candidates.back().reduced + tolerance) / rate);
                least_rate = reduced <= tolerance && !bland ? rate : least_rate;
            }
        };
        for (int slack = rows_.n; slack < size_; ++slack) {
            consider(slack, rates[slack], -duals_[slack]);
        }
        const std::vector<Number> rate_slopes = rows_.slopes_of(rates);
        const std::vector<Number> dual_slopes = rows_.slopes_of(duals_);
        for (const auto& [column, variable] : shortlist_) {
            const Number rate = product(rates, rate_slopes, column);
            if (rate > least_rate) {
                consider(variable, rate, column.cost - product(duals_, dual_slopes, column));
            }
        }
        const auto is_better = [&](const Candidate& a, const Candidate& b) {
            return bland ? a.variable < b.variable : a.rate > b.rate;
        };
        std::optional<Candidate> best;
        for (Candidate& candidate : candidates) {
            if ((!best || is_better(candidate, *best)) && candidate.reduced / candidate.rate <= longest) {
                best = std::move(candidate);
            }
        }
        return best;
    }

    Rows rows_;
    int size_; // The number of rows, and of the first variable that is a column.
    std::vector<Entry> columns_;
    int end_;                     // The first barred variable.
    std::vector<char> is_basic_;  // By variable.
    std::vector<char> is_listed_; // By variable.
    std::vector<Listed> shortlist_;
    Tableau<Number> tableau_;
    std::vector<double> norms_; // Of the rows of the inverse, or 0 where not known.
    std::vector<int> used_;     // Where the latest pivot's row is not zero.
    std::vector<int> basis_;
    std::vector<Number> duals_;
    Number value_{};
    int pivots_ = 0;
};

} // namespace unitshop::detail::order_search
