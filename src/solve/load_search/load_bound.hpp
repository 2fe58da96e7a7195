#pragma once

#include "solve/budget.hpp"
#include "solve/load_search/count_ranges.hpp"
#include "solve/start/cost_table.hpp"

#include <unitshop/certificate.hpp>

#include <optional>
#include <vector>

namespace unitshop::detail {

/// Multipliers, and the exact bound that they prove in one case.
struct Dual {
    LoadLeaf leaf{};
    std::vector<Rational> penalties{}; ///< For the times m … H. They never rise, and the last is zero.
    std::vector<Choice> choices{};     ///< For each kind of job, its cheapest index into `penalties`.
    Rational choices_total{};          ///< Over all jobs.
    Rational bound{};
};

/// Evaluates the bound of a load tree's leaf, once for each kind of job. Jobs of one kind have the same costs.
class LoadBound {
public:
    LoadBound(const CostTable& table, const Budget& budget);

    struct Kind {
        int job = 0; ///< One of them.
        int count = 0;
    };
    [[nodiscard]] const CostTable& table() const { return *table_; }
    [[nodiscard]] const std::vector<Kind>& kinds() const { return kinds_; }
    [[nodiscard]] int kind_of(int job) const { return kind_of_[job]; }

    /// Nothing if the budget runs out. The multipliers must be in the table's scale, with times before H. A multiplier
    /// in `least` is cut down if it would make the penalty rise, as it gains nothing by that.
    [[nodiscard]] std::optional<Dual> evaluate(LoadLeaf leaf, const CountRanges& ranges);

private:
    const CostTable* table_;
    const Budget* budget_;
    std::vector<Kind> kinds_;
    std::vector<int> kind_of_;
    std::vector<int> times_;
    std::vector<int> guesses_; // Each kind's last choice.
};

/// Replaces each multiplier of `leaf` by `change` of it, and drops those that become zero.
template <class Change> void transform_multipliers(LoadLeaf& leaf, Change change) {
    for (std::vector<Multiplier>* list : {&leaf.load, &leaf.most, &leaf.least}) {
        for (Multiplier& multiplier : *list) {
            multiplier.value = change(multiplier.value);
        }
        std::erase_if(*list, [](const Multiplier& multiplier) { return multiplier.value.is_zero(); });
    }
}

} // namespace unitshop::detail
