// Cuts for the period search, by rounding Hall's condition.
//
// Take any set T of slots. A job that must complete by d, and has k < m open slots outside T until then, *needs* m − k
// places in T. The needs add up to at most m·|T|. These rows say all that the linear program does, but speak of
// completion times alone, and in whole numbers. So they can be combined and rounded as search/elimination.hpp
// describes.
// Only sets whose rows the solution makes tight are used.

#include "solve/periods/cuts.hpp"

#include "solve/periods/tight_sets.hpp"
#include "solve/periods/tuning.hpp"
#include "solve/search/cut_pool.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>

namespace unitshop::detail {
namespace {

using namespace period_tuning;

/// Hall's condition for `slots`, which are in order. A job's need falls by one at each of its first m other slots.
Cut needs_in(const std::vector<Slot>& slots, const SlotCosts& costs) {
    const Calendar& calendar = costs.calendar();
    Cut row{.most = calendar.machines() * static_cast<int>(slots.size())};
    for (const Slot slot : slots) {
        row.reason.prices.push_back({.slot = slot, .value = 1});
    }
    for (int job = 0; job < calendar.jobs(); ++job) {
        int need = calendar.machines();
        for (const auto& [first, last] : calendar.open(job)) {
            auto inside = std::ranges::lower_bound(slots, first);
            for (Slot slot = first; slot <= last && need > 0; ++slot) {
                if (inside != slots.end() && *inside == slot) {
                    ++inside;
                    continue;
                }
                --need;
                if (slot > costs.earliest(job)) {
                    row.terms.push_back({.job = job, .slot = slot - 1});
                }
            }
        }
        row.most -= need; // It needs so many whenever it completes.
    }
    return row;
}

/// Merges the terms before and from `middle`, which are in order, and adds up those with the same job and slot.
void merge_terms(std::vector<SlotTerm>& terms, std::ptrdiff_t middle) {
    const auto key = [](const SlotTerm& term) { return std::pair(term.job, term.slot); };
    std::ranges::inplace_merge(terms, terms.begin() + middle, {}, key);
    std::size_t kept = 0;
    for (const SlotTerm& term : terms) {
        if (kept > 0 && key(terms[kept - 1]) == key(term)) {
            terms[kept - 1].weight += term.weight;
        } else {
            terms[kept++] = term;
        }
    }
    terms.resize(kept);
}

class PeriodSeparation {
public:
    PeriodSeparation(Counts& counts, const Master::Solution& solution, const SlotCosts& costs, const Budget& budget)
        : counts_(&counts), costs_(&costs), budget_(&budget) {
        for (const std::vector<Master::Level>& levels : solution.jobs) {
            add_variables(levels);
        }
        scratch_.resize(variables_.size());
        for (const std::vector<Slot>& set : tight_sets(solution, costs.calendar())) {
            if (budget.expired()) {
                return;
            }
            const Cut& hall = halls_.emplace_back(needs_in(set, costs));
            const auto price_of = [&](Slot slot) { return solution.prices.at(slot); };
            add_row({.terms = hall.terms, .most = hall.most, .reason = &hall.reason},
                    std::ranges::min(set | std::views::transform(price_of)));
        }
        for (const auto& [count, price] : solution.cuts) {
            add_row({.terms = counts.terms(count), .most = counts.most(count), .count = count}, price);
        }
        std::ranges::stable_sort(rows_, {}, &Row::place);
    }

    std::vector<int> add_best() {
        const int m = costs_->calendar().machines();
        for (int row = 0; row < std::ssize(rows_) && !budget_->expired(); ++row) {
            for (int denominator = 2; denominator <= std::min(m, most_denominator); ++denominator) {
                consider({.denominator = denominator, .rows = {{.index = row, .numerator = 1}}});
            }
        }
        const int all = static_cast<int>(rows_.size());
        for (const int length : {stretch_rows / 2, stretch_rows, stretch_rows * 3}) {
            for (int first = 0, end = 0; end < all && !budget_->expired(); first += length / 2) {
                end = std::min(first + length, all);
                eliminate(first, end);
            }
            if (length >= all) {
                break;
            }
        }

        std::ranges::stable_sort(candidates_, std::greater{}, &Candidate::depth);
        const std::size_t most = least_cuts_per_round + (costs_->calendar().jobs() / jobs_per_cut);
        std::vector<int> added;
        std::vector<std::vector<float>> directions;
        for (const auto& [combination, depth] : candidates_) {
            if (added.size() == most || budget_->expired()) {
                break;
            }
            std::vector<float> direction = direction_of(combination);
            const auto is_alike = [&](const std::vector<float>& other) {
                return std::transform_reduce(other.begin(), other.end(), direction.begin(), 0.0F) > most_cosine;
            };
            if (std::optional<Cut> cut =
                    std::ranges::any_of(directions, is_alike) ? std::nullopt : rounded(combination)) {
                added.push_back(counts_->add(std::move(*cut), combination.denominator));
                directions.push_back(std::move(direction));
            }
        }
        return added;
    }

private:
    /// A level of a job that is not its home.
    struct Variable {
        Slot end{};
        RelaxedVariable relaxed{};
    };
    struct Row {
        std::span<const SlotTerm> terms{};
        int most = 0;
        const SlotLeaf* reason = nullptr; // For Hall's condition,
        int count = 0;                    // or else the number of a cut.

