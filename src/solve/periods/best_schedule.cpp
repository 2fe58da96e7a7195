// Good schedules, with no claim to be the best.
//
// A schedule is treated as a deadline for each job, with a flow that meets them. When a job does not fit, the flow
// names a crowd, and room is made by letting a job of that crowd complete later: the one that this costs
// least. The local search makes a job complete earlier and repairs the flow in that way, or swaps the deadlines of two
// jobs. On a long day no one trial is good everywhere, so the best schedule also takes over the good stretches of
// others.

#include "solve/periods/best_schedule.hpp"

#include "solve/periods/stays.hpp"
#include "solve/periods/tuning.hpp"

#include <algorithm>
#include <cassert>
#include <ranges>

namespace unitshop::detail {
namespace {

/// A placement in which every deadline is as late as its cost allows, and changes to it that can be taken back.
class Deadlines {
public:
    Deadlines(const SlotCosts& costs, Placement placement, const Budget& budget)
        : costs_(&costs), budget_(&budget), placement_(std::move(placement)) {}

    [[nodiscard]] Placement& placement() { return placement_; }

    /// Sets each job's deadline by its completion. Every job is placed.
    void settle() {
        for (int job = 0; job < jobs(); ++job) {
            placement_.set_deadline(job, costs_->last_at_same_cost(job, placement_.completion(job)));
        }
    }

    /// Places `job` by delaying others, or itself if `may_delay_itself`. Fails if the changes so far would then add
    /// `allowance` or more to the cost.
    bool make_room(int job, bool may_delay_itself, const std::optional<Rational>& allowance) {
        while (!placement_.place(job)) {
            struct Delay {
                Rational cost;
                int job;
                Slot slot;
            };
            std::optional<Delay> cheapest;
            for (const int other : placement_.crowd().jobs) {
                if (const std::optional<Slot> slot = placement_.way_out(other);
                    slot && (other != job || may_delay_itself)) {
                    Rational cost = (*costs_)(other, *slot) - cost_of(other);
                    if (!cheapest || cost < cheapest->cost) {
                        cheapest = {.cost = std::move(cost), .job = other, .slot = *slot};
                    }
                }
            }
            if (!cheapest || (allowance && added_ + cheapest->cost >= *allowance) || budget_->expired()) {
                return false;
            }
            change(cheapest->job, cheapest->slot);
        }
        return true;
    }

    void search_locally() {
        for (bool improved = true; improved && !budget_->expired();) {
            settle();
            improved = false;
            for (int job = 0; job < jobs() && !budget_->expired(); ++job) {
                while (hasten(job)) {
                    improved = true;
                }
                for (int other = 0; other < jobs(); ++other) {
                    improved = swap(job, other) || improved;
                }
            }
        }
    }

    /// Takes over the deadlines of `other` in each stretch of time where they are cheaper and can be met.
    void learn_from(const Placement& other) {
        settle();
        std::vector<Difference> differences;
        for (int job = 0; job < jobs(); ++job) {
            const Slot own = placement_.deadline(job);
            if (const Slot theirs = costs_->last_at_same_cost(job, other.completion(job)); theirs != own) {
                differences.push_back(
                    {.job = job, .slot = theirs, .first = std::min(own, theirs), .last = std::max(own, theirs)});
            }
        }
        std::ranges::stable_sort(differences, {}, &Difference::first);
        std::vector<std::size_t> starts; // Of the runs of differences that overlap in time.
        Slot reached;
        for (std::size_t k = 0; k < differences.size(); ++k) {
            if (differences[k].first > reached) {
                starts.push_back(k);
            }
            reached = std::max(reached, differences[k].last);
        }
        starts.push_back(differences.size());
        for (std::size_t runs = 1; runs <= period_tuning::most_runs_learnt; ++runs) {
            for (std::size_t k = 0; k + runs < starts.size() && !budget_->expired(); ++k) {
                adopt(std::span(differences).subspan(starts[k], starts[k + runs] - starts[k]));
            }
        }
    }

private:
    /// Another schedule gives `job` the deadline `slot`. The two deadlines are `first` and `last`.
    struct Difference {
        int job = 0;
        Slot slot{};
        Slot first{};
        Slot last{};
    };

    void adopt(std::span<const Difference> differences) {
        Rational change_of_cost;
        for (const Difference& each : differences) {
            change_of_cost += (*costs_)(each.job, each.slot) - cost_of(each.job);
        }
        if (change_of_cost < 0) {
            begin();
            std::ranges::for_each(differences, [&](const Difference& each) { change(each.job, each.slot); });
            keep_if(std::ranges::all_of(differences,
                                        [&](const Difference& each) { return make_room(each.job, true, Rational()); }));
        }
    }

    [[nodiscard]] int jobs() const { return costs_->calendar().jobs(); }
    [[nodiscard]] Rational cost_of(int job) const { return (*costs_)(job, placement_.deadline(job)); }

