#include "solve/periods/stays.hpp"

#include "solve/periods/tuning.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <ranges>

namespace unitshop::detail {
namespace {

/// Whether `job` fits in the window of `completion`. The other jobs move within their own.
bool moves_to(Placement& placement, int job, Slot completion) {
    placement.set_window(job, placement.calendar().window(completion));
    return placement.place(job);
}

/// All jobs, in the order of `key`.
std::vector<int> jobs_by(const Calendar& calendar, const auto& key) {
    std::vector<int> jobs(calendar.jobs());
    std::iota(jobs.begin(), jobs.end(), 0);
    std::ranges::stable_sort(jobs, {}, key);
    return jobs;
}

std::vector<int> by_completion(const Placement& placement) {
    return jobs_by(placement.calendar(), [&](int job) { return placement.completion(job); });
}

/// The completion times at which the running sum of all shares, plus `offset`, passes a whole number.
std::vector<Slot> rounded_completions(std::span<const std::vector<CompletionShare>> shares, double offset) {
    std::vector<CompletionShare> all;
    std::ranges::copy(shares | std::views::join, std::back_inserter(all));
    std::ranges::sort(all, {}, &CompletionShare::slot);
    std::vector<Slot> slots;
    for (double done = offset; const auto& [slot, part] : all) {
        done += part;
        slots.resize(static_cast<std::size_t>(done), slot);
    }
    return slots;
}

/// Tries the completion times from `target` on, then the first that needs no other job to move, and then earlier ones.
bool place_near(Placement& placement, int job, Slot target) {
    const Calendar& calendar = placement.calendar();
    std::optional<Slot> slot = target < calendar.horizon() ? calendar.next_completion(job, target - 1) : std::nullopt;
    for (int tries = calendar.machines(); slot && tries > 0; --tries, slot = calendar.next_completion(job, *slot)) {
        if (moves_to(placement, job, *slot)) {
            return true;
        }
    }
    if (placement.place_in_stays({&job, 1})) {
        return true;
    }
    slot = calendar.last_completion_by(job, target - 1);
    for (int tries = calendar.machines(); slot && tries > 0;
         --tries, slot = calendar.last_completion_by(job, *slot - 1)) {
        if (moves_to(placement, job, *slot)) {
            return true;
        }
    }
    return false;
}

/// Each move is priced at the ends of the windows, which only fall in total.
class StaySearch {
public:
    StaySearch(Placement& placement, const SlotCosts& costs) : placement_(&placement), costs_(&costs) {}

    /// Completes `job` as early as it can alone, and then earlier while the others can make way.
    bool hasten(int job) {
        const Calendar& calendar = costs_->calendar();
        const Rational before = cost_of(job);
        placement_->place_in_stays({&job, 1});
        while (const std::optional<Slot> slot = calendar.last_completion_by(job, end_of(job) - 1)) {
            const Slot end = end_of(job);
            if ((*costs_)(job, *slot) == cost_of(job)) {
                break;
            }
            if (!moves_to(*placement_, job, *slot)) {
                restore({{job, end}});
                break;
            }
        }
        return cost_of(job) < before;
    }

    /// Gives `job` the earlier window of `other`, and `other` that of `job`.
    bool swap(int job, int other) {
        const Calendar& calendar = costs_->calendar();
        const Slot early = end_of(other);
        const Slot late = end_of(job);
        if (early >= late || early < costs_->earliest(job) || late > calendar.last_open(other) ||
            (*costs_)(job, early) + (*costs_)(other, late) >= cost_of(job) + cost_of(other) ||
            !calendar.can_complete(job, early) || !calendar.can_complete(other, late)) {
            return false;
        }
        placement_->set_window(other, calendar.window(late));
        if (moves_to(*placement_, job, early) && placement_->place(other)) {
            return true;
        }
        restore({{job, late}, {other, early}});
        return false;
    }

private:
    [[nodiscard]] Slot end_of(int job) const { return placement_->deadline(job); }
    [[nodiscard]] Rational cost_of(int job) const { return (*costs_)(job, end_of(job)); }

