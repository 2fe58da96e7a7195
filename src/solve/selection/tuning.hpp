#pragma once

// The constants of the selection method. They change its speed and the size of its proofs, and never the optimum.

#include "solve/search/best_first.hpp"

#include <cstddef>
#include <cstdint>

namespace unitshop::detail::selection::tuning {

/// The search's unit.
inline constexpr std::int64_t resolution = usual_denominators << 12;
/// There are no dives, as the beam looks for good sets.
inline constexpr NodeOrder node_order{};

// The linear program. Its costs are in units of the gap that is left.

/// An entry or a reduced cost this near to zero is taken for zero.
inline constexpr double tolerance = 1e-7;
/// A value this near to an integer is taken for it.
inline constexpr double near_integer = 1e-5;
/// The most that a later due date adds to a weight.
inline constexpr double tie_break = 1e-5;
/// Greater costs are lowered to this.
inline constexpr double most_cost = 1e12;
/// Rounding and the choice of cuts ignore a variable with a greater reduced cost.
inline constexpr double out_of_reach = 4;
/// The program is solved again if the gap has shrunk by this factor.
inline constexpr int refinement = 1000;
/// The inverse is computed afresh after so many pivots, and one more for each row.
inline constexpr int pivots_per_inverse = 200;
/// A solve is given up after so many.
inline constexpr int most_pivots = 100'000;
/// A row leaves the program after so many solves in which it was not tight.
inline constexpr int idle_solves = 4;
/// The first solve may take so many bytes, however few the tree is allowed.
inline constexpr std::size_t least_bytes = std::size_t{1} << 26;

// Cuts. The square of most_denominator must fit in an int.

inline constexpr int most_denominator = 30'000;
inline constexpr int most_share = 1'000'000;
/// A cut is kept if the solution breaks it by this much.
inline constexpr double least_violation = 0.01;
/// So many multiples of a row of the inverse are compared, those that the solution breaks most,
inline constexpr int most_multiples = 200;
/// on so many variables, those of least reduced cost,
inline constexpr int compared_columns = 60;
/// with this added to each reduced cost.
inline constexpr double cost_floor = 0.05;
/// A round of cuts is poor if it closes less than this share of the gap.
inline constexpr double poor_round = 0.02;
/// A case is split after so many poor rounds in a row.
inline constexpr int root_patience = 10;
inline constexpr int node_patience = 1;

// Many tight rules, as when weights fall steadily with the due dates.

/// From so many rows on, cuts come from eliminations, and the beam is run at once and tells all sets apart.
inline constexpr int many_rows = 40;
/// In place of idle_solves. Each round then adds many cuts, most of which soon only slow the pivots.
inline constexpr int idle_solves_of_many = 2;
/// Only a row with less slack is combined.
inline constexpr double most_slack = 0.99;
/// A stretch begins after every so many of those rows, and has twice as many.
inline constexpr int stretch_step = 20;
/// Its deepest so many cuts are kept.
inline constexpr int cuts_per_stretch = 4;
/// A beam doubts at least so many candidates for each row.
inline constexpr int doubtful_per_row = 12;

// The beam.

/// The first beam runs in this round of cuts. Each later one is twice as wide, and waits beam_delay times as long.
inline constexpr int rounds_before_beam = 4;
inline constexpr int beam_delay = 3;
inline constexpr int first_beam = 32;
inline constexpr int widest_beam = 512;
/// The most for a beam's width times the number of machines.
inline constexpr int most_beam_loads = 1 << 22;
/// A beam doubts so many candidates for each set that it keeps.
inline constexpr int doubtful_per_set = 4;

} // namespace unitshop::detail::selection::tuning
