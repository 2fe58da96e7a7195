#include "solve/budget.hpp"

#include <ctime>

namespace unitshop::detail {
namespace {

constexpr Seconds report_interval{0.2};
constexpr Seconds least_allowance{0.1};
constexpr Seconds last_grace{0.75};

Seconds thread_time() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return std::chrono::seconds(now.tv_sec) + std::chrono::nanoseconds(now.tv_nsec);
}

} // namespace

NoAnswer::NoAnswer(Limit passed)
    : Stopped(std::string(reason_for(passed)) + ", before there was any answer"), limit(passed) {}

void Budget::report(Seconds now) const {
    if (options_->on_progress && progress_ && now >= next_progress_) {
        next_progress_ = now + report_interval;
        Progress progress = progress_();
        progress.elapsed = now;
        options_->on_progress(progress);
    }
    if (options_->on_activity && now >= next_activity_) {
        next_activity_ = now + report_interval;
        options_->on_activity({.phase = activity_.phase, .percent = activity_.percent, .elapsed = now});
    }
}

bool Budget::expired() const {
    const SolveOptions& options = *options_;
    const bool needs_clock = options.time_limit || options.hard_limits || options.on_progress || options.on_activity;
    const Seconds now = needs_clock ? elapsed() : Seconds();
    report(now);
    if (options.stop.stop_requested()) {
        met_ = met_.value_or(Limit::stop_request);
    } else {
        last_unstopped_ = now;
    }
    if (!met_ && options.time_limit && now + reserve_ >= *options.time_limit) {
        met_ = Limit::time;
    }
    return met_.has_value();
}

bool Budget::is_overdue(Seconds grace) const {
    if (!expired() || !options_->hard_limits) {
        return false;
    }
    const Seconds then = elapsed() - grace;
    return (options_->time_limit && then > *options_->time_limit) ||
           (options_->stop.stop_requested() && then > last_unstopped_);
}

void Budget::enter(Phase phase) {
    activity_ = {.phase = phase};
    next_activity_ = {};
    report(elapsed());
}

bool Budget::finishes(Seconds grace, const std::function<void(const Poll&)>& step) {
    const Seconds earliest = elapsed() + least_allowance;
    try {
        step(Poll([&](int percent) {
            activity_.percent = activity_.phase == Phase::solving ? 0 : percent;
            if (is_overdue(grace) && elapsed() > earliest) {
                throw NoAnswer(*met_);
            }
        }));
        return true;
    } catch (const NoAnswer&) {
        return false;
    }
}

/// Unlike expired(), it calls no callback, so it may be asked in the middle of any step.
std::optional<Limit> Budget::limit_passed() const {
    if (options_->stop.stop_requested()) {
        return Limit::stop_request;
    }
    return options_->time_limit && elapsed() >= *options_->time_limit ? std::optional(Limit::time) : std::nullopt;
}

Watch Budget::last_resort() {
    return Watch([this] {
        const std::optional<Limit> limit = options_->hard_limits ? limit_passed() : std::nullopt;
        if (!limit) {
            return;
        }
        const Seconds now = thread_time();
        give_up_at_ = give_up_at_.value_or(now + last_grace);
        if (now > *give_up_at_) {
            met_ = met_.value_or(*limit);
            throw NoAnswer(*met_);
        }
    });
}

} // namespace unitshop::detail