    void restore(std::initializer_list<std::pair<int, Slot>> ends) {
        for (const auto& [job, end] : ends) {
            placement_->set_window(job, costs_->calendar().window(end));
        }
        for (const auto& [job, end] : ends) {
            [[maybe_unused]] const bool fits = placement_->place(job);
            assert(fits); // It did before.
        }
    }

    Placement* placement_;
    const SlotCosts* costs_;
};

} // namespace

// Rounding the running sum keeps every bound on how many jobs complete in a stretch of time. Without any waiting, such
// bounds are all that the machines ask. Each time then goes to the job that can least wait for a later one.
std::vector<Slot> matched_targets(const Calendar& calendar, std::span<const std::vector<CompletionShare>> shares,
                                  double offset) {
    std::vector<Slot> targets(calendar.jobs());
    for (int job = 0; job < calendar.jobs(); ++job) {
        targets[job] = shares[job].empty() ? calendar.last_open(job) : shares[job].back().slot;
    }
    std::vector<int> waiting = jobs_by(calendar, [&](int job) { return targets[job]; });
    for (const Slot slot : rounded_completions(shares, offset)) {
        const auto is_able = [&](int job) { return calendar.can_complete(job, slot); };
        auto taker = std::ranges::find_if(
            waiting, [&](int job) { return !shares[job].empty() && shares[job].front().slot <= slot && is_able(job); });
        taker = taker != waiting.end() ? taker : std::ranges::find_if(waiting, is_able);
        if (taker != waiting.end()) {
            targets[*taker] = slot;
            waiting.erase(taker);
        }
    }
    return targets;
}

std::optional<Placement> stays_near(const Calendar& calendar, std::span<const Slot> targets, const Budget& budget) {
    Placement placement(calendar);
    for (const int job : jobs_by(calendar, [&](int each) { return targets[each]; })) {
        if (budget.expired() || !place_near(placement, job, targets[job])) {
            return std::nullopt;
        }
    }
    return placement;
}

void improve_stays(Placement& placement, const SlotCosts& costs, const Budget& budget) {
    StaySearch search(placement, costs);
    for (bool improved = true; std::exchange(improved, false);) {
        for (const int job : by_completion(placement)) {
            if (budget.expired()) {
                return;
            }
            improved = search.hasten(job) || improved;
            for (int other = 0; other < costs.calendar().jobs(); ++other) {
                improved = search.swap(job, other) || improved;
            }
        }
    }
}

void gather_stays(Placement& placement) {
    const Calendar& calendar = placement.calendar();
    for (int job = 0; job < calendar.jobs() && calendar.limits_waiting(); ++job) {
        if (placement.deadline(job) == calendar.horizon()) {
            placement.place_in_stays({&job, 1});
        }
    }
}

void postpone_stays(Placement& placement) {
    const Calendar& calendar = placement.calendar();
    const std::vector<int> jobs = jobs_by(calendar, [&](int job) { return placement.deadline(job); });
    for (const int job : std::views::reverse(jobs)) {
        if (!placement.is_placed(job)) {
            continue;
        }
        Slot slot = calendar.last_completion_by(job, calendar.horizon()).value();
        while (!moves_to(placement, job, slot)) {
            slot = calendar.last_completion_by(job, slot - 1).value(); // At worst it comes back to where it was.
        }
    }
}

void pack_stays(Placement& placement) {
    const std::int64_t last_work = placement.work() + period_tuning::packing_work;
    for (bool moved = true; std::exchange(moved, false);) {
        for (const int job : by_completion(placement)) {
            if (placement.work() > last_work) {
                return;
            }
            const Slot before = placement.completion(job);
            placement.place_in_stays({&job, 1});
            moved = moved || placement.completion(job) < before;
        }
    }
}

} // namespace unitshop::detail