        std::vector<std::pair<int, int>> entries{}; // A variable, and its share less that of its job's home.
        int right_side = 0;                         // What is left of `most` with every job at home.
        RelaxedVariable slack{};
        double place = 0; // The mean of the slots at which its entries arise.
    };
    struct RowCombination {
        int denominator = 1;
        std::vector<CutTerm> rows{};
    };
    struct Candidate {
        RowCombination combination;
        double depth = 0;
    };

    void add_variables(const std::vector<Master::Level>& levels) {
        const auto home = std::ranges::max_element(levels, {}, [](const auto& level) { return level.variable.value; });
        homes_.push_back(levels.empty() ? costs_->calendar().horizon() : home->end);
        for (const Master::Level& level : levels) {
            if (&level != &*home && (level.variable.reduced_cost < 1 || level.variable.weight() > 0)) {
                variables_.push_back({.end = level.end, .relaxed = level.variable});
            }
        }
        first_variable_.push_back(static_cast<int>(variables_.size()));
    }

    /// Calls visit(variable, value) for those of `variables` that are not zero in the scratch, which it clears.
    void take_scratch(const auto& variables, const auto& visit) {
        for (const int variable : variables) {
            if (const int value = std::exchange(scratch_[variable], 0); value != 0) {
                visit(variable, value);
            }
        }
    }

    void add_row(Row row, double price) {
        row.right_side = row.most;
        double changes = 0;
        for (const auto& [job, slot, weight] : row.terms) {
            const int at_home = homes_[job] <= slot ? weight : 0;
            row.right_side -= at_home;
            for (int variable = first_variable_[job]; variable < first_variable_[job + 1]; ++variable) {
                if (const int change = (variables_[variable].end <= slot ? weight : 0) - at_home; change != 0) {
                    scratch_[variable] += change;
                    row.place += slot.number();
                    ++changes;
                }
            }
        }
        row.slack = {.value = static_cast<double>(row.right_side), .reduced_cost = price};
        take_scratch(std::views::iota(0, static_cast<int>(variables_.size())), [&](int variable, int entry) {
            row.entries.emplace_back(variable, entry);
            row.slack.value -= entry * variables_[variable].relaxed.value;
        });
        if (changes > 0 && row.slack.value < 1) {
            row.place /= changes;
            rows_.push_back(std::move(row));
        }
    }

    /// Calls visit(variable, its entry in the combination) for those that have one.
    void for_each_entry(const RowCombination& combination, const auto& visit) {
        for (const auto& [row, numerator] : combination.rows) {
            for (const auto& [variable, entry] : rows_[row].entries) {
                scratch_[variable] += numerator * entry;
            }
        }
        for (const CutTerm& term : combination.rows) {
            take_scratch(rows_[term.index].entries | std::views::keys, visit);
        }
    }

    void consider(const RowCombination& combination) {
        RemainderSums sums(combination.denominator);
        std::int64_t right_side = 0;
        for (const auto& [row, numerator] : combination.rows) {
            sums.add(numerator, rows_[row].slack);
            right_side += std::int64_t{numerator} * rows_[row].right_side;
        }
        if (sums.remainder_of(right_side) == 0) {
            return;
        }
        sums.set_right_side(right_side);
        for_each_entry(combination, [&](int variable, int entry) { sums.add(entry, variables_[variable].relaxed); });
        for (const auto& [depth, factor] : sums.deepest_multiples()) {
            candidates_.push_back({.combination = combination, .depth = depth});
            for (CutTerm& term : candidates_.back().combination.rows) {
                term.numerator = term.numerator * factor % combination.denominator;
            }
        }
    }

    /// Considers what elimination makes of the rows from `first` to before `end`.
    void eliminate(int first, int end) {
        std::map<int, Equations::Column> by_variable;
        std::vector<double> slacks;
        for (int row = first; row < end; ++row) {
            slacks.push_back(rows_[row].slack.value);
            for (const auto& [variable, entry] : rows_[row].entries) {
                if (const RelaxedVariable& relaxed = variables_[variable].relaxed; relaxed.weight() > 0) {
                    Equations::Column& column = by_variable[variable];
                    column.variable = relaxed;
                    column.entries.resize(end - first);
                    column.entries[row - first] = entry;
                }
            }
        }
        std::vector<Equations::Column> columns;
        std::ranges::move(by_variable | std::views::values, std::back_inserter(columns));
        const Equations equations(std::move(columns), slacks);
        for (const int prime : cut_primes) {
            for (const std::vector<int>& numerators : equations.combinations(prime)) {
                RowCombination combination{.denominator = prime};
                for (int row = first; row < end; ++row) {
                    if (numerators[row - first] != 0) {
                        combination.rows.push_back({.index = row, .numerator = numerators[row - first]});
                    }
                }
                consider(combination);
            }
        }
    }

