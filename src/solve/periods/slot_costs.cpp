#include "solve/periods/slot_costs.hpp"

#include "check/unit.hpp"
#include "solve/periods/tuning.hpp"

#include <cmath>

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

/// It holds the usual denominators exactly, and is so fine that rounding every price to it costs a small part of a
/// unit.
Rational parts_of_a_unit(const Calendar& calendar) {
    Rational parts = 27'720; // The least common multiple of 1 … 12.
    while (parts < Rational(64) * calendar.jobs() * calendar.machines()) {
        parts *= 2;
    }
    return parts;
}

constexpr double largest_plain = 1e18; // A double below it converts to a machine integer.

} // namespace

SlotCosts::SlotCosts(const Costs& costs, const Calendar& calendar)
    : costs_(&costs), calendar_(&calendar), unit_(parts_of_a_unit(calendar)), scale_(unit_ / unit_of_all_times(costs)),
      most_cached_(
          std::min(period_tuning::cached_costs / calendar.jobs(), 4 * (calendar.jobs() + calendar.machines()))) {
    Sum alone;
    for (int job = 0; job < calendar.jobs(); ++job) {
        const int earliest = calendar.earliest(job).value();
        jobs_.push_back(
            {.earliest = earliest, .alone = costs.rational_value(job, calendar.period_of(earliest)), .cached = {}});
        alone += jobs_.back().alone;
    }
    alone_ = alone.total().rational_part();
}

Rational SlotCosts::compute(int job, int slot) const {
    JobCosts& known = jobs_[job];
    const auto cost_in = [&](int each) {
        return (costs_->rational_value(job, calendar_->period_of(each)) - known.alone) * scale_;
    };
    if (std::cmp_greater_equal(slot - known.earliest, most_cached_)) {
        return cost_in(slot);
    }
    for (int next = known.earliest + static_cast<int>(known.cached.size()); next <= slot; ++next) {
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

/// Costs never fall, so the steps towards `limit` can double while the cost stays, and then halve.
int SlotCosts::furthest(int job, int slot, int limit) const {
    const Rational cost = (*this)(job, slot);
    const int direction = limit < slot ? -1 : 1;
    bool grows = true;
    for (std::int64_t step = 1; step > 0 && slot != limit; step = grows ? step * 2 : step / 2) {
        const int trial = slot + (direction * static_cast<int>(std::min<std::int64_t>(step, std::abs(limit - slot))));
        if ((*this)(job, trial) == cost) {
            slot = trial;
        } else {
            grows = false;
        }
    }
    return slot;
}

double FloatScale::rough(const Rational& integer) const {
    const std::optional<std::int64_t> word = integer.to_int64();
    return word && rough_ < largest_plain ? static_cast<double>(*word) / rough_ : (integer / one_).to_double();
}

Rational FloatScale::exact(double value) const {
    if (!std::isfinite(value) || value == 0) {
        return 0;
    }
    return std::abs(value * rough_) < largest_plain ? Rational(std::llround(value * rough_))
                                                    : ((Rational::from_double(value) * one_) + Rational(1, 2)).floor();
}

} // namespace unitshop::detail
