#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/real.hpp>

namespace unitshop::test {

/// The least cost over the integer points of P², by successive shortest paths with one unit at a time. It is a second
/// opinion, and shares only data types with the library. Requires convex, agreeable costs and 1 < m < n.
[[nodiscard]] Real plain_flow_optimum(const Instance& instance);

} // namespace unitshop::test
