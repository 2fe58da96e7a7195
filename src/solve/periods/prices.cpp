// Each job walks through its open slots, and keeps the m − 1 cheapest so far in a heap. It stops when its cost alone
// rules out every later completion, and jumps ahead once all its slots are free of charge. All of it is exact.
//
// Under a limit on waiting each completion has a window of its own. Most windows cost all jobs the same.

#include "solve/periods/prices.hpp"

#include "solve/periods/tuning.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <ranges>
#include <unordered_map>

namespace unitshop::detail {
namespace {

class Pricer {
public:
    Pricer(const SlotLeaf& leaf, const SlotCase& within, const SlotCosts& costs)
        : prices_(leaf.prices), costs_(&costs), rank_(prices_.size()), charges_(leaf, within) {
        std::vector<int> order(prices_.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::sort(order, {}, [&](int index) -> const Rational& { return prices_[index].value; });
        for (const int index : order) {
            rank_[index] = static_cast<int>(by_rank_.size());
            by_rank_.push_back(prices_[index].value);
        }
    }

    /// The least that `job` pays, and for which completion.
    std::pair<Rational, Slot> cheapest(int job, SlotRange range) {
        const Calendar& calendar = costs_->calendar();
        const std::size_t before = calendar.machines() - 1;
        auto open = calendar.open(job).begin();
        auto priced = std::ranges::lower_bound(prices_, open->first, {}, &SlotMultiplier::slot);
        auto counted = charges_.of(job).begin();
        heap_.clear();
        Rational sum;
        std::pair<Rational, Slot> best{};
        for (Slot slot = open->first; slot <= range.last;) {
            while (open->last < slot) {
                ++open;
            }
            slot = std::max(slot, open->first);
            priced = std::find_if(priced, prices_.end(), [&](const SlotMultiplier& each) { return each.slot >= slot; });
            while (counted->slot < slot) {
                ++counted;
            }
            const int rank = priced != prices_.end() && priced->slot == slot ? rank_[priced - prices_.begin()] : 0;
            if (slot >= range.first && slot <= range.last) {
                const Rational cost = (*costs_)(job, slot);
                if (best.second != Slot() && cost + counted->least >= best.first) {
                    break;
                }
                if (Rational paid = cost + sum + by_rank_[rank] + counted->charge;
                    best.second == Slot() || paid < best.first) {
                    best = {std::move(paid), slot};
                }
            }
            // Once m slots are free of charge, a later completion can only be cheaper where the charge changes.
            const bool is_free = heap_.size() == before && rank == 0 && sum.is_zero();
            offer(rank, before, sum);
            slot = !is_free ? slot + 1 : slot < range.first ? range.first : counted->slot + 1;
        }
        assert(best.second != Slot());
        return best;
    }

private:
    /// Keeps the `count` cheapest slots in the heap, and their prices in `sum`.
    void offer(int rank, std::size_t count, Rational& sum) {
        if (heap_.size() == count) {
            if (count == 0 || rank >= heap_.front()) {
                return;
            }
            sum -= by_rank_[heap_.front()];
            std::pop_heap(heap_.begin(), heap_.end());
            heap_.pop_back();
        }
        heap_.push_back(rank);
        std::push_heap(heap_.begin(), heap_.end());
        sum += by_rank_[rank];
    }

    std::span<const SlotMultiplier> prices_;
    const SlotCosts* costs_;
    std::vector<int> rank_;            // Of each price among all. The heap compares these.
    std::vector<Rational> by_rank_{0}; // Rank 0 is for a slot without a price.
    Charges charges_;
    std::vector<int> heap_;
};

/// The same under a limit on waiting.
class StayPricer {
public:
    StayPricer(const SlotLeaf& leaf, const SlotCase& within, const SlotCosts& costs)
        : leaf_(&leaf), costs_(&costs), charges_(leaf, within) {}

    std::pair<Rational, Slot> cheapest(int job, SlotRange range) {
        const Calendar& calendar = costs_->calendar();
        auto counted = charges_.of(job).begin();
        auto open = calendar.open(job).begin();
        std::pair<Rational, Slot> best{};
        for (std::optional<Slot> slot = range.first; slot && *slot <= range.last;) {
            while (counted->slot < *slot) {
                ++counted;
            }
            while (open->last < *slot) {
                ++open;
            }
            const Rational cost = (*costs_)(job, *slot);
            if (best.second != Slot() && cost + counted->least >= best.first) {
                break;
            }
            const Rational price = price_of(job, *slot, *open);
            if (Rational paid = cost + price + counted->charge; best.second == Slot() || paid < best.first) {
                best = {std::move(paid), *slot};
            }
            slot = calendar.next_completion(job, price.is_zero() ? counted->slot : *slot);
        }
        return best;
    }

private:
    /// That of the cheapest slots with which `job` completes in `completion`, which lies in `open`.
    Rational price_of(int job, Slot completion, SlotRange open) {
        const bool is_all_open = open.contains(costs_->calendar().window(completion).first);
        if (const auto known = known_.find(completion); is_all_open && known != known_.end()) {
            return known->second;
        }
        Rational price;
        for (const Slot slot : cheapest_slots(*leaf_, costs_->calendar(), job, completion)) {
            price += value_at(leaf_->prices, slot);
        }
        if (is_all_open) {
            known_.emplace(completion, price);
        }
        return price;
    }

