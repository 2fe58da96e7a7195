#pragma once

// The constants of the load search. They decide its speed and the size of its certificates, never whether a bound
// holds. A node's *gap* is the cost of the best schedule so far less the node's bound.

namespace unitshop::detail::load_tuning {

// The linear program.
constexpr double scaled_gap = 1024;            // Its costs are scaled so that the gap is this.
constexpr double max_cost = scaled_gap * 4096; // Dearer columns are capped, which only relaxes it.
constexpr double negligible = 1e-9;            // A smaller reduced cost counts as zero.
constexpr int first_reach = 3;                 // A job starts with the columns so near to its place's mean time.
constexpr int column_precision = 64;           // Columns are added until they change the bound by under gap/64.
constexpr int refinement_factor = 1024;        // It is solved again when the gap has shrunk by this factor.
constexpr int bytes_per_job = 4096;            // Its memory, with the factorisation.
constexpr int least_bytes = 16 << 20;          // It may take this much, however low the limit on the tree is.

// Splits.
constexpr double integer_tolerance = 1e-6; // A count so near an integer is not split.
constexpr int trial_pivots = 100;          // For each side of a split that is tried.
constexpr int patience = 8;                // Trials end after so many in a row that are no better than the best.
constexpr double least_gain = 0.03;        // Without it, a side that gains nothing would hide the other's gain.
constexpr int dive_share = 8;              // About one split in so many is spent on diving for schedules.

// The checker tries the unit on n² costs. Past this many jobs, that is only worth it for a proof of optimality.
constexpr int max_jobs_for_spare_unit = 2000;

} // namespace unitshop::detail::load_tuning
