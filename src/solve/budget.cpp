#include "solve/budget.hpp"

namespace unitshop::detail {
namespace {

constexpr Seconds report_interval{0.2};
constexpr Seconds least_allowance{0.1};

struct Abandoned : std::exception {};

} // namespace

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
                throw Abandoned();
            }
        }));
        return true;
    } catch (const Abandoned&) {
        return false;
    }
}

} // namespace unitshop::detail