    const SlotLeaf* leaf_;
    const SlotCosts* costs_;
    Charges charges_;
    std::unordered_map<Slot, Rational, Slot::Hash> known_; // By completion, for a job to which all its window is open.
};

/// Adds what each job pays to `prices`. Nothing if the budget runs out.
std::optional<Prices> with_jobs(Prices& prices, auto pricer, const SlotCase& within, const Budget& budget) {
    for (int job = 0; job < std::ssize(within.times); ++job) {
        if ((job + 1) % period_tuning::jobs_per_poll == 0 && budget.expired()) {
            return std::nullopt;
        }
        auto [paid, completion] = pricer.cheapest(job, within.times[job]);
        prices.bound += paid;
        prices.paid.push_back(std::move(paid));
        prices.completion.push_back(completion);
    }
    return std::move(prices);
}

} // namespace

Charges::Charges(const SlotLeaf& leaf, const SlotCase& within) {
    if (leaf.most.empty() && leaf.least.empty()) {
        return;
    }
    steps_.assign(within.times.size(), {Step{}});
    const auto add = [&](int count, const Rational& value) {
        for (const auto& [job, slot, weight] : within.counts->terms(count)) {
            std::vector<Step>& steps = steps_[job];
            auto step = std::ranges::lower_bound(steps, slot, {}, &Step::slot);
            if (step->slot != slot) {
                step = steps.insert(step, {.slot = slot});
            }
            step->charge += weight == 1 ? value : value * weight;
        }
    };
    for (const auto& [count, value] : leaf.most) {
        add(count, value);
    }
    for (const auto& [count, value] : leaf.least) {
        add(count, -value);
    }
    for (std::vector<Step>& steps : steps_) {
        for (std::size_t k = steps.size() - 1; k > 0; --k) {
            steps[k - 1].charge += steps[k].charge;
            steps[k - 1].least = std::min(steps[k - 1].charge, steps[k].least);
        }
    }
}

SlotCase::SlotCase(const SlotCosts& costs, const Counts& all) : counts(&all) {
    for (int job = 0; job < costs.calendar().jobs(); ++job) {
        times.push_back({.first = costs.earliest(job), .last = costs.calendar().last_open(job)});
    }
}

void SlotCase::narrow(const SlotSplit& split, bool second, const Calendar& calendar) {
    if (!split.job) {
        CountRange& range = ranges.try_emplace(split.count, range_of(split.count)).first->second;
        range = second ? CountRange{std::max(range.least, split.at_most + 1), range.most}
                       : CountRange{range.least, std::min(range.most, split.at_most)};
        assert(range.least <= range.most);
        return;
    }
    SlotRange& range = times[*split.job];
    range = second
                ? SlotRange{std::max(range.first, calendar.next_completion(*split.job, split.slot).value()), range.last}
                : SlotRange{range.first, std::min(range.last, split.slot)};
    assert(range.first <= range.last);
}

std::optional<Prices> evaluate(SlotLeaf leaf, const SlotCase& within, const SlotCosts& costs, const Budget& budget) {
    assert(std::ranges::is_sorted(leaf.prices, {}, &SlotMultiplier::slot));
    for_each_list(leaf, []([[maybe_unused]] const auto& list) {
        assert(std::ranges::all_of(list, [](const auto& each) { return each.value > 0; }));
    });
    Prices prices{.leaf = std::move(leaf), .bound = 0, .paid = {}, .completion = {}};
    for (const auto& [slot, price] : prices.leaf.prices) {
        prices.bound -= price * costs.calendar().machines();
    }
    for (const auto& [count, value] : prices.leaf.most) {
        prices.bound -= value * within.range_of(count).most;
    }
    for (const auto& [count, value] : prices.leaf.least) {
        prices.bound += value * within.range_of(count).least;
    }
    return costs.calendar().limits_waiting() ? with_jobs(prices, StayPricer(prices.leaf, within, costs), within, budget)
                                             : with_jobs(prices, Pricer(prices.leaf, within, costs), within, budget);
}

std::vector<Slot> cheapest_slots(const SlotLeaf& leaf, const Calendar& calendar, int job, Slot completion) {
    static const Rational free_of_charge = 0;
    const int count = calendar.machines() - 1;
    std::vector<std::pair<const Rational*, Slot>> offers;
    auto priced = std::ranges::lower_bound(leaf.prices, completion, {}, &SlotMultiplier::slot);
    int free_slots = 0;
    const Slot earliest = calendar.window(completion).first;
    for (const auto& [first, last] : std::views::reverse(calendar.open(job))) {
        for (Slot slot = std::min(last, completion - 1); slot >= std::max(first, earliest) && free_slots < count;
             --slot) {
            while (priced != leaf.prices.begin() && std::prev(priced)->slot >= slot) {
                --priced;
            }
            const bool is_priced = priced != leaf.prices.end() && priced->slot == slot;
            offers.emplace_back(is_priced ? &priced->value : &free_of_charge, slot);
            free_slots += is_priced ? 0 : 1;
        }
    }
    assert(std::ssize(offers) >= count);
    std::ranges::nth_element(offers, offers.begin() + count, [](const auto& a, const auto& b) {
        return std::tie(*a.first, b.second) < std::tie(*b.first, a.second);
    });
    std::vector<Slot> slots{completion};
    for (int k = 0; k < count; ++k) {
        slots.push_back(offers[k].second);
    }
    std::ranges::sort(slots);
    return slots;
}

const Rational& value_at(std::span<const SlotMultiplier> list, Slot slot) {
    static const Rational none = 0;
    const auto found = std::ranges::lower_bound(list, slot, {}, &SlotMultiplier::slot);
    return found != list.end() && found->slot == slot ? found->value : none;
}

Rational multiplier_of(const SlotLeaf& leaf, int count) {
    const auto value_in = [&](const std::vector<Multiplier>& list) {
        const auto found = std::ranges::lower_bound(list, count, {}, &Multiplier::index);
        return found != list.end() && found->index == count ? found->value : 0;
    };
    return value_in(leaf.most) - value_in(leaf.least);
}

} // namespace unitshop::detail
