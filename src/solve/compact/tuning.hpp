#pragma once

// How much effort goes into a compact plan. None of this affects the cost or the proof.

#include <cstdint>

namespace unitshop::detail::compact::tuning {

/// A larger plan is left as it is: nobody follows it on paper, and its owner would rather have it soon.
inline constexpr std::int64_t most_operations = 20'000;
inline constexpr int most_machines = 200;

/// A step is about one look at one slot. These take some 0.15 s, and the circuits a tenth of that.
inline constexpr std::int64_t most_steps = 60'000'000;
inline constexpr std::int64_t most_circuit_steps = 2'000'000;
/// The search ends after so many rounds in vain for each job. A sum pins most jobs' ends, which leaves less to find.
inline constexpr int patience_under_maximum = 4;
inline constexpr int patience_under_sum = 1;
/// How often, for each visit that is out of circuit order, a swap is tried.
inline constexpr int swaps_per_visit = 20;

/// A group has from this many jobs to three times as many.
inline constexpr int least_group = 16;
/// It gathers around the two ends of one job's day, and up to so many other times.
inline constexpr int most_other_centres = 5;
/// A visit may move this far from those that the group has, or twice a job's length if that is more.
inline constexpr int least_reach = 16;

/// What one period of waiting costs in a negotiation. The other amounts are in the same money.
inline constexpr std::int64_t wait_price = 1024;
inline constexpr std::int64_t noise = 32;
/// The first fine is drawn from this range. It grows by a tenth in each pass.
inline constexpr int least_first_fine = 16;
inline constexpr int most_first_fine = 512;
inline constexpr int fine_growth_divisor = 10;
inline constexpr int most_passes = 100;

} // namespace unitshop::detail::compact::tuning
