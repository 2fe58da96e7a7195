// Cuts with a small prime denominator p, found by Gaussian elimination modulo p.
//
// With each job measured from its home, a rule or cut is an equation over the other placements and its own slack. The
// cut of a combination is broken when Σ remainder(v)·v is below the remainder of its right-hand side (separation.cpp).
// So a good combination leaves no remainder on the variables with large values. They are eliminated, largest first, and
// each equation is tested when it is taken as a pivot or is left over at the end.
//
// Many jobs can often change places at no cost. A cut that such an exchange escapes gains nothing, so a placement that
// is tied with the solution is treated as if some jobs took it.

#include "solve/load_search/elimination.hpp"
#include "solve/load_search/tuning.hpp"

#include <array>
#include <cmath>

namespace unitshop::detail {
namespace {

using namespace load_tuning;

/// The nearly tight rules and cuts of a stretch of time, as equations over the variables that are not zero.
class Equations {
public:
    Equations(const TabulatedPool& pool, const RelaxedSolution& solution, int first, int last) {
        const LoadModel& model = pool.model();
        std::vector<double> slacks;
        for (int rule = first; rule <= std::min(last, model.rules() - 1); ++rule) {
            if (solution.rule_slacks[rule].value < max_slack) {
                rules_.push_back(rule);
                slacks.push_back(solution.rule_slacks[rule].value);
            }
        }
        int end = model.level_from(std::min(model.time(last) + model.machines(), model.time(model.last_level())));
        for (const int cut : solution.cuts) {
            if (pool[cut].first >= first && pool[cut].first <= last && solution.cut_slacks[cut].value < max_slack) {
                cuts_.push_back(cut);
                slacks.push_back(solution.cut_slacks[cut].value);
                end = std::max(end, pool[cut].last);
            }
        }
        add_placements(pool, solution, first, end);
        for (std::size_t row = 0; row < slacks.size(); ++row) {
            variables_.push_back({.value = slacks[row],
                                  .weight = slacks[row],
                                  .entries = std::vector<int>(slacks.size()),
                                  .slack_of = row});
            variables_.back().entries[row] = 1;
        }
        std::ranges::stable_sort(variables_, std::greater{}, &Variable::weight);
        positive_ =
            std::ranges::count_if(variables_, [](const Variable& each) { return each.weight > integer_tolerance; });
        add_right_hand_sides();
    }

    /// Appends the combinations with denominator `prime` whose cuts are rated best.
    void eliminate(int prime, std::vector<Combination>& found) const {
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
            for (auto row = pivot + 1; row != rows.end(); ++row) {
                cancel(*row, *pivot, column, static_cast<std::uint8_t>(prime));
            }
            test(*pivot);
            rows.erase(pivot);
        }
        std::ranges::for_each(rows, test);
        std::ranges::stable_sort(broken, std::greater{}, [](const auto& each) { return each.first; });
        broken.resize(std::min<std::size_t>(broken.size(), eliminations_kept));
        for (const auto& [amount, row] : broken) {
            found.push_back(combination(row, prime));
        }
    }

private:
    static constexpr std::size_t no_row = -1;
    struct Variable {
        double value = 0;
        double weight = 0;          ///< The value, and more for a tie.
        std::vector<int> entries{}; ///< For the rules, then the cuts.
        std::size_t slack_of = no_row;
    };
    using Remainders = std::vector<std::uint8_t>; // By variable.

    /// All entries are constant up to the level `first` and from the level `last` on.
    void add_placements(const TabulatedPool& pool, const RelaxedSolution& solution, int first, int last) {
        for (int kind = 0; kind < std::ssize(solution.homes); ++kind) {
            const int home = std::clamp(solution.homes[kind], first, last);
            for (const auto& [level, jobs] : solution.placements[kind]) {
                const double weight = jobs.value + (jobs.reduced_cost < tie_cost ? tie_weight : 0);
                if (weight > integer_tolerance && std::clamp(level, first, last) != home) {
                    variables_.push_back(
                        {.value = jobs.value, .weight = weight, .entries = entries(pool, kind, level, home)});
                }
            }
        }
    }