    void change(int job, Slot slot) {
        undo_.emplace_back(job, placement_.deadline(job));
        added_ += (*costs_)(job, slot) - cost_of(job);
        placement_.set_deadline(job, costs_->last_at_same_cost(job, slot));
    }
    void begin() {
        undo_.clear();
        added_ = 0;
    }
    bool keep_if(bool is_better) {
        if (!is_better) {
            for (const auto& [job, deadline] : std::views::reverse(undo_)) {
                placement_.set_deadline(job, deadline);
            }
            for (const auto& [job, deadline] : undo_) {
                [[maybe_unused]] const bool fits = placement_.place(job);
                assert(fits); // These deadlines were met before.
            }
        }
        return is_better;
    }

    /// Makes `job` cheaper than it completes now. Its deadline is no guide: after a swap, that may be 10⁹ slots later.
    bool hasten(int job) {
        placement_.set_deadline(job, costs_->last_at_same_cost(job, placement_.completion(job)));
        const Slot slot = costs_->first_at_same_cost(job, placement_.deadline(job)) - 1;
        if (slot < costs_->earliest(job)) {
            return false;
        }
        begin();
        change(job, slot);
        return keep_if(make_room(job, false, Rational()));
    }

    /// Gives `job` the earlier completion of `other`, and `other` that of `job`.
    bool swap(int job, int other) {
        const Slot early = placement_.completion(other);
        const Slot late = placement_.completion(job);
        if (early >= late || early < costs_->earliest(job) || late > costs_->calendar().last_open(other) ||
            (*costs_)(job, early) + (*costs_)(other, late) >= cost_of(job) + cost_of(other) || budget_->expired()) {
            return false;
        }
        begin();
        change(job, early);
        change(other, late);
        return keep_if(make_room(job, true, Rational()) && make_room(other, true, Rational()));
    }

    const SlotCosts* costs_;
    const Budget* budget_;
    Placement placement_;
    std::vector<std::pair<int, Slot>> undo_; // Each job that was changed, and its deadline before.
    Rational added_;                         // By those changes.
};

} // namespace

BestSchedule::BestSchedule(const SlotCosts& costs, Placement first, const Budget& budget,
                           const std::optional<Rational>& ceiling)
    : costs_(&costs), budget_(&budget), best_(std::move(first)), cost_(costs.total(best_)),
      to_beat_(std::min(cost_, ceiling.value_or(cost_))) {}

void BestSchedule::offer(Placement placement) {
    if (Rational cost = costs_->total(placement); cost < cost_) {
        best_ = std::move(placement);
        cost_ = std::move(cost);
        to_beat_ = std::min(to_beat_, cost_);
    }
}

void BestSchedule::try_order(std::span<const double> keys) {
    const Calendar& calendar = costs_->calendar();
    const bool in_stays = calendar.limits_waiting();
    if (!reserved_) {
        reserved_ = best_;
        for (int job = 0; job < calendar.jobs(); ++job) {
            if (calendar.last_open(job) == calendar.horizon()) {
                reserved_->remove(job);
            }
            if (!in_stays) {
                reserved_->set_deadline(job, calendar.horizon());
            }
        }
        in_stays ? postpone_stays(*reserved_) : reserved_->shift_right();
    }
    std::vector<int> order = by_arrival(calendar);
    std::ranges::stable_sort(order, {}, [&](int job) { return keys[job]; });
    Placement placement = *reserved_;
    for (auto first = order.begin(); first != order.end();) {
        if (budget_->expired()) {
            return;
        }
        const auto last = std::ranges::next(first, period_tuning::jobs_per_poll, order.end());
        in_stays ? void(placement.place_in_stays({first, last})) : placement.place_greedily({first, last});
        first = last;
    }
    if (!in_stays) {
        placement.shift_left();
    }
    offer(std::move(placement));
}

void BestSchedule::try_targets(std::span<const Slot> targets, const Rational& slack) {
    if (costs_->calendar().limits_waiting()) {
        if (std::optional<Placement> near = stays_near(costs_->calendar(), targets, *budget_)) {
            improve_stays(*near, *costs_, *budget_);
            offer(std::move(*near));
        }
        return;
    }
    Deadlines trial(*costs_, Placement(costs_->calendar()), *budget_);
    Placement& placement = trial.placement();
    std::vector<int> order = by_arrival(costs_->calendar());
    for (const int job : order) {
        placement.set_deadline(job, costs_->last_at_same_cost(job, targets[job]));
    }
    std::ranges::stable_sort(order, {}, [&](int job) { return placement.deadline(job); });
    placement.place_greedily(order);
    if (!std::ranges::all_of(order, [&](int job) { return trial.make_room(job, true, std::nullopt); })) {
        return;
    }
    if (costs_->total(placement) <= cost_ + slack) {
        trial.search_locally();
    }
    const bool is_better = costs_->total(placement) < cost_;
    Deadlines blend(*costs_, is_better ? placement : best_, *budget_);
    blend.learn_from(is_better ? best_ : placement);
    offer(std::move(blend.placement()));
}

void BestSchedule::polish() {
    if (costs_->calendar().limits_waiting()) {
        Placement placement = best_;
        improve_stays(placement, *costs_, *budget_);
        offer(std::move(placement));
        return;
    }
    Deadlines trial(*costs_, best_, *budget_);
    trial.search_locally();
    offer(std::move(trial.placement()));
}

} // namespace unitshop::detail
