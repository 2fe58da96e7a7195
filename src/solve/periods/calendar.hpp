#pragma once

// When each job may be worked on, in slots. Nothing here grows with the size of the times.

#include "solve/periods/slot.hpp"

#include <unitshop/instance.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail {

class Calendar {
public:
    /// Refers to `instance`, which must be valid.
    explicit Calendar(const Instance& instance);

    [[nodiscard]] const Instance& instance() const { return *instance_; }
    [[nodiscard]] int jobs() const { return instance_->job_count(); }
    [[nodiscard]] int machines() const { return instance_->machines; }

    [[nodiscard]] Period period_of(Slot slot) const;
    /// Nothing if `period` lies in a break, or before time 0.
    [[nodiscard]] std::optional<Slot> slot_of(Period period) const;
    /// The last slot that ends by `time`, or 0 if there is none. It is at most horizon().
    [[nodiscard]] Slot slot_by(const Rational& time) const;
    /// Stands for "no deadline". It is more than n + m slots after every stated time, so no job needs to wait for it.
    [[nodiscard]] Slot horizon() const { return horizon_; }

    /// The slots that are open to `job`, in order.
    [[nodiscard]] std::span<const SlotRange> open(int job) const {
        return std::span(ranges_).subspan(first_range_[job], first_range_[job + 1] - first_range_[job]);
    }
    /// The last of them, or 0.
    [[nodiscard]] Slot last_open(int job) const { return open(job).empty() ? Slot() : open(job).back().last; }
    /// The last of them up to `slot`, or 0.
    [[nodiscard]] Slot last_open_by(int job, Slot slot) const;
    /// The first of them after `slot`.
    [[nodiscard]] std::optional<Slot> next_open(int job, Slot slot) const;

    /// Whether a job's periods must lie among a few in a row: its *stay*. With one machine that asks nothing.
    [[nodiscard]] bool limits_waiting() const { return stay_.has_value(); }
    /// The slots from the first that the limit on waiting leaves to a job which completes in `completion`.
    [[nodiscard]] SlotRange window(Slot completion) const;
    /// Whether `slot` is open to `job`, and so are m − 1 more of its window.
    [[nodiscard]] bool can_complete(int job, Slot slot) const;
    /// The first such slot, the first after `slot`, and the last up to it.
    [[nodiscard]] std::optional<Slot> earliest(int job) const;
    [[nodiscard]] std::optional<Slot> next_completion(int job, Slot slot) const;
    [[nodiscard]] std::optional<Slot> last_completion_by(int job, Slot slot) const;

private:
    /// From `slot` on, until the next break, a slot's period is `delay` more than its number.
    struct Stretch {
        Slot slot{};
        int delay = 0;
    };

    void add_job(const Job& job);

    const Instance* instance_;
    std::vector<Stretch> stretches_;
    Slot horizon_{};
    std::optional<int> stay_; // In periods.
    std::vector<SlotRange> ranges_;
    std::vector<std::size_t> first_range_{0}; // By job.
};

} // namespace unitshop::detail
