#include "solve/load_search/load_bound.hpp"

#include "solve/start/cheapest.hpp"

#include <algorithm>
#include <numeric>

namespace unitshop::detail {

Penalties::Penalties(const TabulatedPool& pool, const proof::LoadLeaf& leaf) {
    const LoadModel& model = pool.model();
    const int levels = model.last_level() + 1;
    const int horizon = model.time(model.last_level());

    // drops[t] is the penalty at t less that at t + 1. The load rule at t counts the jobs complete by t … t + m − 1.
    std::vector<Rational> drops(horizon + 1);
    for (const auto& [t, value] : leaf.load) {
        drops[t] += value;
        drops[t + model.machines()] -= value;
    }
    std::partial_sum(drops.begin(), drops.end(), drops.begin());
    for (const auto& [t, value] : leaf.most) {
        drops[t] += value;
    }
    std::partial_sum(drops.rbegin(), drops.rend(), drops.rbegin());
    for (int level = 0; level < levels; ++level) {
        falling_.push_back(std::move(drops[model.time(level)]));
    }
    rising_.resize(levels);
    for (const auto& [t, value] : leaf.least) {
        rising_[model.level_from(t)] -= value;
    }
    std::partial_sum(rising_.rbegin(), rising_.rend(), rising_.rbegin());

    for (const auto& [index, value] : leaf.cuts) {
        cuts_.push_back({.cut = &pool[index], .multiplier = &value});
    }
    std::ranges::stable_sort(cuts_, {}, [](const Priced& priced) { return priced.cut->first; });
    begun_.resize(levels);
    changing_.resize(levels);
    ahead_.resize(cuts_.size() + 1);
    for (int k = 0; k < std::ssize(cuts_); ++k) {
        ++begun_[cuts_[k].cut->first + 1];
        for (int level = cuts_[k].cut->first + 1; level < cuts_[k].cut->last; ++level) {
            changing_[level].push_back(k);
        }
    }
    std::partial_sum(begun_.begin(), begun_.end(), begun_.begin());
}

void Penalties::select(int kind) {
    for (std::size_t k = cuts_.size(); k-- > 0;) {
        auto& [cut, multiplier, shares] = cuts_[k];
        shares = &cut->shares[static_cast<std::size_t>(cut->group_of[kind]) * cut->width()];
        ahead_[k] = ahead_[k + 1] + (*multiplier * shares[0]);
    }
}

Rational Penalties::of_cuts(int level) const {
    Rational penalty = ahead_[begun_[level]];
    for (const int k : changing_[level]) {
        const auto& [cut, multiplier, shares] = cuts_[k];
        penalty += *multiplier * shares[level - cut->first];
    }
    return penalty;
}

LoadBound::LoadBound(const CostTable& table, const Budget& budget)
    : table_(&table), budget_(&budget), pool_(std::make_shared<TabulatedPool>(LoadModel(table.costs()))),
      guesses_(model().kinds().size()) {}

std::optional<Dual> LoadBound::evaluate(proof::LoadLeaf leaf, const CountRanges& ranges) {
    for ([[maybe_unused]] const std::vector<Multiplier>* list : lists_of(leaf)) {
        assert(std::ranges::all_of(*list, [](const Multiplier& each) { return each.value >= 0; }));
    }
    Dual dual;
    for (const auto& [t, value] : leaf.load) {
        dual.bound -= value * model().machines() * t;
    }
    for (const auto& [t, value] : leaf.most) {
        dual.bound -= value * ranges.most(t);
    }
    for (const auto& [t, value] : leaf.least) {
        dual.bound += value * ranges.least(t);
    }
    for (const auto& [index, value] : leaf.cuts) {
        dual.bound -= value * (*pool_)[index].right_side;
    }

    Penalties penalties(*pool_, leaf);
    dual.choices.reserve(guesses_.size());
    for (int kind = 0; kind < std::ssize(guesses_); ++kind) {
        if (kind % 16 == 0 && budget_->expired()) {
            return std::nullopt;
        }
        penalties.select(kind);
        const auto rising = [&](int level) { return cost(kind, level) + penalties.rising()[level]; };
        const auto of_cuts = [&](int level) { return penalties.of_cuts(level); };
        dual.choices.push_back(CheapestSearch(rising, penalties.falling(), of_cuts).from(guesses_[kind]));
        guesses_[kind] = dual.choices.back().index;
        dual.bound += dual.choices.back().value * model().kinds()[kind].count;
    }
    dual.leaf = std::move(leaf);
    return dual;
}

} // namespace unitshop::detail
