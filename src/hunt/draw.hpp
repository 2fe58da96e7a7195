#pragma once

// Which instances a hunt may give to its solver. `hunt_instance` draws among them.

#include <unitshop/hunt.hpp>

namespace unitshop::detail::inline external {

/// Whether the solver is a scheduler, which gets the instance itself and no model.
[[nodiscard]] bool takes_instances(const HuntOptions& options);

/// Why `instance` has no model that the solver may be given.
[[nodiscard]] std::optional<std::string> objection_to(const Instance& instance, const HuntOptions& options);

/// Whether `instance`, which was shrunk from `original`, has everything that the options fix.
[[nodiscard]] bool keeps_settings(const Instance& instance, const Instance& original, const HuntOptions& options);

/// The value of {seed}, which stays the same while the run's instance is shrunk.
[[nodiscard]] std::uint64_t seed_of_run(const HuntOptions& options, std::int64_t run);
/// The model that the solver gets, with the seed of this run's rewrites.
[[nodiscard]] ExportOptions model_of_run(const HuntOptions& options, std::int64_t run);

} // namespace unitshop::detail::inline external
