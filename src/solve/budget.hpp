#pragma once

#include "problem/poll.hpp"

#include <unitshop/solve.hpp>

#include <chrono>
#include <memory>

namespace unitshop::detail {

using Seconds = std::chrono::duration<double>;

/// The limits of one solve, and its way of reporting progress. It refers to the options, which must outlive it.
class Budget {
public:
    explicit Budget(const SolveOptions& options) : options_(&options) {}
    explicit Budget(const SolveOptions&&) = delete;

    /// Whether a method must stop: time has run out or a stop was requested. It also reports progress when that is
    /// due. It reads the clock, so call it between steps of some size.
    [[nodiscard]] bool expired() const;
    /// The limit for which expired() has said yes.
    [[nodiscard]] std::optional<Limit> limit_met() const { return met_; }
    /// Whether the limits are hard, and one was passed more than `grace` ago.
    [[nodiscard]] bool is_overdue(Seconds grace) const;

    [[nodiscard]] const SolveOptions& options() const { return *options_; }
    [[nodiscard]] std::size_t max_tree_bytes() const { return options_->max_tree_bytes; }
    [[nodiscard]] Seconds elapsed() const { return Clock::now() - start_; }

    /// Time that is kept back for the phases after a search: expired() says yes so much earlier.
    [[nodiscard]] Seconds reserve() const { return reserve_; }
    void set_reserve(Seconds reserve) { reserve_ = reserve; }

    /// Reports come from `progress` for as long as the result is kept.
    [[nodiscard]] auto report_from(std::function<Progress()> progress) {
        progress_ = std::move(progress);
        const auto forget = [](Budget* budget) { budget->progress_ = nullptr; };
        return std::unique_ptr<Budget, decltype(forget)>(this, forget);
    }
    /// Tells the caller that a phase begins.
    void enter(Phase phase);
    /// Runs `step`, and returns whether it finished. Its Poll abandons it once the budget is overdue by `grace`, but
    /// never in its first tenth of a second.
    bool finishes(Seconds grace, const std::function<void(const Poll&)>& step);

private:
    using Clock = std::chrono::steady_clock;
    void report(Seconds now) const;

    const SolveOptions* options_;
    Clock::time_point start_ = Clock::now();
    Seconds reserve_{};
    std::function<Progress()> progress_;
    Activity activity_;
    mutable Seconds next_progress_{};
    mutable Seconds next_activity_{};
    mutable Seconds last_unstopped_{}; // A stop request came after this.
    mutable std::optional<Limit> met_;
};

} // namespace unitshop::detail
