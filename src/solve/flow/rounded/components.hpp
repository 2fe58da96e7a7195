#pragma once

#include <vector>

namespace unitshop::detail::flow {

/// Labels the nodes of a directed graph, given by each node's `successors`, so that two share a label exactly when each
/// reaches the other. Takes linear time.
[[nodiscard]] std::vector<int> strong_components(const std::vector<std::vector<int>>& successors);

} // namespace unitshop::detail::flow
