#pragma once

#include <unitshop/instance.hpp>

#include <functional>
#include <optional>
#include <vector>

// The steps by which `hunt` and the test kit shrink a failing instance.

namespace unitshop::detail {

using Simplification = std::function<void(Instance&)>;

/// Every step that applies to `instance`, the boldest first. Each makes it simpler in a well-founded sense, so any
/// sequence of steps ends.
[[nodiscard]] std::vector<Simplification> simplifications(const Instance& instance);

/// The instance after `step`, unless that changes nothing or leaves it invalid.
[[nodiscard]] std::optional<Instance> simplified(const Instance& instance, const Simplification& step);

} // namespace unitshop::detail
