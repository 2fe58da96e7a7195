// Gaussian elimination modulo a prime. A good combination leaves no remainder on the variables with large values. So
// they are eliminated, largest first, and each equation is tested when it is taken as a pivot or is left over at the
// end.

#include "solve/search/elimination.hpp"

#include "solve/search/trial_splits.hpp"

#include <algorithm>
#include <cmath>

namespace unitshop::detail {
namespace {

constexpr double tie_cost = 1e-6;            // A variable with a smaller reduced cost is tied with the solution,
constexpr double tie_weight = 0.2;           // and counts as if so many more jobs took it.
constexpr double least_price = 0.01;         // Added to every reduced cost in the depth of a cut.
constexpr double least_violation = 0.02;     // A cut must be broken by this much.
constexpr std::size_t eliminations_kept = 4; // For each prime.
constexpr std::size_t multiples_kept = 2;    // For each combination.

/// Adds `pivot` to `row` until that is zero in its first place.
void cancel(std::span<std::uint8_t> row, std::span<const std::uint8_t> pivot, std::uint8_t prime) {
    while (row.front() != 0) {
        std::ranges::transform(row, pivot, row.begin(), [prime](int a, int b) {
            const auto sum = static_cast<std::uint8_t>(a + b);
            return std::min(sum, static_cast<std::uint8_t>(sum - prime));
        });
    }
}

} // namespace

double RelaxedVariable::weight() const {
    const double weight = value + (reduced_cost < tie_cost ? tie_weight : 0);
    return weight > integer_tolerance ? weight : 0;
}

double RelaxedVariable::price() const {
    return std::clamp(reduced_cost, 0.0, 1.0) + least_price;
}

Equations::Equations(std::vector<Column> columns, std::span<const double> slacks) : rows_(slacks.size()) {
    for (auto& [variable, entries] : columns) {
        variables_.push_back({.value = variable.value, .weight = variable.weight(), .entries = std::move(entries)});
    }
    for (std::size_t row = 0; row < rows_; ++row) {
        variables_.push_back(
            {.value = slacks[row], .weight = slacks[row], .entries = std::vector<int>(rows_), .slack_of = row});
        variables_.back().entries[row] = 1;
    }
    std::ranges::stable_sort(variables_, std::greater{}, &Variable::weight);
    positive_ = std::ranges::count_if(variables_, [](const Variable& each) { return each.weight > integer_tolerance; });
    add_right_hand_sides();
}

/// They follow from the solution, which satisfies every equation.
void Equations::add_right_hand_sides() {
    std::vector<double> sums(rows_);
    for (const Variable& variable : variables_) {
        for (std::size_t row = 0; row < rows_; ++row) {
            sums[row] += variable.entries[row] * variable.value;
        }
    }
    variables_.emplace_back();
    for (const double sum : sums) {
        variables_.back().entries.push_back(static_cast<int>(std::lround(sum)));
    }
}

std::vector<Equations::Remainders> Equations::remainders(int prime) const {
    std::vector<Remainders> rows(rows_, Remainders(variables_.size()));
    for (std::size_t column = 0; column < variables_.size(); ++column) {
        for (std::size_t row = 0; row < rows_; ++row) {
            if (const int entry = variables_[column].entries[row]; entry != 0) {
                rows[row][column] = static_cast<std::uint8_t>(((entry % prime) + prime) % prime);
            }
        }
    }
    return rows;
}

/// Nothing if the solution obeys the cuts of all multiples of `row`. Otherwise, by how much the best of the others
/// would be broken if each variable had its weight as its value.
std::optional<double> Equations::rating(const Remainders& row, int prime) const {
    if (row.back() == 0) {
        return std::nullopt;
    }
    std::array<double, cut_primes.back()> values{};
    std::array<double, cut_primes.back()> weights{};
    for (std::size_t column = 0; column < positive_; ++column) {
        if (row[column] != 0) {
            values[row[column]] += variables_[column].value;
            weights[row[column]] += variables_[column].weight;
        }
    }
    std::optional<double> best;
    for (int factor = 1; factor < prime; ++factor) {
        double violation = row.back() * factor % prime;
        double weighted = violation;
        for (int remainder = 1; remainder < prime; ++remainder) {
            violation -= (remainder * factor % prime) * values[remainder];
            weighted -= (remainder * factor % prime) * weights[remainder];
        }
        if (violation > least_violation * prime) {
            best = std::max(best.value_or(weighted), weighted);
        }
    }
    return best;
}

std::vector<std::vector<int>> Equations::combinations(int prime) const {
    std::vector<Remainders> rows = remainders(prime);
    std::vector<std::pair<double, Remainders>> broken;
    const auto test = [&](Remainders& row) {
        if (const std::optional<double> amount = rating(row, prime)) {
            broken.emplace_back(*amount, std::move(row));
        }
    };
    for (std::size_t column = 0; column < positive_; ++column) {
        const auto pivot = std::ranges::find_if(rows, [&](const Remainders& row) { return row[column] != 0; });
        if (pivot == rows.end()) {
            continue;
        }
        for (auto row = pivot + 1; row != rows.end(); ++row) { // Both are zero before the column.
            cancel(std::span(*row).subspan(column), std::span(*pivot).subspan(column),
                   static_cast<std::uint8_t>(prime));
        }
        test(*pivot);
        rows.erase(pivot);
    }
    std::ranges::for_each(rows, test);
    std::ranges::stable_sort(broken, std::greater{}, [](const auto& each) { return each.first; });
    broken.resize(std::min(broken.size(), eliminations_kept));

    // Each row has a slack of its own, so the remainders of the slacks tell how the rows were combined.
    std::vector<std::vector<int>> found;
    for (const auto& [amount, row] : broken) {
        std::vector<int>& numerators = found.emplace_back(rows_);
        for (std::size_t column = 0; column < variables_.size(); ++column) {
            if (const std::optional<std::size_t> own = variables_[column].slack_of) {
                numerators[*own] = row[column];
            }
        }
    }
    return found;
}

void RemainderSums::add(std::int64_t numerator, const RelaxedVariable& variable) {
    Sums& sums = sums_[remainder_of(numerator)];
    sums.value += variable.value;
    sums.weight += 1 / (variable.price() * variable.price());
}

std::vector<RemainderSums::Multiple> RemainderSums::deepest_multiples() const {
    std::vector<Multiple> broken;
    for (int factor = 1; factor < denominator_; ++factor) {
        double violation = right_side_ * factor % denominator_;
        double norm = 1;
        for (int remainder = 1; remainder < denominator_; ++remainder) {
            const double entry = remainder * factor % denominator_;
            violation -= entry * sums_[remainder].value;
            norm += entry * entry * sums_[remainder].weight;
        }
        if (violation > least_violation * denominator_) {
            broken.push_back({.depth = violation / std::sqrt(norm), .factor = factor});
        }
    }
    std::ranges::sort(broken, std::greater{});
    broken.resize(std::min(broken.size(), multiples_kept));
    return broken;
}

} // namespace unitshop::detail
