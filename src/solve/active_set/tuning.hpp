#pragma once

// The active set's tuning constants. They decide its speed, and which smooth optima it proves exactly.

namespace unitshop::detail::active_set::tuning {

// The interior-point method.
constexpr double start_fill = 0.75; ///< Each arc starts this full. More than half leaves every window slack.
constexpr double standoff = 1.005;  ///< A step is shorter than the way to the first bound by this factor.
constexpr double backtrack = 0.75;  ///< A step on which a slope rises too fast is cut to this share.
constexpr int cautious_fall = 3;    ///< A cautious step aims to divide the barrier by this.
constexpr double least_step = 1e-9; ///< A shorter step means that rounding has taken over,
constexpr double most_growth = 1e6; ///< and so does a barrier that grows by this factor.

// Piecewise-quadratic costs.
constexpr int max_guess_steps = 200;
constexpr double guess_barrier = 1e-15; ///< The guess stops here.
constexpr int spare_exponent = 200;     ///< A floating-point type must have this many binary orders to spare.
constexpr double chain_range = 1e250; ///< Slopes above this or below its inverse stay out of chains, which use doubles.
constexpr double noise = 1e-8;        ///< A guessed multiplier is negative only beyond this share of a tension.
constexpr int max_rounds = 40;        ///< Of chains. Then the whole network is solved.
constexpr unsigned max_pivots = 100;  ///< Then dual ascent takes over.
constexpr int gcd_batch = 64;         ///< This many quotients share one long gcd.

// F6 and polynomials.
constexpr int patience = 40;   ///< An attempt ends after this many steps that do not halve the gap.
constexpr int spare_bits = 14; ///< Floats need this many bits more than the tolerance has.
constexpr int last_attempt = 5;
constexpr int least_dear_jobs = 1000;   ///< Smaller instances keep all their places, and may then be proved exactly.
constexpr int max_sweeps = 4;           ///< Of Bellman and Ford's method, for the exact multipliers of a vertex.
constexpr long max_vertex_terms = 1000; ///< F6 tries that only while n·⌊n/m⌋ is at most this.

} // namespace unitshop::detail::active_set::tuning
