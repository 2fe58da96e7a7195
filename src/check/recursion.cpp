// The bound of a recursion. It takes O(m²) operations for each state at each time.
//
// Multipliers do not change the optimum. They split a schedule's cost into a constant, a *charge* for each backlog
// and a price for the slack of each load rule. A state's estimate has all that its past incurs, and the least that the
// later charges can add up to. It never falls along a schedule, and ends as the schedule's cost.

#include "check/recursion.hpp"

#include "check/tree_walk.hpp"
#include "check/unit.hpp"

#include <algorithm>
#include <ranges>

namespace unitshop::detail {

std::vector<Rational> waiting_costs(const Costs& costs, std::span<const int> order, int time) {
    std::vector<Rational> waiting(costs.instance().machines);
    for (int backlog = 1; backlog < std::ssize(waiting); ++backlog) {
        waiting[backlog] = waiting[backlog - 1];
        if (const int place = time - backlog + 1; place <= std::ssize(order)) {
            const int job = order[place - 1];
            waiting[backlog] += costs.rational_value(job, time + 1) - costs.rational_value(job, time);
        }
    }
    return waiting;
}

Recursion::Recursion(const Costs& costs, std::span<const int> order, std::span<const Multiplier> load,
                     const std::optional<Rational>& unit, const Poll& poll)
    : costs_(&costs), order_(order), m_(costs.instance().machines), least_sum_(m_ * (m_ - 1) / 2) {
    const int n = costs.instance().job_count();
    const int horizon = costs.instance().horizon();
    Rational grain = unit.value_or(1);
    for (const Multiplier& multiplier : load) {
        poll();
        grain = gcd(grain, multiplier.value);
    }
    scale_ = 1 / grain;
    for (int place = 1; place <= n; ++place) {
        poll();
        first_estimate_ += costs.rational_value(order[place - 1], std::max(place, m_)) * scale_;
    }
    if (load.empty()) {
        return;
    }
    const std::vector<Rational> starting = spread(load, 1, n, "load");
    ending_.resize(horizon + 1);
    covering_.resize(horizon + 1);
    for (int first = 1; first <= n; ++first) {
        poll(m_);
        const Rational multiplier = starting[first] * scale_;
        ending_[first + m_ - 1] = multiplier;
        first_estimate_ += multiplier * least_sum_;
        for (int time = first; time < first + m_; ++time) {
            covering_[time] += multiplier;
        }
    }
    for (int time = 1; time < m_; ++time) {
        first_estimate_ -= covering_[time] * time;
    }
    ahead_.resize(static_cast<std::size_t>(horizon + 1) * m_);
    for (int time = horizon; time >= m_; --time) {
        poll(m_);
        // Where the backlog must grow, the greatest is the cheapest anyway.
        std::vector<Rational> least = charges(time).by_backlog;
        for (int backlog = 1; backlog < m_; ++backlog) {
            least[backlog] = std::min(least[backlog], least[backlog - 1]);
        }
        for (int backlog = 0; backlog < m_; ++backlog) {
            ahead_[((time - 1) * m_) + backlog] = least[grown(backlog)];
        }
    }
}

Rational Recursion::ahead(int time, int backlog) const {
    return ahead_.empty() ? Rational() : ahead_[(time * m_) + backlog];
}

/// Each backlog's charge at `time`, together with the least charges after it.
Recursion::Charges Recursion::charges(int time) const {
    std::vector<Rational> values = waiting_costs(*costs_, order_, time);
    const bool is_free = values.back().is_zero();
    const Rational covering = covering_.empty() ? Rational() : covering_[time];
    for (int backlog = 0; backlog < m_; ++backlog) {
        values[backlog] = (values[backlog] * scale_) - (covering * backlog) + ahead(time, backlog);
    }
    return {.by_backlog = std::move(values), .is_free = is_free};
}

/// Whether the load rule holds if `backlog` follows `past`, and grows as fast as it can from then on.
bool Recursion::can_go_on(std::span<const std::uint8_t> past, int sum, int backlog) const {
    for (const int oldest : std::views::reverse(past)) {
        if (sum + backlog < least_sum_) {
            return false;
        }
        sum += backlog - oldest;
        backlog = grown(backlog);
    }
    return true;
}

BacklogStates Recursion::start() const {
    BacklogStates first;
    first.states.push_back({.estimate = first_estimate_ + ahead(m_ - 1, m_ - 1), .parent = 0, .sum = least_sum_});
    for (int time = m_ - 1; time >= 1; --time) {
        first.backlogs.push_back(static_cast<std::uint8_t>(time));
    }
    return first;
}

bool Recursion::advance(int time, BacklogStates& last, BacklogStates& next,
                        const std::optional<Rational>& below) const {
    const Charges charged = charges(time);
    const Rational price = ending_.empty() ? Rational() : ending_[time];
    const std::size_t length = m_ - 1;
    const int count = static_cast<int>(last.states.size());
    const auto past_of = [&](int k) { return std::span<const std::uint8_t>(&last.backlogs[k * length], length); };
    // All that does not depend on the new backlog is added first.
    for (int k = 0; k < count; ++k) {
        auto& state = last.states[k];
        state.estimate += (price * (state.sum - least_sum_)) - ahead(time - 1, past_of(k).front());
    }
    next.states.clear();
    next.backlogs.clear();
    const auto offer = [&](int k, int backlog) {
        const std::span<const std::uint8_t> past = past_of(k);
        const int sum = last.states[k].sum;
        Rational estimate = last.states[k].estimate + charged.by_backlog[backlog] + (price * backlog);
        if ((below && estimate >= *below) || (!charged.is_free && !can_go_on(past, sum, backlog))) {
            return;
        }
        const auto kept = past.first(length - 1);
        BacklogStates::State state{.estimate = std::move(estimate), .parent = k, .sum = sum + backlog - past.back()};
        if (next.states.empty() || next.states.back().sum != state.sum ||
            !std::ranges::equal(kept, std::span(next.backlogs).last(length - 1))) {
            next.states.push_back(std::move(state));
            next.backlogs.push_back(static_cast<std::uint8_t>(backlog));
            next.backlogs.insert(next.backlogs.end(), kept.begin(), kept.end());
        } else if (state.estimate < next.states.back().estimate) {
            next.states.back() = std::move(state);
        }
    };
    for (int k = 0; charged.is_free && k < count; ++k) {
        offer(k, grown(past_of(k).front()));
    }
    for (int backlog = 0; !charged.is_free && backlog < m_; ++backlog) {
        for (int k = 0; k < count && std::ssize(next.states) <= recursion_limits::states; ++k) {
            if (backlog <= past_of(k).front() + 1) {
                offer(k, backlog);
            }
        }
    }
    return !charged.is_free;
}

Real bound_of(const Costs& costs, const proof::Recursion& certificate, const Poll& poll) {
    const auto& [order, load, unit, below, restated] = certificate;
    const Instance& instance = costs.instance();
    const int m = instance.machines;
    if (unit) {
        require_unit(costs, *unit, instance.horizon(), poll);
    }
    require(m >= 2 && m <= recursion_limits::machines, why::recursion_machines, recursion_limits::machines, m);
    refuse_unless(load.empty() || std::int64_t{m} * instance.job_count() <= recursion_limits::priced_operations,
                  why::recursion_size, recursion_limits::priced_operations);
    require_agreeable(costs, order);

    const Recursion recursion(costs, order, load, unit, poll);
    std::optional<Rational> least = below ? std::optional(*below * recursion.scale()) : std::nullopt;
    BacklogStates last = recursion.start();
    BacklogStates next;
    for (int time = m; time <= instance.horizon() && !last.states.empty(); ++time) {
        poll.reached(time, instance.horizon());
        poll(m + std::ssize(last.states));
        recursion.advance(time, last, next, least);
        refuse_unless(std::ssize(next.states) <= recursion_limits::states, why::recursion_states,
                      recursion_limits::states, time);
        std::swap(last, next);
    }
    for (const BacklogStates::State& state : last.states) {
        keep_least(least, state.estimate);
    }
    return rounded_up(least.value() / recursion.scale(), unit);
}

} // namespace unitshop::detail
