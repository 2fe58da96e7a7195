#pragma once

// The constants of the order search. They decide its speed and the size of its certificates, never whether a bound
// holds. The *target* is the cost of the best vector so far, and a case's *gap* is the target less its relaxation.

#include <array>

namespace unitshop::detail::order_search::tuning {

// The simplex method in doubles, where the target is 1. In Rationals every tolerance is zero.
constexpr double tolerance = 1e-10;        // Less than this is rounding noise.
constexpr double cost_cap = 1e4;           // So that a huge weight does not drown the other costs.
constexpr double least_share = 1e-7;       // A smaller share of a job counts as none.
constexpr double least_multiplier = 1e-13; // A smaller multiplier counts as none.
constexpr int pivots_per_row = 200;        // After so many, doubles have failed and Rationals take over.
constexpr int stalls_per_row = 10;         // After so many pivots without gain, Bland's rule takes over.
constexpr int trusted_bits = 22;           // Doubles cannot tell a gap below target/2²² from none.
constexpr int pivots_per_tableau = 8;      // After so many for each row, the inverse is computed afresh.
constexpr double most_dual_growth = 16;    // Duals are not reused once the target has fallen by this factor.
constexpr int sparse_share = 3;            // A pivot's row is sparse if less than a third of it is used.

// Going past the target by a margin leaves room for rounding the multipliers. It is a share of the gap, within limits.
constexpr double margin_share = 1.0 / 8;
constexpr double least_margin = 0x1p-16;
constexpr double most_margin = 0x1p-6;
constexpr int exact_margin_share = 1024; // In Rationals it is at most this part of the target.

// The shortlist of the simplex method.
constexpr int shortlist_gaps = 2;   // It takes the columns whose reduced cost is below so many gaps,
constexpr int shortlist_growth = 4; // and that reach grows by this factor whenever it was too short.

// Rounding multipliers to a grid, which keeps the certificate short.
constexpr int open_bits = 8;                 // An open case's grid is gap/n/2⁸, so it loses little of its bound.
constexpr std::array closing_bits{0, 4, 10}; // A closing case tries its margin/n, and then 2⁴ and 2¹⁰ times finer.
constexpr int finest_bits = 30;              // A grid below target/2³⁰ would only keep the noise of doubles.

// Tangents and better vectors.
constexpr int flank_bits = 3;           // Flanking tangents are √(gap/a)/2³ away, for a cost a·x².
constexpr int gap_shrink = 256;         // They are drawn closer once the gap has shrunk by this factor.
constexpr int tangent_error_share = 4;  // Tangents are added at a solution if they underrate it by 1/4 of the gap,
constexpr int tangent_steps = 256;      // at multiples of 1/256.
constexpr int most_rivals = 32;         // So many vectors that tie with the best lend their tangents to all cases.
constexpr int promising_share = 16;     // An order is timed exactly if it costs under 1/16 above the target.
constexpr int mean_time_steps = 64;     // When rounding to an order, times are multiples of 1/64,
constexpr int exchange_rounds = 3;      // and jobs are exchanged in so many rounds at most.
constexpr double same_share = 1e-4;     // When rounding to steps, shares this close count as equal.
constexpr int snap_bits = 16;           // After giving up, the simplest fractions within 2⁻¹⁶ of the times are tried.
constexpr int remembered_orders = 4093; // The size of the table of orders that were timed, a prime.

// Splits.
// Trials are worth more where the tree below will be large. A case's *size* is (its gap / the root's gap)³.
constexpr int size_exponent = 3;
constexpr double least_patience = 4;    // Trials end after so many that are no better than the best,
constexpr double more_patience = 100;   // plus this times the size.
constexpr double more_retrials = 30;    // Of the splits with a history, one is tried, plus this times the size.
constexpr double jump_bonus = 0.003;    // A split at a jump settles a cost, so it counts as gaining this much more.
constexpr double least_gain = 1e-3;     // Without it, a side that gains nothing would hide the other's gain.
constexpr int dive_quarters = 3;        // A dive goes on while its gap is 3/4 of the widest, or more.
constexpr int short_chord_bits = 6;     // A chord under 2⁻⁶ is short, and is split last.
constexpr int shortest_chord_bits = 24; // Beside convex pieces, no chord under 2⁻²⁴ is split,
constexpr int short_splits = 2000;      // and only so many short ones.

// The memory of one case. The limit on the tree applies to it too, but is taken as 64 MiB to 2 GiB.
constexpr double tableau_bytes = 1200; // Times n².
constexpr double column_bytes = 160;
constexpr double least_case_bytes = 0x1p26;
constexpr double most_case_bytes = 0x1p31;

} // namespace unitshop::detail::order_search::tuning
