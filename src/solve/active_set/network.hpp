#pragma once

// The preemptive problem as a minimum-cost flow.
//
// Place i completes at lo(i) + x[i], with an offset 0 ≤ x[i] ≤ hi(i) − lo(i). Subtracting each window from the next
// leaves a network. Node k is window m+1+k, and the last node is the sink. An offset flows from the first window that
// holds its place to the node after the last, and a window's slack flows back to it from the next node at no cost.
//
// The tension of an arc is the potential of its tail less that of its head. A flow is optimal when each arc's tension
// equals its marginal cost, or is lower and the arc is empty, or is higher and the arc is full. The potentials then
// fall from node to node, by the windows' multipliers.

#include "solve/active_set/laplacian.hpp"
#include "solve/methods.hpp"

#include <cstdint>
#include <span>
#include <vector>

namespace unitshop::detail::continuous {

struct Network {
    Network() = default;
    /// Only the arcs of the slacks: arc k belongs to window m+1+k. They have room for any offsets.
    Network(int job_count, int machine_count);

    /// Adds an arc that carries all or part of the offset of `place` > 1. Place 1 is in no window and has no offset.
    void add_arc(int place, Rational capacity);

    [[nodiscard]] int sink() const { return static_cast<int>(supplies.size()) - 1; }
    [[nodiscard]] int arc_count() const { return static_cast<int>(arcs.size()); }
    /// The arcs from this one on carry offsets, in the order of their places.
    [[nodiscard]] int first_offset_arc() const { return slack_count; }

    /// The completion time of each place under `flow`.
    [[nodiscard]] std::vector<Rational> times(std::span<const Rational> flow) const;

    int jobs = 0;
    int machines = 0;
    int slack_count = 0;
    std::vector<std::int64_t> supplies; ///< By node, the sink included. They add up to zero.
    std::vector<Edge> arcs;
    std::vector<Rational> capacities;
    std::vector<int> places; ///< By arc; 0 for a slack.
};

/// Where an arc's flow lies.
enum class Load : std::uint8_t { empty, partial, full };

/// Asks the budget only after enough work, so that a small instance finishes whatever the limit.
class Pace {
public:
    explicit Pace(const Budget& budget) : budget_(&budget) {}

    /// Counts one pass over `network`, and tells whether to give up.
    [[nodiscard]] bool expired_after(const Network& network) {
        constexpr std::int64_t free_work = 20'000;
        work_ += network.arc_count();
        return work_ > free_work && budget_->expired();
    }

private:
    const Budget* budget_;
    std::int64_t work_ = 0;
};

/// Turns a point of P² within Theorem 3's bounds, by place, into deadlines by job that lie in P¹ and cost no more for
/// convex costs that are agreeable in `order`. O(n) operations.
[[nodiscard]] std::vector<Rational> sorted_deadlines(std::span<const Rational> times, std::span<const int> order);

} // namespace unitshop::detail::continuous
