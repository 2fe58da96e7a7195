// Runs the checker's recursion, and adds what a solver needs: a trail of choices from which the best schedule is read
// back, and a beam, which keeps only the states with the least estimates.
//
// The states are sorted by their latest backlog, then by the one before, and so on. A step keeps that order, and two
// ways to one state arrive as neighbours, so it needs neither a hash table nor a sort. In a period in which the costs
// do not rise there is no choice to record: the backlog grows.

#include "solve/recursion/sweep.hpp"

#include "check/tree_walk.hpp"
#include "solve/recursion/tuning.hpp"

#include <algorithm>
#include <cassert>

namespace unitshop::detail {
namespace {

/// The choices that lead to each present state, as a tree whose root is the start.
class Trail {
public:
    /// `states` take the place of their parents.
    void follow(const BacklogStates& states, int time, bool was_chosen) {
        const std::size_t length = states.states.empty() ? 0 : states.backlogs.size() / states.states.size();
        spare_.clear();
        for (std::size_t k = 0; k < states.states.size(); ++k) {
            const int before = ends_[states.states[k].parent];
            if (was_chosen) {
                choices_.push_back({.before = before, .time = time, .backlog = states.backlogs[k * length]});
            }
            spare_.push_back(was_chosen ? static_cast<int>(choices_.size()) - 1 : before);
        }
        std::swap(ends_, spare_);
        if (choices_.size() > (2 * live_) + recursion_tuning::least_trail) {
            clear_dead_ends();
        }
    }

    [[nodiscard]] std::size_t live_bytes() const { return live_ * sizeof(Choice); }

    /// The completion times, by place, that lead to a state at the horizon.
    [[nodiscard]] std::vector<int> times(std::size_t state, const Instance& instance) const {
        std::vector<int> chosen(instance.horizon() + 1, -1);
        for (int k = ends_[state]; k != 0; k = choices_[k].before) {
            chosen[choices_[k].time] = choices_[k].backlog;
        }
        std::vector<int> result;
        int backlog = instance.machines - 1;
        for (int time = instance.machines; time <= instance.horizon(); ++time) {
            backlog = chosen[time] >= 0 ? chosen[time] : std::min(backlog + 1, instance.machines - 1);
            result.resize(std::min(time - backlog, instance.job_count()), time);
        }
        assert(result.size() == instance.jobs.size());
        return result;
    }

private:
    struct Choice {
        int before = 0; // Always an earlier index.
        int time = 0;
        int backlog = 0;
    };

    /// Most choices lead to no present state. It runs when the trail has doubled, so it takes constant time for each.
    void clear_dead_ends() {
        constexpr int dead = -1;
        std::vector<int> renumbered(choices_.size(), dead);
        for (const int end : ends_) {
            for (int k = end; renumbered[k] == dead; k = choices_[k].before) {
                renumbered[k] = 0;
            }
        }
        live_ = 1;
        for (std::size_t k = 1; k < choices_.size(); ++k) {
            if (renumbered[k] != dead) {
                renumbered[k] = static_cast<int>(live_);
                choices_[k].before = renumbered[choices_[k].before];
                choices_[live_++] = choices_[k];
            }
        }
        choices_.resize(live_);
        for (int& end : ends_) {
            end = renumbered[end];
        }
    }

    std::vector<Choice> choices_{Choice()};
    std::vector<int> ends_{0}; // By state: its last choice.
    std::vector<int> spare_;
    std::size_t live_ = 1; // The choices that were left when dead ends were last cleared.
};

/// Keeps the `width` states with the least estimates, in their order, on which the next step relies. Returns the
/// least estimate that it drops: no schedule through a dropped state costs less.
Rational narrow(BacklogStates& all, std::size_t width) {
    assert(width < all.states.size());
    const std::size_t length = all.backlogs.size() / all.states.size();
    std::vector<Rational> estimates;
    estimates.reserve(all.states.size());
    for (const BacklogStates::State& state : all.states) {
        estimates.push_back(state.estimate);
    }
    const auto first_dropped = estimates.begin() + static_cast<std::ptrdiff_t>(width);
    std::ranges::nth_element(estimates, first_dropped);
    auto ties = std::count(estimates.begin(), first_dropped, *first_dropped);
    std::size_t kept = 0;
    for (std::size_t k = 0; k < all.states.size(); ++k) {
        if (all.states[k].estimate < *first_dropped || (all.states[k].estimate == *first_dropped && ties-- > 0)) {
            if (kept != k) {
                std::copy_n(&all.backlogs[k * length], length, &all.backlogs[kept * length]);
                all.states[kept] = std::move(all.states[k]);
            }
            ++kept;
        }
    }
    assert(kept == width);
    all.states.resize(kept);
    all.backlogs.resize(kept * length);
    return *first_dropped;
}

/// Whether a sweep that began at `start` and has done this `share` of its times will clearly miss the time limit.
bool is_too_slow(const Budget& budget, Seconds start, double share) {
    const std::optional<Seconds>& limit = budget.options().time_limit;
    const Seconds spent = limit ? budget.elapsed() - start : Seconds();
    return limit && spent > recursion_tuning::share_to_judge * *limit && start + (spent / share) > *limit;
}

} // namespace

std::optional<Sweep> sweep(const Recursion& recursion, const Instance& instance, const SweepOptions& options,
                           const Budget& budget) {
    const Seconds start = budget.elapsed();
    const int most = options.may_drop ? recursion_limits::states : options.width;
    // One schedule's own trail is always allowed.
    const std::size_t most_bytes = std::max(budget.max_tree_bytes(), 64 * instance.jobs.size());
    std::optional<Rational> bound = options.below;
    BacklogStates last = recursion.start();
    BacklogStates next;
    Trail trail;
    for (int time = instance.machines; time <= instance.horizon() && !last.states.empty(); ++time) {
        const bool was_chosen = recursion.advance(time, last, next, options.below);
        if (std::ssize(next.states) > most || trail.live_bytes() > most_bytes || budget.expired() ||
            (!options.may_drop && is_too_slow(budget, start, static_cast<double>(time) / instance.horizon()))) {
            return std::nullopt;
        }
        if (std::ssize(next.states) > options.width) {
            keep_least(bound, narrow(next, options.width));
        }
        trail.follow(next, time, was_chosen);
        std::swap(last, next);
    }
    if (last.states.empty()) {
        return Sweep{.bound = bound.value()};
    }
    const auto best = std::ranges::min_element(last.states, {}, &BacklogStates::State::estimate);
    keep_least(bound, best->estimate);
    return Sweep{.times = trail.times(best - last.states.begin(), instance), .cost = best->estimate, .bound = *bound};
}

} // namespace unitshop::detail
