#include "solve/periods/calendar.hpp"

#include "problem/closed_times.hpp"
#include "problem/features.hpp"

#include <cassert>
#include <limits>

namespace unitshop::detail {
namespace {

constexpr int last_period = std::numeric_limits<int>::max() - 1;
static_assert(last_period - limits::time > limits::jobs + limits::machines);

} // namespace

Calendar::Calendar(const Instance& instance) : instance_(&instance), stretches_(1) {
    const ClosedTimes breaks(instance.breaks);
    for (const auto& [from, to] : breaks.intervals()) {
        if (const int start = std::max(from, 0); to > start) {
            const int delay = stretches_.back().delay;
            stretches_.push_back({.slot = Slot(start - delay + 1), .delay = delay + (to - start)});
        }
    }
    horizon_ = slot_by(last_period);
    if (const std::optional<int> wait = longest_wait(instance); wait && instance.machines > 1) {
        stay_ = instance.machines + *wait;
    }
    for (const Job& job : instance.jobs) {
        add_job(job);
    }
}

void Calendar::add_job(const Job& job) {
    const Slot last = job.deadline ? slot_by(*job.deadline) : horizon_;
    Slot first = slot_by(job.release.value_or(0)) + 1;
    const auto open_until = [&](Slot slot) {
        if (first <= std::min(slot, last)) {
            ranges_.push_back({.first = first, .last = std::min(slot, last)});
        }
    };
    const ClosedTimes absences(job.unavailable);
    for (const auto& [from, to] : absences.intervals()) {
        if (slot_by(from) < slot_by(to)) {
            open_until(slot_by(from));
            first = std::max(first, slot_by(to) + 1);
        }
    }
    open_until(last);
    first_range_.push_back(ranges_.size());
}

Period Calendar::period_of(Slot slot) const {
    assert(slot >= Slot());
    return {slot.number() + std::prev(std::ranges::upper_bound(stretches_, slot, {}, &Stretch::slot))->delay};
}

std::optional<Slot> Calendar::slot_of(Period period) const {
    const Slot slot = slot_by(period.end());
    return slot != Slot() && period_of(slot).number == period.number ? std::optional(slot) : std::nullopt;
}

Slot Calendar::slot_by(const Rational& time) const {
    const auto period = static_cast<int>(*std::clamp<Rational>(time, 0, last_period).floor().to_int64());
    const auto next =
        std::ranges::upper_bound(stretches_, period, {}, [](Stretch s) { return s.slot.number() + s.delay; });
    const Slot slot(period - std::prev(next)->delay);
    return next == stretches_.end() ? slot : std::min(slot, next->slot - 1);
}

Slot Calendar::last_open_by(int job, Slot slot) const {
    const std::span<const SlotRange> ranges = open(job);
    const auto later = std::ranges::upper_bound(ranges, slot, {}, &SlotRange::first);
    return later == ranges.begin() ? Slot() : std::min(std::prev(later)->last, slot);
}

std::optional<Slot> Calendar::next_open(int job, Slot slot) const {
    const std::span<const SlotRange> ranges = open(job);
    const auto range = std::ranges::upper_bound(ranges, slot, {}, &SlotRange::last);
    return range == ranges.end() ? std::nullopt : std::optional(std::max(range->first, slot + 1));
}

SlotRange Calendar::window(Slot completion) const {
    return {.first = (stay_ ? slot_by(period_of(completion).number - *stay_) : Slot()) + 1, .last = completion};
}

bool Calendar::can_complete(int job, Slot slot) const {
    const std::span<const SlotRange> ranges = open(job);
    auto later = std::ranges::upper_bound(ranges, slot, {}, &SlotRange::first);
    if (later == ranges.begin() || std::prev(later)->last < slot) {
        return false;
    }
    const Slot first = window(slot).first;
    int missing = machines();
    for (; missing > 0 && later != ranges.begin() && std::prev(later)->last >= first; --later) {
        missing -= std::min(std::prev(later)->last, slot) - std::max(std::prev(later)->first, first) + 1;
    }
    return missing <= 0;
}

std::optional<Slot> Calendar::next_completion(int job, Slot slot) const {
    std::optional<Slot> next = next_open(job, slot);
    while (next && !can_complete(job, *next)) {
        next = next_open(job, *next);
    }
    return next;
}

std::optional<Slot> Calendar::last_completion_by(int job, Slot slot) const {
    Slot last = last_open_by(job, slot);
    while (last != Slot() && !can_complete(job, last)) {
        last = last_open_by(job, last - 1);
    }
    return last != Slot() ? std::optional(last) : std::nullopt;
}

std::optional<Slot> Calendar::earliest(int job) const {
    int missing = machines();
    for (const SlotRange& range : open(job)) {
        if (range.size() >= missing) {
            const Slot slot = range.first + (missing - 1);
            return stay_ ? next_completion(job, slot - 1) : slot;
        }
        missing -= range.size();
    }
    return std::nullopt;
}

} // namespace unitshop::detail
