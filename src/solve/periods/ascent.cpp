// First prices, by the volume algorithm (Barahona and Anbil, 2000): a subgradient method that follows a running mean of
// the jobs' choices. A slot's price rises while more than m jobs choose it on average, and falls while fewer do. The
// mean completion times are an order for list scheduling. A step takes O(n) walks through the slots, so this serves
// instances that are far too large for the linear program, and saves that program most of its rounds on the others.

#include "solve/periods/ascent.hpp"

#include "solve/periods/tuning.hpp"
#include "solve/search/gap_scale.hpp"

#include <cmath>

namespace unitshop::detail {
namespace {

using namespace period_tuning;

/// Prices under which `placement` would be nearly right. A job that runs one slot later saves the difference of two
/// prices m slots apart. So through a run of full slots, the price falls in each by 1/m of what that delay costs the
/// job there that minds it least.
SlotLeaf prices_behind(const Placement& placement, const SlotCosts& costs) {
    const int m = costs.calendar().machines();
    struct Use {
        int jobs = 0;
        Rational least_delay;
    };
    std::map<Slot, Use, std::greater<>> uses;
    for (int job = 0; job < costs.calendar().jobs(); ++job) {
        const Slot slot = placement.completion(job);
        const Rational delay = costs(job, slot + 1) - costs(job, slot);
        for (const Slot each : placement.slots_of(job)) {
            Use& use = uses[each];
            use.least_delay = use.jobs++ == 0 ? delay : std::min(use.least_delay, delay);
        }
    }
    SlotLeaf leaf;
    for (const auto& [slot, use] : uses) {
        const bool goes_on = !leaf.prices.empty() && leaf.prices.back().slot == slot + 1;
        const Rational price = (goes_on ? leaf.prices.back().value : 0) + (use.least_delay / m).floor();
        if (use.jobs == m && price > 0) {
            leaf.prices.push_back({.slot = slot, .value = price});
        }
    }
    std::ranges::reverse(leaf.prices);
    return leaf;
}

/// On one machine: the least prices at which no job would rather take an earlier slot. With weighted completion times
/// and releases they prove that it is best always to run the heaviest job that waits.
SlotLeaf prices_of_waiting(const Placement& placement, const SlotCosts& costs, const Budget& budget) {
    const Calendar& calendar = costs.calendar();
    std::vector<std::pair<Slot, int>> work;
    work.reserve(calendar.jobs());
    for (int job = 0; job < calendar.jobs(); ++job) {
        work.emplace_back(placement.completion(job), job);
    }
    std::ranges::sort(work);
    std::vector<Rational> prices(work.size());
    for (auto late = std::ssize(work) - 1; late > 0 && !budget.expired(); --late) {
        const auto [slot, job] = work[late];
        const Rational paid = prices[late] + costs(job, slot);
        for (auto early = late - 1; early >= 0 && work[early].first >= costs.earliest(job); --early) {
            if (const Slot other = work[early].first;
                calendar.open(job).size() == 1 || calendar.last_open_by(job, other) == other) {
                prices[early] = std::max(prices[early], paid - costs(job, other));
            }
        }
    }
    SlotLeaf leaf;
    for (std::size_t k = 0; k < work.size(); ++k) {
        if (prices[k] > 0) {
            leaf.prices.push_back({.slot = work[k].first, .value = std::move(prices[k])});
        }
    }
    return leaf;
}

/// The running mean of what the jobs choose.
class MeanChoices {
public:
    explicit MeanChoices(const Calendar& calendar) : calendar_(&calendar), completion_(calendar.jobs()) {}

    [[nodiscard]] std::span<const double> completion() const { return completion_; }

    void mix_in(const Prices& prices, double share, const Budget& budget) {
        for (auto& [slot, load] : load_) {
            load *= 1 - share;
        }
        for (const auto& [slot, price] : prices.leaf.prices) {
            load_.try_emplace(slot);
        }
        for (int job = 0; job < calendar_->jobs(); ++job) {
            if ((job + 1) % jobs_per_poll == 0 && budget.expired()) {
                return;
            }
            completion_[job] += share * (prices.completion[job].number() - completion_[job]);
            for (const Slot slot : cheapest_slots(prices.leaf, *calendar_, job, prices.completion[job])) {
                load_[slot] += share;
            }
        }
    }

