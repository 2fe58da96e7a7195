#pragma once

#include <unitshop/version.hpp>

#include <cstdint>

/// @file
/// The limits on input.

/// The largest inputs that unitshop accepts. Anything past one of them is refused with InvalidInput.
namespace unitshop::limits {

/// Jobs in an instance.
inline constexpr int jobs = 10'000'000;
/// Machines in an instance.
inline constexpr int machines = 100'000;
/// Operations (jobs × machines) in an open-shop schedule that is built, and pieces in any schedule.
inline constexpr std::int64_t operations = 200'000'000;
/// Characters in one number of an instance.
inline constexpr int digits = 10'000;
/// Magnitude of the decimal exponent of a number, unless it is a solution's objective, bound or gap.
inline constexpr int exponent = 10'000;
/// Characters in one number of a solution, and magnitude of the exponent of its objective, bound and gap.
inline constexpr int result_digits = 10'000'000;
/// Magnitude of a release, a deadline, an end of an absence or a break, or a limit on waiting, in operations.
inline constexpr int time = 2'000'000'000;
/// Degree of a polynomial cost.
inline constexpr int polynomial_degree = 100;
/// Magnitude of x in any e^x that an objective needs.
inline constexpr int exponential_argument = 10'000'000;
/// Depth of nested brackets or tags in a file.
inline constexpr int nesting = 64;
/// Size of an instance's or a solution's file.
inline constexpr std::int64_t file_bytes = std::int64_t{32} << 30;
/// Size of a workbook. Its parts when unpacked, and the text of its cells, each have the same limit.
inline constexpr std::int64_t workbook_bytes = std::int64_t{64} << 20;

} // namespace unitshop::limits
