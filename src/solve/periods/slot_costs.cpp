#include "solve/periods/slot_costs.hpp"

#include "check/unit.hpp"
#include "solve/periods/tuning.hpp"

namespace unitshop::detail {
namespace {

/// The largest number of which every cost at an integer from m on is a multiple, or 1 if all are zero.
Rational unit_of_all_times(const Costs& costs) {
    Rational unit;
    for (int job = 0; job < costs.instance().job_count(); ++job) {
        for (const Rational& time : deciding_times(costs, job, std::nullopt)) {
            unit = gcd(unit, costs.rational_value(job, time));
        }
    }
    return unit.is_zero() ? 1 : unit;
}

} // namespace

SlotCosts::SlotCosts(const Costs& costs, const Calendar& calendar)
    : costs_(&costs), calendar_(&calendar),
      // So large that rounding every price to an integer costs a small part of it.
      unit_(fine_unit(Rational(64) * calendar.jobs() * calendar.machines())), scale_(unit_ / unit_of_all_times(costs)),
      most_cached_(
          std::min(period_tuning::cached_costs / calendar.jobs(), 4 * (calendar.jobs() + calendar.machines()))) {
    Sum alone;
    for (int job = 0; job < calendar.jobs(); ++job) {
        const Slot earliest = calendar.earliest(job).value();
        jobs_.push_back({.earliest = earliest,
                         .alone = costs.rational_value(job, calendar.period_of(earliest).end()),
                         .flat_from = calendar.horizon(),
                         .cached = {}});
        if (calendar.limits_waiting() && calendar.last_open(job) == calendar.horizon()) {
            jobs_.back().flat_from = furthest(job, calendar.horizon(), earliest);
        }
        alone += jobs_.back().alone;
    }
    alone_ = alone.total().rational_part();
}

Rational SlotCosts::compute(int job, Slot slot) const {
    JobCosts& known = jobs_[job];
    const auto cost_in = [&](Slot each) {
        return (costs_->rational_value(job, calendar_->period_of(each).end()) - known.alone) * scale_;
    };
    if (std::cmp_greater_equal(slot - known.earliest, most_cached_)) {
        return cost_in(slot);
    }
    for (Slot next = known.earliest + static_cast<int>(known.cached.size()); next <= slot; ++next) {
        known.cached.push_back(cost_in(next));
    }
    return known.cached.back();
}

Rational SlotCosts::total(const Placement& placement) const {
    Rational sum;
    for (int job = 0; job < calendar_->jobs(); ++job) {
        sum += (*this)(job, placement.completion(job));
    }
    return sum;
}

std::optional<Slot> SlotCosts::last_level_by(int job, Slot slot) const {
    if (slot >= calendar_->last_open(job)) {
        return calendar_->last_open(job);
    }
    const Slot next_level = slot < earliest(job) ? earliest(job) : first_at_same_cost(job, slot + 1);
    return next_level > earliest(job) ? std::optional(next_level - 1) : std::nullopt;
}

/// Costs never fall, so the steps towards `end` can double while the cost stays, and then halve.
Slot SlotCosts::furthest(int job, Slot slot, Slot end) const {
    const Rational cost = (*this)(job, slot);
    const int direction = end < slot ? -1 : 1;
    bool grows = true;
    for (std::int64_t step = 1; step > 0 && slot != end; step = grows ? step * 2 : step / 2) {
        const Slot trial = slot + (direction * static_cast<int>(std::min<std::int64_t>(step, std::abs(end - slot))));
        if ((*this)(job, trial) == cost) {
            slot = trial;
        } else {
            grows = false;
        }
    }
    return slot;
}

} // namespace unitshop::detail