    /// The prices after a step that would gain `gain` if the bound were linear. Nothing if no price wants to move.
    [[nodiscard]] std::optional<SlotLeaf> step(const SlotLeaf& from, const GapScale& scale, double gain) const {
        const double m = calendar_->machines();
        double norm = 0;
        for (const auto& [slot, load] : load_) {
            norm += load > m || !value_at(from.prices, slot).is_zero() ? (load - m) * (load - m) : 0;
        }
        SlotLeaf leaf;
        for (const auto& [slot, load] : load_) {
            if (Rational price = value_at(from.prices, slot) + scale.amount(gain * (load - m) / norm); price > 0) {
                leaf.prices.push_back({.slot = slot, .value = std::move(price)});
            }
        }
        return leaf == from ? std::nullopt : std::optional(std::move(leaf));
    }

private:
    const Calendar* calendar_;
    std::map<Slot, double> load_; // By slot.
    std::vector<double> completion_;
};

/// List schedules by due date, and by what a delay would cost, for delays from m slots up to n.
void try_simple_orders(const SlotCosts& costs, BestSchedule& best, const Budget& budget) {
    const Calendar& calendar = costs.calendar();
    const auto try_keys = [&](const auto& key_of) {
        std::vector<double> keys;
        for (int job = 0; job < calendar.jobs() && !best.cost().is_zero() && !budget.expired(); ++job) {
            keys.push_back(key_of(job));
        }
        if (std::ssize(keys) == calendar.jobs()) {
            best.try_order(keys);
        }
    };
    try_keys([&](int job) { return costs.last_free(job).number(); });
    const GapScale scale(best.cost() + 1);
    for (int delay = calendar.machines(); delay < calendar.jobs() + calendar.machines(); delay *= 4) {
        try_keys([&](int job) { return -scale.share(costs(job, costs.earliest(job) + delay)); });
    }
}

/// Under a hard time limit, keeps time back for the checker, given how long we take for a leaf.
void reserve_for_check(Budget& budget, Seconds per_leaf) {
    if (const SolveOptions& options = budget.options(); options.hard_limits && options.time_limit) {
        budget.set_reserve(std::min(per_leaf * checker_factor, *options.time_limit / 2));
    }
}

} // namespace

void ascend(Prices& prices, const SlotCase& root, const SlotCosts& costs, BestSchedule& best, Budget& budget) {
    const auto is_over = [&] { return Cutoff(costs.unit(), best.cost()).closes(prices.bound) || budget.expired(); };
    Seconds pricing{};
    int leaves = 0;
    const auto priced = [&](SlotLeaf leaf) {
        const Seconds start = budget.elapsed();
        std::optional<Prices> result = evaluate(std::move(leaf), root, costs, budget);
        pricing += budget.elapsed() - start;
        reserve_for_check(budget, pricing / ++leaves);
        return result;
    };
    try_simple_orders(costs, best, budget);
    if (is_over()) {
        return;
    }
    std::optional<Prices> trial =
        priced(costs.calendar().machines() == 1 ? prices_of_waiting(best.placement(), costs, budget)
                                                : prices_behind(best.placement(), costs));
    if (!trial) {
        return;
    }
    if (trial->bound > prices.bound) {
        prices = std::move(*trial);
    }
    MeanChoices mean(costs.calendar());
    mean.mix_in(prices, 1, budget);
    double reach = first_reach;
    // On few jobs the linear program is quick from any start.
    const double size = std::min(costs.calendar().jobs() / jobs_for_most_steps, 1.0);
    const auto steps = static_cast<int>(most_ascent_steps * size * size);
    for (int step = 1, failures = 0; step <= steps && reach > least_reach && !is_over(); ++step) {
        std::optional<SlotLeaf> leaf = mean.step(prices.leaf, GapScale(best.cost() - prices.bound), reach);
        trial = leaf ? priced(std::move(*leaf)) : std::nullopt;
        if (!trial) {
            break;
        }
        mean.mix_in(*trial, newest_share, budget);
        if (trial->bound > prices.bound) {
            prices = std::move(*trial);
            reach = std::min(reach * reach_growth, most_reach);
            failures = 0;
        } else if (++failures % ascent_patience == 0) {
            reach *= reach_decay;
        }
        if (step % steps_per_order == 0) {
            best.try_order(mean.completion());
        }
    }
}

} // namespace unitshop::detail
