#pragma once

// The flow's tuning constants. They decide its speed, and when F6 settles for a tolerance. The checker judges the rest.

namespace unitshop::detail::flow::tuning {

// Active windows.
constexpr int early_rounds = 2;   ///< Most instances need no more. Later rounds activate more windows at a time.
constexpr int patient_rounds = 5; ///< All windows become active once half are. Then a third suffices, a quarter, ….
constexpr int max_rounds = 64;    ///< All become active in this round, which bounds the worst case.
constexpr int few_negative = 4;   ///< Negative windows are few if the small network has this many nodes for each.

// Rounded slopes.
constexpr int first_precision = 64;   ///< The bits of a slope at the first attempt. For F6 each attempt has 4× more.
constexpr int last_exact_attempt = 2; ///< After this one, F6 settles for rounded multipliers.
constexpr int long_denominator = 3;   ///< Fractions are rounded if their denominator has this many precisions.
constexpr int max_steep_bits = 128;   ///< The most that a large α adds to the precision.
constexpr int guard_bits = 24;        ///< A margin is this many bits larger than a slope's rounding error.
constexpr int max_margin_tries = 64;  ///< In this try no place keeps a margin.
constexpr int exponent_grid = 64;     ///< A multiplier is a·e^k with k a multiple of this, so sums have few terms.
constexpr long tie_terms = 4'000'000; ///< The exact multipliers at ties may have this many terms in all,
constexpr long tie_terms_by_job = 16; ///< and this many more for each job.

// Layers.
constexpr int layer_depth = 5;     ///< A layer's unit is this many precisions finer, unless Longs suit.
constexpr int spare_bits = 4;      ///< A layer in Longs keeps these free, for widening and the slopes past the bounds.
constexpr int segment_padding = 4; ///< A segment starts with this many times m places on each side of its work.
constexpr int segment_growth = 4;  ///< Each widening adds this many times as many places as the one before.
constexpr long segment_bits = 1L << 31; ///< The layers stop short of a segment whose numbers would take more memory.

} // namespace unitshop::detail::flow::tuning
