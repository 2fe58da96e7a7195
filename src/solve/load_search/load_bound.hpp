#pragma once

#include "proof/kinds.hpp"
#include "solve/budget.hpp"
#include "solve/load_search/count_ranges.hpp"
#include "solve/load_search/tabulated_pool.hpp"
#include "solve/search/multipliers.hpp"
#include "solve/start/cost_table.hpp"

#include <memory>
#include <optional>
#include <vector>

namespace unitshop::detail {

/// Multipliers, and the exact bound that they prove in one case.
struct Dual {
    proof::LoadLeaf leaf{};        ///< Its `cuts` are indices of the pool.
    std::vector<Choice> choices{}; ///< For each kind of job, the level with the least cost plus penalty.
    Rational bound{};
};

/// What multipliers charge a job for completing in each level. It refers to the pool and the leaf.
class Penalties {
public:
    Penalties(const TabulatedPool& pool, const proof::LoadLeaf& leaf);

    /// By level, for the load rules and `most`. It never rises.
    [[nodiscard]] const std::vector<Rational>& falling() const { return falling_; }
    /// By level, for `least`. It never falls.
    [[nodiscard]] const std::vector<Rational>& rising() const { return rising_; }

    /// Chooses the kind of job that the functions below are about. O(cuts).
    void select(int kind);
    /// For the cuts. It never rises.
    [[nodiscard]] Rational of_cuts(int level) const;
    [[nodiscard]] Rational total(int level) const { return falling_[level] + rising_[level] + of_cuts(level); }

private:
    struct Priced {
        const TabulatedCut* cut;
        const Rational* multiplier;
        const int* shares = nullptr; ///< Those of the selected kind.
    };

    std::vector<Rational> falling_;
    std::vector<Rational> rising_;
    std::vector<Priced> cuts_;               // By their first levels.
    std::vector<int> begun_;                 // By level: how many cuts have an earlier first level,
    std::vector<std::vector<int>> changing_; // and which of those have a later last level.
    std::vector<Rational> ahead_;            // By k: what cuts_[k], cuts_[k + 1], … charge at their first levels.
};

/// Evaluates the bound of a load tree's leaf, once for each kind of job.
class LoadBound {
public:
    LoadBound(const CostTable& table, const Budget& budget);

    [[nodiscard]] const CostTable& table() const { return *table_; }
    [[nodiscard]] const LoadModel& model() const { return pool_->model(); }
    [[nodiscard]] const std::shared_ptr<TabulatedPool>& pool() const { return pool_; }
    [[nodiscard]] Rational cost(int kind, int level) const {
        return (*table_)(model().kinds()[kind].job, model().time(level));
    }

    /// Nothing if the budget runs out. The multipliers must be in the table's scale, and their times levels before H.
    [[nodiscard]] std::optional<Dual> evaluate(proof::LoadLeaf leaf, const CountRanges& ranges);

private:
    const CostTable* table_;
    const Budget* budget_;
    std::shared_ptr<TabulatedPool> pool_; // A certificate is written from it after the search has ended.
    std::vector<int> guesses_;            // Each kind's last choice.
};

} // namespace unitshop::detail
