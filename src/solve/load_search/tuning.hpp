#pragma once

#include "solve/search/best_first.hpp"
#include "solve/search/trial_splits.hpp"

// The constants of the load search. They decide its speed and the size of its certificates, never whether a bound
// holds. A node's *gap* is the cost of the best schedule so far less the node's bound.

namespace unitshop::detail::load_tuning {

// The linear program.
constexpr double scaled_gap = 1024;            // Its costs are scaled so that the gap is this.
constexpr double max_cost = scaled_gap * 4096; // Dearer columns are capped, which only relaxes it.
constexpr double negligible = 1e-9;            // A smaller reduced cost counts as zero.
constexpr int first_reach = 3;                 // A job starts with the columns so near to its place's mean time.
constexpr int refinement_factor = 1024;        // It is solved again when the gap has shrunk by this factor.
constexpr int bytes_per_job = 4096;            // Its memory, with the factorisation.
constexpr int least_bytes = 16 << 20;          // It may take this much, however low the limit on the tree is.

// Finding cuts.
constexpr int stretch_step = 4;       // Stretches of time begin every 4m levels, and are twice as long.
constexpr int least_stretch_step = 8; // In levels, so that a stretch holds enough rules.
constexpr int most_stretch_step = 60; // In levels, as elimination takes cubic time.
constexpr double max_slack = 1;       // A rule or cut with more slack is not combined.
constexpr int max_overlap = 6;        // A round adds about so many cuts over each level.
constexpr int max_share = 1 << 16;    // A cut with a larger share would spoil the program's precision.

// Rounds of cuts.
constexpr int max_cut_rounds = 200;
constexpr int least_span = 3;        // Progress is measured over so many rounds,
constexpr int blocks_per_round = 12; // and one more for so many blocks of m jobs, as a tree is dearer there.
constexpr int slow_share = 20;       // The rounds end when they have gained less than gap/20 in that span.
constexpr int cut_patience = 2;      // A cut leaves the program after so many idle rounds,
constexpr int column_patience = 2;   // and a column after so many
constexpr double idle_cost = 0.5;    // with a reduced cost above this share of the gap.
constexpr int root_roundings = 2;    // Tries for a schedule after each round.
constexpr double tie_cost = 1e-6;    // A smaller reduced cost, as a share of the gap, is a tie to a dive.
constexpr int dive_backtracks = 2;   // A dive at the root gives up after so many dead ends.
constexpr int dive_pivots = 1000;    // For each of its steps.

// Splits.
constexpr NodeOrder node_order{.rounds_bounds = true, .splits_per_dive_step = 8};
constexpr TrialRules trial_rules{.trials_to_trust = 4, .patience = 8, .least_gain = 0.03};
constexpr int trial_pivots = 100; // For each side of a split that is tried.

// Release 1.0 tries the unit on n² costs. Past this many jobs, that is only worth it for a proof of optimality.
constexpr int max_jobs_for_spare_unit = 2000;

} // namespace unitshop::detail::load_tuning
