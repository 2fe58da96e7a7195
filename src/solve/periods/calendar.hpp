#pragma once

// When each job may be worked on. The solvers count time in *slots*: the periods outside the breaks, numbered from 1.
// A break then costs nothing for each job, and nothing here grows with the size of the times.

#include <unitshop/instance.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail {

/// The slots from `first` to `last`, both included.
struct SlotRange {
    int first = 0;
    int last = 0;
    [[nodiscard]] bool contains(int slot) const { return first <= slot && slot <= last; }
    friend bool operator==(const SlotRange&, const SlotRange&) = default;
};

class Calendar {
public:
    /// Refers to `instance`, which must be valid.
    explicit Calendar(const Instance& instance);

    [[nodiscard]] const Instance& instance() const { return *instance_; }
    [[nodiscard]] int jobs() const { return instance_->job_count(); }
    [[nodiscard]] int machines() const { return instance_->machines; }

    /// The period of `slot`, which is also the time at which it ends. Slot 0 ends at 0.
    [[nodiscard]] int period_of(int slot) const;
    /// The last slot that ends by `time`, or 0 if there is none. It is at most horizon().
    [[nodiscard]] int slot_by(const Rational& time) const;
    /// Stands for "no deadline". It is more than n + m slots after every stated time, so no job needs to wait for it.
    [[nodiscard]] int horizon() const { return horizon_; }

    /// The slots that are open to `job`, in order.
    [[nodiscard]] std::span<const SlotRange> open(int job) const {
        return std::span(ranges_).subspan(first_range_[job], first_range_[job + 1] - first_range_[job]);
    }
    /// The last of them, or 0.
    [[nodiscard]] int last_open(int job) const { return open(job).empty() ? 0 : open(job).back().last; }
    /// The last of them up to `slot`, or 0.
    [[nodiscard]] int last_open_by(int job, int slot) const;
    /// The first of them after `slot`.
    [[nodiscard]] std::optional<int> next_open(int job, int slot) const;
    /// The first slot in which `job` can complete: the m-th that is open to it.
    [[nodiscard]] std::optional<int> earliest(int job) const;

private:
    /// From `slot` on, until the next break, a slot's period is `delay` more than its number.
    struct Stretch {
        int slot = 0;
        int delay = 0;
    };

    void add_job(const Job& job);

    const Instance* instance_;
    std::vector<Stretch> stretches_;
    int horizon_ = 0;
    std::vector<SlotRange> ranges_;
    std::vector<std::size_t> first_range_{0}; // By job.
};

} // namespace unitshop::detail
