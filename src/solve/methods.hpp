#pragma once

// What `solve` asks of each method. Nothing here is trusted: `solve` makes the vector undominated, builds the schedule
// and runs the checker.

#include "proof/kinds.hpp"
#include "solve/budget.hpp"

#include <unitshop/costs.hpp>
#include <unitshop/rational.hpp>

#include <limits>
#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail {

/// Gives the best certificate that a search tree has with at most so many leaves.
using PrunedTree = std::function<proof::Any(int leaves, const Poll& poll)>;
constexpr int all_leaves = std::numeric_limits<int>::max();

struct Answer {
    /// By job. Some schedule of the instance's problem meets them; they are integers if it has integer times. None if
    /// the instance has no schedule.
    std::vector<Rational> completion;
    proof::Any certificate;
    /// Set if rounding may have spoiled the answer. It is the attempt to ask for if the checker is not satisfied.
    std::optional<int> next_attempt{};
    /// Why a gap is left, unless it is the budget's time or stop request.
    std::optional<Limit> limit{};
    /// Set by a search, whose `certificate` is then a single leaf to fall back on. How much of the tree is used depends
    /// on the time.
    PrunedTree tree{};
    /// Set by the period methods, and then `completion` has its completion times.
    std::optional<Schedule> schedule{};
};

// The polynomial methods return nothing if the budget runs out first. `order` is agreeable, and the instance does not
// have block times, so 1 < m < n. The first `attempt` is 0.

/// Convex costs, integer times. The certificate's bound equals the cost.
[[nodiscard]] std::optional<Answer> solve_by_flow(const Costs& costs, std::span<const int> order, int attempt,
                                                  Budget& budget);

/// Convex costs, free preemption. The bound equals the cost if the costs are piecewise quadratic, and is otherwise
/// within the relative `tolerance` of it.
[[nodiscard]] std::optional<Answer> solve_by_active_set(const Costs& costs, std::span<const int> order,
                                                        const Rational& tolerance, int attempt, Budget& budget);

// These return their best vector and a valid certificate whenever they stop.

/// Piecewise-quadratic costs, block times. The vector is a permutation of the block vector.
[[nodiscard]] Answer solve_by_assignment(const Costs& costs, Budget& budget);

/// Piecewise-quadratic costs, integer times.
[[nodiscard]] Answer solve_by_load_search(const Costs& costs, Budget& budget);

/// Late jobs, integer times.
[[nodiscard]] Answer solve_by_selection(const Costs& costs, Budget& budget);

/// Whether agreeable costs that are neither convex nor concave, with integer times, should go to the recursion.
[[nodiscard]] bool suits_recursion(const Instance& instance);
/// Piecewise-quadratic costs in the agreeable `order`, integer times. With too many states, the load search answers.
[[nodiscard]] Answer solve_by_recursion(const Costs& costs, std::span<const int> order, Budget& budget);

/// Piecewise-quadratic costs, free preemption.
[[nodiscard]] Answer solve_by_order_search(const Costs& costs, Budget& budget);

} // namespace unitshop::detail