    /// The cut's remainders as a vector of length 1, in the measure of its depth. Cuts that point the same way do the
    /// same work.
    [[nodiscard]] std::vector<float> direction_of(const RowCombination& combination) {
        const RemainderSums sums(combination.denominator);
        std::vector<float> direction(variables_.size() + rows_.size());
        for_each_entry(combination, [&](int variable, int entry) {
            direction[variable] = static_cast<float>(sums.remainder_of(entry) / variables_[variable].relaxed.price());
        });
        for (const auto& [row, numerator] : combination.rows) {
            direction[variables_.size() + row] = static_cast<float>(numerator / rows_[row].slack.price());
        }
        const float length =
            std::sqrt(std::transform_reduce(direction.begin(), direction.end(), direction.begin(), 0.0F));
        std::ranges::for_each(direction, [&](float& entry) { entry /= length; });
        return direction;
    }

    /// The combination before it is divided. Its terms are in order.
    [[nodiscard]] std::pair<Cut, std::int64_t> added_up(const RowCombination& combination) const {
        Cut sum{.reason = {.crowded = true}};
        std::int64_t most = 0;
        std::map<Slot, int> prices;
        for (const auto& [index, numerator] : combination.rows) {
            const Row& row = rows_[index];
            most += std::int64_t{numerator} * row.most;
            const auto before = std::ssize(sum.terms);
            for (const auto& [job, slot, weight] : row.terms) {
                sum.terms.push_back({.job = job, .slot = slot, .weight = numerator * weight});
            }
            merge_terms(sum.terms, before);
            if (row.reason == nullptr) {
                sum.reason.most.push_back({.index = row.count, .value = numerator});
                continue;
            }
            for (const SlotMultiplier& price : row.reason->prices) {
                prices[price.slot] += numerator;
            }
        }
        for (const auto& [slot, price] : prices) {
            sum.reason.prices.push_back({.slot = slot, .value = price});
        }
        std::ranges::sort(sum.reason.most, {}, &Multiplier::index);
        return {std::move(sum), most};
    }

    /// Shifts each job's shares so that the one at its home divides evenly, and rounds them down. Nothing if a share
    /// would be too large.
    [[nodiscard]] std::optional<Cut> rounded(const RowCombination& combination) const {
        const int denominator = combination.denominator;
        auto [cut, most] = added_up(combination);
        const std::vector<SlotTerm> terms = std::exchange(cut.terms, {});
        for (auto term = terms.rbegin(); term != terms.rend();) {
            const int job = term->job;
            int part = (denominator - (share_of(terms, job, homes_[job]) % denominator)) % denominator;
            most += part;
            for (int share = 0; term != terms.rend() && term->job == job; ++term) {
                part += term->weight;
                const int rise = (part / denominator) - std::exchange(share, part / denominator);
                if (share > most_share) {
                    return std::nullopt;
                }
                if (const std::optional<Slot> level =
                        rise > 0 ? costs_->last_level_by(job, term->slot) : std::nullopt) {
                    cut.terms.push_back({.job = job, .slot = *level, .weight = rise});
                }
            }
        }
        std::ranges::reverse(cut.terms);
        merge_terms(cut.terms, 0);
        cut.most = static_cast<int>(most / denominator);
        return std::move(cut);
    }

    Counts* counts_;
    const SlotCosts* costs_;
    const Budget* budget_;
    std::vector<Slot> homes_;            // By job.
    std::vector<int> first_variable_{0}; // By job.
    std::vector<Variable> variables_;
    std::vector<int> scratch_; // By variable. It is all zero between uses.
    std::deque<Cut> halls_;
    std::vector<Row> rows_;
    std::vector<Candidate> candidates_;
};

} // namespace

bool suits_cuts(const Calendar& calendar) {
    const std::int64_t n = calendar.jobs();
    // Hall's condition knows no limit on waiting, so under one it is seldom tight.
    return !calendar.limits_waiting() && n <= most_jobs_for_cuts && n * n * calendar.machines() <= most_hall_terms;
}

std::vector<int> add_broken_cuts(Counts& counts, const Master::Solution& solution, const SlotCosts& costs,
                                 const Budget& budget) {
    assert(suits_cuts(costs.calendar()));
    return PeriodSeparation(counts, solution, costs, budget).add_best();
}

} // namespace unitshop::detail
