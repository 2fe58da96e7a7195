#pragma once

// The constants of the recursion. They decide its speed, never whether a bound holds. A *width* is a number of states
// at one time.

#include <cstdint>

namespace unitshop::detail::recursion_tuning {

// Up to this many jobs the load search is as quick, and its certificates are version 1 unless they have cuts.
constexpr int few_jobs = 24;
// From so many machines on, one plain sweep has too many states. The load search is then quicker up to twice the jobs.
constexpr int many_machines = 7;
// If a cost is convex or concave but for the jumps that breaks make, it rises in most periods, which gives the most
// states, and its relaxation is nearly exact. On more machines than this, the load search is then quicker at any size.
constexpr int machines_for_smooth_costs = 9;

constexpr int plain_width = 2048;                   // With no more states than this, multipliers are not worth finding.
constexpr std::int64_t priced_operations = 200'000; // Past so many jobs × machines their linear program is too slow.
constexpr int first_width = 512;                    // Of the first sweep with multipliers.
constexpr int widening = 4;                         // The next is so much wider, or twice that if it found nothing.
constexpr int sure_machines = 10;                   // Up to here the checker's limit on states cannot be reached.
constexpr std::int64_t most_work = 200'000'000;     // On more machines, width × times stops here.

constexpr int copies_of_a_state = 4; // For two times, in vectors that may be half empty.
constexpr int least_trail = 1 << 18; // Dead ends are cleared from the trail only once it is this long.
constexpr double share_to_judge =
    0.1; // After this share of the time limit, a sweep that will not end in time gives up.

} // namespace unitshop::detail::recursion_tuning
