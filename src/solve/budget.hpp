#pragma once

#include <unitshop/solve.hpp>

#include <chrono>
#include <memory>

namespace unitshop::detail {

/// The limits of one solve, and its way of reporting progress. It refers to the options, which must outlive it.
class Budget {
public:
    explicit Budget(const SolveOptions& options) : options_(&options) {}
    explicit Budget(const SolveOptions&&) = delete;

    /// Whether time has run out or a stop was requested. It also reports progress when that is due. It reads the clock,
    /// so call it between steps of some size.
    [[nodiscard]] bool expired() const {
        if (progress_ && options_->on_progress && elapsed() >= next_report_) {
            next_report_ = elapsed() + std::chrono::milliseconds(200);
            Progress progress = progress_();
            progress.elapsed = elapsed();
            options_->on_progress(progress);
        }
        return options_->stop.stop_requested() || (options_->time_limit && elapsed() >= *options_->time_limit);
    }
    [[nodiscard]] std::size_t max_tree_bytes() const { return options_->max_tree_bytes; }

    /// Reports come from `progress` for as long as the result is kept.
    [[nodiscard]] auto report_from(std::function<Progress()> progress) {
        progress_ = std::move(progress);
        const auto forget = [](Budget* budget) { budget->progress_ = nullptr; };
        return std::unique_ptr<Budget, decltype(forget)>(this, forget);
    }

private:
    using Clock = std::chrono::steady_clock;
    [[nodiscard]] std::chrono::duration<double> elapsed() const { return Clock::now() - start_; }

    const SolveOptions* options_;
    Clock::time_point start_ = Clock::now();
    std::function<Progress()> progress_;
    mutable std::chrono::duration<double> next_report_{};
};

} // namespace unitshop::detail
