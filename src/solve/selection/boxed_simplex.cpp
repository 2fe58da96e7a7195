// The dual simplex method with long steps: a pivot moves as many variables to their other bound as the broken bound
// needs, so one pivot does for a load rule what a sort does for a knapsack. A basic variable depends on few rows,
// those near it in time, so the inverse of the basis is kept whole, and is sparse. A pivot takes time linear in it, the
// columns and the steps, where a general solver would visit columns × rows entries. That is why the selection does not
// use Clp.

#include "solve/selection/boxed_simplex.hpp"

#include "solve/selection/tuning.hpp"

#include <cassert>
#include <cmath>
#include <numeric>

namespace unitshop::detail::selection {
namespace {

using tuning::tolerance;

/// Removes the entries from `first` on that are marked.
template <class Entry> void erase_marked(std::vector<Entry>& list, std::size_t first, const std::vector<bool>& marked) {
    std::size_t kept = first;
    for (std::size_t i = 0; i < marked.size(); ++i) {
        if (!marked[i]) {
            std::swap(list[kept++], list[first + i]);
        }
    }
    list.resize(kept);
}

} // namespace

BoxedSimplex::BoxedSimplex(int columns)
    : columns_(columns), lower_(columns), upper_(columns, 1), values_(columns), reduced_(columns), is_basic_(columns) {}

std::size_t BoxedSimplex::bytes() const {
    std::size_t bytes = 0;
    for (const SparseVector& multipliers : inverse_) {
        bytes += multipliers.size() * sizeof(SparseEntry);
    }
    for (const StepRow& row : rows_) {
        bytes += row.steps.size() * sizeof(StepRow::Step);
    }
    return bytes;
}

void BoxedSimplex::add_row(StepRow row) {
    auto rest = static_cast<double>(row.right_side);
    for (std::size_t step = 0; step < row.steps.size(); ++step) {
        const int end = step + 1 < row.steps.size() ? row.steps[step + 1].first : columns_;
        for (int j = row.steps[step].first; j < end && row.steps[step].share != 0; ++j) {
            rest -= is_basic(j) ? 0 : values_[j] * row.steps[step].share;
        }
    }
    std::vector<double> isolating(rows_.size() + 1);
    for (std::size_t position = 0; position < basis_.size(); ++position) {
        add_multiple(isolating, basis_[position] < columns_ ? -row.share(basis_[position]) : 0, inverse_[position]);
    }
    isolating.back() = 1;
    inverse_.push_back(nonzeros_of(isolating));
    basis_.push_back(static_cast<int>(values_.size()));
    rest_.push_back(rest);
    lower_.push_back(0);
    upper_.push_back(static_cast<double>(row.right_side) + 1); // No solution reaches this bound.
    values_.push_back(0);
    reduced_.push_back(0);
    is_basic_.push_back(1);
    rows_.push_back(std::move(row));
}

void BoxedSimplex::remove_rows(const std::vector<bool>& marked) {
    assert(marked.size() == rows_.size());
    std::vector<int> renumbered(marked.size());
    std::transform_exclusive_scan(marked.begin(), marked.end(), renumbered.begin(), 0, std::plus(),
                                  [](bool goes) { return goes ? 0 : 1; });
    // A row whose slack is basic helps to isolate only that slack, so the rest of the inverse stays as it is.
    std::vector<bool> is_leaving(basis_.size());
    for (std::size_t position = 0; position < basis_.size(); ++position) {
        if (const int row = basis_[position] - columns_; row >= 0) {
            is_leaving[position] = marked[row];
            basis_[position] = columns_ + renumbered[row];
        }
        std::erase_if(inverse_[position], [&](const SparseEntry& entry) { return marked[entry.index]; });
        for (SparseEntry& entry : inverse_[position]) {
            entry.index = renumbered[entry.index];
        }
    }
    erase_marked(basis_, 0, is_leaving);
    erase_marked(inverse_, 0, is_leaving);
    erase_marked(rows_, 0, marked);
    assert(basis_.size() == rows_.size());
    erase_marked(rest_, 0, marked);
    for (std::vector<double>* list : {&lower_, &upper_, &values_, &reduced_}) {
        erase_marked(*list, columns_, marked);
    }
    erase_marked(is_basic_, columns_, marked);
}

void BoxedSimplex::fix(int column, std::optional<bool> value) {
    lower_[column] = value.value_or(false) ? 1 : 0;
    upper_[column] = value.value_or(true) ? 1 : 0;
}

/// The inverse times the column of `variable`.
std::vector<double> BoxedSimplex::solved_column(int variable) const {
    std::vector<double> entries(rows_.size());
    if (variable >= columns_) {
        entries[variable - columns_] = 1;
    } else {
        std::ranges::transform(rows_, entries.begin(), [&](const StepRow& row) { return row.share(variable); });
    }
    std::vector<double> solved(rows_.size());
    std::ranges::transform(inverse_, solved.begin(), [&](const SparseVector& row) { return dot(row, entries); });
    return solved;
}

/// Updates the inverse for the variable that enters at `position`. `column` is the inverse times its column.
void BoxedSimplex::eliminate(int position, const std::vector<double>& column) {
    for (SparseEntry& entry : inverse_[position]) {
        entry.value /= column[position];
    }
    for (int other = 0; other < std::ssize(inverse_); ++other) {
        if (other != position && !is_noise(column[other])) {
            add_multiple(inverse_[other], -column[other], inverse_[position], spare_);
        }
    }
}

/// Starts from the slacks, and brings in each basic column in place of a slack that is not basic. A column that depends
/// on the others leaves the basis.
void BoxedSimplex::invert() {
    const int size = static_cast<int>(rows_.size());
    updates_ = 0;
    for (int row = 0; row < size; ++row) {
        inverse_[row].assign(1, {row, 1});
        basis_[row] = columns_ + row;
    }
    for (int j = 0; j < columns_; ++j) {
        if (!is_basic(j)) {
            continue;
        }
        const std::vector<double> solved = solved_column(j);
        std::optional<int> best;
        for (int position = 0; position < size; ++position) {
            if (!is_basic(basis_[position]) &&
                std::abs(solved[position]) > (best ? std::abs(solved[*best]) : tolerance)) {
                best = position;
            }
        }
        if (best) {
            eliminate(*best, solved);
            basis_[*best] = j;
        } else {
            values_[j] = is_basic_[j] = 0;
        }
    }
    for (const int variable : basis_) {
        if (!is_basic(variable)) {
            set_value(variable, 0);
            is_basic_[variable] = 1;
        }
    }
}

/// For a variable outside the basis.
void BoxedSimplex::set_value(int variable, double value) {
    const double change = value - std::exchange(values_[variable], value);
    if (variable >= columns_) {
        rest_[variable - columns_] -= change;
    }
    for (std::size_t row = 0; variable < columns_ && change != 0 && row < rows_.size(); ++row) {
        rest_[row] -= change * rows_[row].share(variable);
    }
}

std::vector<double> BoxedSimplex::duals(std::span<const double> costs) const {
    std::vector<double> multipliers(rows_.size());
    for (std::size_t position = 0; position < basis_.size(); ++position) {
        add_multiple(multipliers, costs[basis_[position]], inverse_[position]);
    }
    return multipliers;
}

void BoxedSimplex::combine(const SparseVector& multipliers, std::vector<double>& entries) const {
    entries.assign(values_.size(), 0);
    for (const auto& [row, multiplier] : multipliers) {
        rows_[row].add_changes(entries, multiplier);
        entries[columns_ + row] = multiplier;
    }
    std::partial_sum(entries.begin(), entries.begin() + columns_, entries.begin());
}

void BoxedSimplex::start(std::span<const double> costs) {
    assert(costs.size() == values_.size());
    pivots_ = 0;
    combine(nonzeros_of(duals(costs)), entries_);
    for (int j = 0; j < std::ssize(values_); ++j) {
        reduced_[j] = is_basic(j) ? 0 : costs[j] - entries_[j];
        if (j >= columns_ && reduced_[j] > -tolerance) {
            reduced_[j] = std::max(reduced_[j], 0.0); // A slack's other bound is far, so noise may not send it there.
        }
        if (!is_basic(j)) { // One that is tied stays where it is, or its noise would undo the last solution.
            const bool is_high = std::abs(reduced_[j]) < tolerance ? values_[j] > 0 : reduced_[j] < 0;
            set_value(j, is_high ? upper_[j] : lower_[j]);
        }
    }
}

void BoxedSimplex::find_basic_values() {
    for (std::size_t position = 0; position < basis_.size(); ++position) {
        values_[basis_[position]] = dot(inverse_[position], rest_);
    }
}

/// The steepest edge: the basic variable whose bound is broken most, relative to its row of the inverse.
std::optional<int> BoxedSimplex::leaving_position() const {
    std::optional<int> best;
    double steepest = 0;
    for (int position = 0; position < std::ssize(basis_); ++position) {
        const int j = basis_[position];
        const double excess = std::max(lower_[j] - values_[j], values_[j] - upper_[j]);
        if (excess > 10 * tolerance) {
            double length = 0;
            for (const SparseEntry& entry : inverse_[position]) {
                length += entry.value * entry.value;
            }
            const double slope = excess * excess / length;
            best = slope > steepest ? position : best;
            steepest = std::max(steepest, slope);
        }
    }
    return best;
}

/// Returns false if no variable can enter.
bool BoxedSimplex::pivot(int position) {
    const int leaving = basis_[position];
    const bool is_high = values_[leaving] > upper_[leaving];
    const double bound = is_high ? upper_[leaving] : lower_[leaving];
    combine(inverse_[position], entries_);

    // Raising a variable by 1 lowers the leaving one by its entry. Those that can help are taken cheapest first.
    ratios_.clear();
    for (int j = 0; j < std::ssize(values_); ++j) {
        const double help = is_high == (values_[j] == lower_[j]) ? entries_[j] : -entries_[j];
        if (help > tolerance && !is_basic(j) && !is_fixed(j)) {
            ratios_.emplace_back(std::abs(reduced_[j]) / help, j);
        }
    }
    if (ratios_.empty()) {
        return false;
    }
    // One that cannot mend the bound alone just goes to its other bound. The first that can, or the last, enters.
    std::ranges::make_heap(ratios_, std::greater{});
    for (double excess = std::abs(values_[leaving] - bound); ratios_.size() > 1; ratios_.pop_back()) {
        const int j = ratios_.front().second;
        excess -= std::abs(entries_[j]) * (upper_[j] - lower_[j]);
        if (excess <= tolerance) {
            break;
        }
        set_value(j, lower_[j] + upper_[j] - values_[j]);
        std::ranges::pop_heap(ratios_, std::greater{});
    }

    const auto [ratio, entering] = ratios_.front();
    assert(is_basic(leaving) && !is_basic(entering));
    const double step = is_high ? -ratio : ratio;
    std::ranges::transform(reduced_, entries_, reduced_.begin(),
                           [&](double cost, double entry) { return cost + (step * entry); });
    reduced_[entering] = 0;
    eliminate(position, solved_column(entering));
    set_value(entering, 0);
    is_basic_[entering] = 1;
    basis_[position] = entering;
    is_basic_[leaving] = 0;
    values_[leaving] = 0;
    set_value(leaving, bound);
    return true;
}

bool BoxedSimplex::solve(const Budget& budget) {
    for (;;) {
        find_basic_values();
        const std::optional<int> position = leaving_position();
        if (!position) {
            return std::ranges::all_of(basis_, [&](int variable) { return std::isfinite(values_[variable]); });
        }
        if (++pivots_ > tuning::most_pivots || budget.expired() || !pivot(*position)) {
            return false;
        }
        ++all_pivots_;
        if (++updates_ >= tuning::pivots_per_inverse + std::ssize(rows_)) {
            invert();
        }
    }
}

} // namespace unitshop::detail::selection
