#pragma once

// The optimum for an agreeable order and integer times, by dynamic programming over time.
//
// The *backlog* at time t is t less the number of jobs complete by t. It lies in 0 … m − 1 and grows by at most 1 a
// step, and the load rule says that any m backlogs in a row add up to at least m(m − 1)/2. A backlog of b at t makes
// the places t − b + 1 … t wait from t to t + 1, and nothing else costs anything. So all that matters about the past is
// its cost and its last m − 1 backlogs, which make a *state*.
//
// With f[i] the cost of the job in place i, a schedule costs Σ f[i](max(i, m)) + Σ wait(t, b[t]), where wait(t, b) is
// the sum of f[i](t + 1) − f[i](t) over the places i = t − b + 1 … min(t, n). If wait(t, m − 1) = 0, only the greatest
// backlog is tried at t, because it costs no more and breaks no rule that a smaller one keeps. Two kinds of state are
// left out:
// - one for which some load rule would break even though the backlog grew as fast as it can from then on;
// - one whose *estimate* is `below` or more. That is the least cost of a way to it and on to the horizon, where each
//   load rule that ends later is not enforced, and its multiplier times its slack is taken off the cost instead.

#include "check/bounds.hpp"

#include <cstdint>

namespace unitshop::detail {

namespace recursion_limits {
constexpr int machines = 100;
constexpr int states = 500'000;                        // At one time. Up to 10 machines there cannot be more.
constexpr std::int64_t priced_operations = 10'000'000; // Jobs × machines, if there are multipliers.
} // namespace recursion_limits

/// The states at one time. Those that share their latest backlogs stand together.
struct BacklogStates {
    struct State {
        Rational estimate; ///< No schedule that passes through the state costs less. It is times Recursion::scale().
        int parent;        ///< Its index among the states of the time before.
        int sum;           ///< Of its backlogs.
    };
    std::vector<State> states;
    std::vector<std::uint8_t> backlogs; ///< m − 1 for each state, the latest first.
};

/// For each backlog 0 … m − 1 at `time`, the cost of the wait until `time` + 1.
[[nodiscard]] std::vector<Rational> waiting_costs(const Costs& costs, std::span<const int> order, int time);

/// The steps of the recursion, which the checker and the solver both take. It refers to `costs` and `order`.
class Recursion {
public:
    /// `load` has multipliers for the load rule, with which the estimates see ahead. Every cost is a multiple of
    /// `unit`.
    Recursion(const Costs& costs, std::span<const int> order, std::span<const Multiplier> load,
              const std::optional<Rational>& unit, const Poll& poll);

    /// A factor that makes integers of the multipliers and the costs, because they add faster than fractions.
    [[nodiscard]] const Rational& scale() const { return scale_; }
    /// The one state at time m − 1, by which no job is complete.
    [[nodiscard]] BacklogStates start() const;
    /// Fills `next` with the states at `time` that follow from `last`, which it spoils. It leaves out those whose
    /// estimate is `below` or more, and stops early once there are too many. Returns whether there was any choice.
    bool advance(int time, BacklogStates& last, BacklogStates& next, const std::optional<Rational>& below) const;

private:
    struct Charges {
        std::vector<Rational> by_backlog;
        bool is_free; ///< Waiting costs nothing at this time, so the backlog may as well grow.
    };
    [[nodiscard]] Charges charges(int time) const;
    [[nodiscard]] Rational ahead(int time, int backlog) const;
    [[nodiscard]] int grown(int backlog) const { return std::min(backlog + 1, m_ - 1); }
    [[nodiscard]] bool can_go_on(std::span<const std::uint8_t> past, int sum, int backlog) const;

    const Costs* costs_;
    std::span<const int> order_;
    int m_;
    int least_sum_;
    Rational scale_;
    Rational first_estimate_;
    // These are empty if there are no multipliers.
    std::vector<Rational> ending_;   // By time: the multiplier of the load rule whose m backlogs end then.
    std::vector<Rational> covering_; // By time: the sum of the multipliers of the rules that hold its backlog.
    std::vector<Rational> ahead_;    // By time and backlog: the least sum of the charges at all later times.
};

} // namespace unitshop::detail
