#pragma once

// The constants of the selection method. They change its speed and the size of its proofs, and never its answer.

#include <cstdint>

namespace unitshop::detail::selection::tuning {

/// Multipliers are multiples of the unit over this. It holds the usual denominators exactly.
inline constexpr std::int64_t resolution = std::int64_t{27'720} << 12;

// The linear program. Its costs are shares of the gap that is left.
inline constexpr double tolerance = 1e-7; ///< A value or an entry this near to zero is taken for zero.
inline constexpr double tie_break = 1e-5; ///< The most that a later due date adds to a weight.
inline constexpr double most_cost = 1e12; ///< Greater costs are cut down to this.
inline constexpr int refinement = 1000;   ///< It is solved again if the gap has shrunk by this factor.
inline constexpr int pivots_per_inverse = 200;
inline constexpr int most_pivots = 100'000; ///< In one solve.
inline constexpr int idle_solves = 2; ///< A row leaves the program after so many solves in which it was not tight.

// Cuts.
inline constexpr int most_denominator = 2000;
inline constexpr int most_share = 1000000;
inline constexpr int most_multiples = 200;  ///< How many multiples of a row of the inverse are compared.
inline constexpr int compared_columns = 60; ///< They are compared on so many columns, those of least reduced cost.
inline constexpr double cost_floor = 0.01;
inline constexpr int cuts_per_round = 100;

// The search.
inline constexpr int root_patience = 10; ///< Cutting stops after so many rounds in a row that close little of the gap.
inline constexpr int node_patience = 1;
inline constexpr double little = 0.02;

} // namespace unitshop::detail::selection::tuning
