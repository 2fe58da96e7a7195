#pragma once

// The constants of the period methods. They decide speed, and the size of certificates and conflicts, but never whether
// a bound holds. A node's *gap* is the cost of the best schedule so far less the node's bound.

#include "solve/search/best_first.hpp"
#include "solve/search/trial_splits.hpp"

#include <cstddef>
#include <cstdint>

namespace unitshop::detail::period_tuning {

constexpr std::int64_t stretch_work = 4'000'000; // Needs that are computed in search of a small conflict.
constexpr int cached_costs = 1 << 22;            // For all jobs together.
constexpr int jobs_per_poll = 256;               // A loop over the jobs looks at the budget so often.

// A limit on waiting.
constexpr std::int64_t packing_work = 5'000'000; // The Placement::work for moving the final schedule's jobs earlier.
constexpr std::int64_t conflict_work = 100'000;  // To shrink a conflict. A test of n jobs takes n, or n² with a search,
constexpr std::size_t conflict_tree_bytes = 1U << 18U; // whose tree may have this size.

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
constexpr int refinement_factor = 4096; // It is centred again when the gap has shrunk by this factor.
constexpr int root_precision = 1024;    // The root takes columns until they could gain less than gap/1024.
constexpr int pivots_per_row = 200;     // A solve that takes more is given up.
constexpr std::size_t bytes_per_entry = 64;
constexpr std::size_t free_bytes = 16U << 20U; // It may take this much, however little the tree is allowed.

// Cuts.
constexpr int most_jobs_for_cuts = 1000;
constexpr std::int64_t most_hall_terms = 4'000'000; // The most that n²m may be.
constexpr double full_tolerance = 1e-4;             // A slot with less room is full.
constexpr int most_denominator = 16;                // For the cuts of one row.
constexpr int stretch_rows = 48;                    // So many rows, half and thrice as many, are eliminated together.
constexpr int most_share = 1 << 14;                 // A cut with a larger share would spoil the program's precision.
constexpr double most_cosine = 0.7;             // A cut that is more like an earlier one of its round is passed over.
constexpr std::size_t least_cuts_per_round = 8; // A round adds up to so many,
constexpr int jobs_per_cut = 4;                 // and one more for so many jobs.
constexpr std::size_t most_cut_rounds = 200;
constexpr std::size_t least_slow_rounds = 4; // The rounds end when so many of them,
constexpr int jobs_per_slow_round = 30;      // and one more for so many jobs, have gained
constexpr int slow_share = 20;               // less than 1/20 of what is missing.
constexpr double cut_check_share = 0.3;      // Checking the cuts takes up to this share of the time to find them.
constexpr int idle_patience = 2;             // A cut or a column leaves the program after so many idle rounds.
constexpr double idle_cost = 0.5;            // A column with a reduced cost above this share of the gap is idle.

// Splits and schedules.
constexpr NodeOrder node_order{.rounds_bounds = true, .splits_per_dive_step = 8};
constexpr TrialRules trial_rules{.trials_to_trust = 2,
                                 .patience = 4,
                                 .enough_merit = 1,
                                 .least_gain = 0.01,
                                 .least_move = 0.05,
                                 .most_estimate = 1,
                                 .asks_family = true,
                                 .weighs_by_rise = true};
constexpr int trial_pivots = 50; // For each side of a split that is tried.
constexpr int polished_gaps = 2; // Below the root, a rounded schedule so near the best is given a local search.
constexpr std::size_t most_runs_learnt = 4; // So many neighbouring runs of differences are taken over together.

// A dive from the root.
constexpr int most_dive_steps = 40;
constexpr int dive_spacing = 2;   // The splits of one step are so many m apart,
constexpr double dive_aim = 0.25; // and move the solution by about so much.
constexpr int dive_pricings = 2;  // A step looks for new columns so often.
constexpr int steps_per_rounding = 4;

} // namespace unitshop::detail::period_tuning
