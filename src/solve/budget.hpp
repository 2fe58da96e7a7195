#pragma once

#include <unitshop/rational.hpp>
#include <unitshop/solve.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>

namespace unitshop::detail {

/// The limits of one solve, and its way of reporting progress. It refers to the options, which must outlive it.
class Budget {
public:
    explicit Budget(const SolveOptions& options) : options_(&options) {}
    explicit Budget(const SolveOptions&&) = delete;

    /// Whether time has run out or a stop was requested. It reads the clock, so call it between steps of some size.
    [[nodiscard]] bool expired() const {
        return options_->stop.stop_requested() || (options_->time_limit && elapsed() >= *options_->time_limit);
    }
    [[nodiscard]] std::size_t max_tree_bytes() const { return options_->max_tree_bytes; }

    /// Whether the caller wants a report now.
    [[nodiscard]] bool report_is_due() const { return options_->on_progress && elapsed() >= next_report_; }
    void report(const Rational& objective, const Rational& lower_bound, std::int64_t nodes) {
        if (report_is_due()) {
            next_report_ = elapsed() + std::chrono::milliseconds(200);
            options_->on_progress(
                {.objective = objective, .lower_bound = lower_bound, .nodes = nodes, .elapsed = elapsed()});
        }
    }

private:
    using Clock = std::chrono::steady_clock;
    [[nodiscard]] std::chrono::duration<double> elapsed() const { return Clock::now() - start_; }

    const SolveOptions* options_;
    Clock::time_point start_ = Clock::now();
    std::chrono::duration<double> next_report_{};
};

} // namespace unitshop::detail
