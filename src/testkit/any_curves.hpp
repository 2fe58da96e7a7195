#pragma once

#include <unitshop/testkit/draw.hpp>

namespace unitshop::testkit {

/// The curves of a custom objective for an instance whose size and problem are set: one for all jobs, or one for each.
[[nodiscard]] std::vector<Curve> any_curves(Choices& choices, const Instance& instance, bool unprovable_too);

} // namespace unitshop::testkit
