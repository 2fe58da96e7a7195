#pragma once

#include "problem/poll.hpp"

#include <unitshop/solve.hpp>

#include <chrono>
#include <memory>

namespace unitshop::detail {

using Seconds = std::chrono::duration<double>;

/// A limit has passed, and there is nothing to return. `solve` turns it into the status `undecided`.
struct NoAnswer : Stopped {
    explicit NoAnswer(Limit passed);
    Limit limit;
};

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
    /// not in its first tenth of a second. The last resort abandons it too.
    bool finishes(Seconds grace, const std::function<void(const Poll&)>& step);
    /// For steps that have no weaker answer to fall back on. While the result is kept, any computation on this thread
    /// throws NoAnswer once it has run for most of a second past a hard limit. That is counted in the thread's own
    /// time, so that a busy machine does not lose an answer which an idle one would give.
    [[nodiscard]] Watch last_resort();

private:
    using Clock = std::chrono::steady_clock;
    void report(Seconds now) const;
    [[nodiscard]] std::optional<Limit> limit_passed() const;

    const SolveOptions* options_;
    Clock::time_point start_ = Clock::now();
    Seconds reserve_{};
    std::function<Progress()> progress_;
    Activity activity_;
    mutable Seconds next_progress_{};
    mutable Seconds next_activity_{};
    mutable Seconds last_unstopped_{}; // A stop request came after this.
    mutable std::optional<Limit> met_;
    std::optional<Seconds> give_up_at_; // In the thread's own time.
};

} // namespace unitshop::detail
