#pragma once

// The constants of the period methods. They decide speed, and the size of certificates and conflicts, but never whether
// a bound holds. A node's *gap* is the cost of the best schedule so far less the node's bound.

#include <cstddef>
#include <cstdint>

namespace unitshop::detail::period_tuning {

constexpr std::int64_t stretch_work = 4'000'000; // Needs that are computed in search of a small conflict.
constexpr int cached_costs = 1 << 22;            // For all jobs together.
constexpr int jobs_per_poll = 256;               // A loop over the jobs looks at the budget so often.

// The ascent. A step's *reach* is the share of the gap that it would close if the bound were linear.
constexpr int most_ascent_steps = 400;
constexpr double jobs_for_most_steps = 200;
constexpr double first_reach = 0.1;
constexpr double least_reach = 0.001; // The ascent ends below it.
constexpr double most_reach = 2;
constexpr double reach_growth = 1.1; // After a step that raises the bound.
constexpr double reach_decay = 0.66; // After ascent_patience steps in a row that do not.
constexpr int ascent_patience = 10;
constexpr double newest_share = 0.1;  // Of the last choices in their running mean.
constexpr int steps_per_order = 20;   // So often the mean completion times are tried as an order.
constexpr double checker_factor = 50; // The checker takes up to so many times as long as we do for a leaf.

// The linear program.
constexpr double scaled_gap = 1024;     // Its costs are scaled so that the gap is this.
constexpr double most_cost = 256;       // In gaps. Dearer columns are capped.
constexpr double negligible = 1e-10;    // In gaps. A smaller multiplier counts as zero.
constexpr double least_saving = 1e-8;   // In gaps. A column that saves less is not added.
constexpr int seed_reach = 2;           // A job's first columns complete within so many m of its choice,
constexpr std::size_t seed_columns = 8; // and are the cheapest so many of those.
constexpr int column_precision = 64;    // Columns are added until they could change the bound by under gap/64.
constexpr int refinement_factor = 4096; // It is centred again when the gap has shrunk by this factor.
constexpr int pivots_per_row = 200;     // A solve that takes more is given up.
constexpr std::size_t bytes_per_entry = 64;
constexpr std::size_t free_bytes = std::size_t{16}
                                   << 20; // It may take this much, however low the limit on the tree is.

// Splits and schedules.
constexpr double integer_tolerance = 1e-6; // A smaller fraction is not split.
constexpr int trial_pivots = 50;           // For each side of a split that is tried.
constexpr int trials_to_trust = 2;         // After these, a split is judged by its history.
constexpr double least_move = 0.05;        // A shorter move says too little about the gain for a longer one.
constexpr int patience = 4;                // Trials end after so many in a row that are no better than the best.
constexpr double least_gain = 0.01;        // Without it, a side that gains nothing would hide the other's gain.
constexpr double first_credit = 0.25;      // In gaps. A kind of split starts as if it had kept promises of this much.
constexpr int dive_share = 8;              // About one split in so many is spent on diving for schedules.
constexpr int polished_gaps = 2;           // A rounded schedule so near the best is given a local search.

} // namespace unitshop::detail::period_tuning