    [[nodiscard]] std::vector<int> entries(const TabulatedPool& pool, int kind, int level, int home) const {
        std::vector<int> result;
        result.reserve(rules_.size() + cuts_.size());
        for (const int rule : rules_) {
            result.push_back(pool.model().load(rule, level) - pool.model().load(rule, home));
        }
        for (const int cut : cuts_) {
            result.push_back(pool[cut].share(kind, level) - pool[cut].share(kind, home));
        }
        return result;
    }

    /// They follow from the solution, which satisfies every equation.
    void add_right_hand_sides() {
        std::vector<double> sums(rules_.size() + cuts_.size());
        for (const Variable& variable : variables_) {
            for (std::size_t row = 0; row < sums.size(); ++row) {
                sums[row] += variable.entries[row] * variable.value;
            }
        }
        variables_.emplace_back();
        for (const double sum : sums) {
            variables_.back().entries.push_back(static_cast<int>(std::lround(sum)));
        }
    }

    [[nodiscard]] std::vector<Remainders> remainders(int prime) const {
        std::vector<Remainders> rows(rules_.size() + cuts_.size(), Remainders(variables_.size()));
        for (std::size_t column = 0; column < variables_.size(); ++column) {
            for (std::size_t row = 0; row < rows.size(); ++row) {
                if (const int entry = variables_[column].entries[row]; entry != 0) {
                    rows[row][column] = static_cast<std::uint8_t>(((entry % prime) + prime) % prime);
                }
            }
        }
        return rows;
    }

    /// Adds `pivot` to `row` until that is zero in `column`. Both are zero before it.
    static void cancel(Remainders& row, const Remainders& pivot, std::size_t column, std::uint8_t prime) {
        const std::span<std::uint8_t> changed = std::span(row).subspan(column);
        while (changed.front() != 0) {
            std::ranges::transform(changed, std::span(pivot).subspan(column), changed.begin(), [prime](int a, int b) {
                const auto sum = static_cast<std::uint8_t>(a + b);
                return std::min(sum, static_cast<std::uint8_t>(sum - prime));
            });
        }
    }

    /// Nothing if the solution obeys the cuts of all multiples of `row`. Otherwise, by how much the best of the others
    /// would be broken if each variable had its weight as its value.
    [[nodiscard]] std::optional<double> rating(const Remainders& row, int prime) const {
        if (row.back() == 0) {
            return std::nullopt;
        }
        std::array<double, primes.back()> values{};
        std::array<double, primes.back()> weights{};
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

    [[nodiscard]] Combination combination(const Remainders& row, int prime) const {
        std::vector<int> numerators(rules_.size() + cuts_.size());
        for (std::size_t column = 0; column < variables_.size(); ++column) {
            if (variables_[column].slack_of != no_row) {
                numerators[variables_[column].slack_of] = row[column];
            }
        }
        Combination result{.denominator = prime};
        for (std::size_t k = 0; k < numerators.size(); ++k) {
            if (numerators[k] != 0 && k < rules_.size()) {
                result.rules.push_back({.index = rules_[k], .numerator = numerators[k]});
            } else if (numerators[k] != 0) {
                result.cuts.push_back({.index = cuts_[k - rules_.size()], .numerator = numerators[k]});
            }
        }
        return result;
    }

    std::vector<int> rules_;
    std::vector<int> cuts_;
    std::vector<Variable> variables_; // By falling weight. The last stands for the right-hand sides.
    std::size_t positive_ = 0;        // How many have a weight.
};

} // namespace

std::vector<Combination> combinations_by_elimination(const TabulatedPool& pool, const RelaxedSolution& solution,
                                                     int first, int last) {
    const Equations equations(pool, solution, first, last);
    std::vector<Combination> found;
    for (const int prime : primes) {
        equations.eliminate(prime, found);
    }
    return found;
}

} // namespace unitshop::detail
