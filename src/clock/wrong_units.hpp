#pragma once

#include <unitshop/instance.hpp>

#include <string>
#include <vector>

namespace unitshop::detail {

/// A sentence for each sign that the times of a valid `instance` were meant on another clock: due dates of which none
/// can be missed or none can be met, and times before the start.
[[nodiscard]] std::vector<std::string> signs_of_wrong_units(const Instance& instance);

} // namespace unitshop::detail
