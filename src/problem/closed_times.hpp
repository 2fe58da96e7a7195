#pragma once

#include <unitshop/instance.hpp>

#include <algorithm>
#include <cstdint>
#include <span>

namespace unitshop::detail {

/// The breaks, or one job's absences, sorted and with those that overlap or touch made one.
class ClosedTimes {
public:
    explicit ClosedTimes(std::vector<TimeInterval> intervals) {
        std::ranges::sort(intervals, {}, &TimeInterval::from);
        for (const TimeInterval& interval : intervals) {
            if (!merged_.empty() && interval.from <= merged_.back().to) {
                merged_.back().to = std::max(merged_.back().to, interval.to);
            } else {
                merged_.push_back(interval);
            }
        }
    }

    [[nodiscard]] std::span<const TimeInterval> intervals() const { return merged_; }

    /// The first interval that work from `start` to `end` would be inside, or null.
    template <class Time> [[nodiscard]] const TimeInterval* met_by(const Time& start, const Time& end) const {
        const auto first = std::ranges::partition_point(merged_, [&](const TimeInterval& i) { return i.to <= start; });
        return first != merged_.end() && first->from < end ? &*first : nullptr;
    }

private:
    std::vector<TimeInterval> merged_;
};

/// The periods in which one job may be worked on. Period t runs from t − 1 to t. It refers to `job` and `breaks`.
class OpenPeriods {
public:
    OpenPeriods(const Job& job, const ClosedTimes& breaks) : job_(&job), breaks_(&breaks), absences_(job.unavailable) {}

    /// The first of them that starts at or after `time` ≥ 0. Nothing if the deadline leaves none.
    [[nodiscard]] std::optional<std::int64_t> first_after(std::int64_t time) const {
        time = std::max<std::int64_t>(time, job_->release.value_or(0));
        while (const TimeInterval* closed = closure_at(time)) {
            time = closed->to;
        }
        return job_->deadline && time >= *job_->deadline ? std::nullopt : std::optional(time + 1);
    }

private:
    [[nodiscard]] const TimeInterval* closure_at(std::int64_t start) const {
        const TimeInterval* absence = absences_.met_by(start, start + 1);
        return absence != nullptr ? absence : breaks_->met_by(start, start + 1);
    }

    const Job* job_;
    const ClosedTimes* breaks_;
    ClosedTimes absences_;
};

} // namespace unitshop::detail
