#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/io.hpp>

#include <cstdint>
#include <optional>
#include <string_view>

/// @file
/// Seeded random instances.

namespace unitshop {

namespace limits {
/// Digits in a generated weight.
inline constexpr int weight_digits = 100;
} // namespace limits

/// How the numbers of a generated instance are spread.
enum class InstanceFamily {
    uniform,     ///< Weights from 1 to 100.
    ties,        ///< Weights from 0 to 3 and few due dates, so that many schedules cost the same.
    near_ties,   ///< Weights from 10^digits to 10^digits + 3.
    wide,        ///< Weights of every magnitude from 1 to 10^digits.
    near_square, ///< Uniform weights; unless the machines are given, there are up to 3 fewer than jobs.
};

/// What to draw.
struct GenerateOptions {
    int jobs = 1;                                    ///< How many.
    std::uint64_t seed = 0;                          ///< Picks one instance of the family.
    InstanceFamily family = InstanceFamily::uniform; ///< How the weights are spread.
    /// The size of the weights of `near_ties` and `wide`, from 1 to limits::weight_digits.
    int digits = 9;
    /// Otherwise heavier jobs are due no later, which keeps convex costs agreeable and so quick to solve at any size.
    bool free_due_dates = false;
    /// The machines are required, except by `near_square`. A parameter that the objective needs and lacks is drawn.
    InstanceOverrides settings{};
    /// Also draw a release for each job, a deadline for a fifth of them, an absence for a fifth, and one break. Due
    /// dates then follow the releases, and not the weights. Now and then such an instance has no schedule.
    bool availability = false;
};

/// The same options give the same instance on every platform. Throws InvalidInput if they give none that is valid.
/// O(n log n), and O(nm) more with availability.
[[nodiscard]] Instance generate(const GenerateOptions& options);

/// The name on the command line, such as "near-ties".
[[nodiscard]] std::string_view to_string(InstanceFamily family);
/// The family with this name, if there is one.
[[nodiscard]] std::optional<InstanceFamily> instance_family_named(std::string_view name);

} // namespace unitshop
