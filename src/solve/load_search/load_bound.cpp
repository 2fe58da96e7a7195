#include "solve/load_search/load_bound.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <numeric>

namespace unitshop::detail {

LoadBound::LoadBound(const CostTable& table, const Budget& budget)
    : table_(&table), budget_(&budget), times_(table.instance().jobs.size()) {
    const Instance& instance = table.instance();
    std::iota(times_.begin(), times_.end(), instance.machines);
    // A job is told from the others by its weight, and by its due date or its own curve.
    std::map<std::pair<Rational, Rational>, int> known;
    for (int job = 0; job < instance.job_count(); ++job) {
        const Job& data = instance.jobs[job];
        const Rational mark = uses_due_dates(instance.objective.type) ? data.due.value()
                              : instance.objective.curves.size() > 1  ? job
                                                                      : 0;
        const auto [entry, is_new] = known.try_emplace({data.weight, mark}, static_cast<int>(kinds_.size()));
        if (is_new) {
            kinds_.push_back({.job = job});
        }
        kind_of_.push_back(entry->second);
        ++kinds_[entry->second].count;
    }
    guesses_.resize(kinds_.size());
}

std::optional<Dual> LoadBound::evaluate(LoadLeaf leaf, const CountRanges& ranges) {
    const int m = table_->instance().machines;
    const int horizon = table_->instance().horizon();
    Dual dual{.penalties = std::vector<Rational>(times_.size())};

    // drops[t] is the penalty at t less that at t + 1. The load rule at t counts the jobs complete by t … t + m − 1.
    std::vector<Rational> drops(horizon + 1);
    for (const auto& [t, value] : leaf.load) {
        drops[t] += value;
        drops[t + m] -= value;
        dual.bound -= value * m * t;
    }
    std::partial_sum(drops.begin(), drops.end(), drops.begin());
    for (const auto& [t, value] : leaf.most) {
        drops[t] += value;
        dual.bound -= value * ranges.most(t);
    }
    for (auto& [t, value] : leaf.least) {
        value = std::min(value, drops[t]);
        drops[t] -= value;
        dual.bound += value * ranges.least(t);
    }
    for (int t = horizon - 1; t >= m; --t) {
        dual.penalties[t - m] = dual.penalties[t + 1 - m] + drops[t];
    }
    assert(std::ranges::is_sorted(dual.penalties, std::greater{})); // `cheapest` bisects on that.

    dual.choices.reserve(kinds_.size());
    for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
        if (kind % 16 == 0 && budget_->expired()) {
            return std::nullopt;
        }
        dual.choices.push_back(table_->cheapest(kinds_[kind].job, times_, dual.penalties, guesses_[kind]));
        guesses_[kind] = dual.choices.back().index;
        dual.choices_total += dual.choices.back().value * kinds_[kind].count;
    }
    dual.bound += dual.choices_total;
    dual.leaf = std::move(leaf);
    return dual;
}

} // namespace unitshop::detail
