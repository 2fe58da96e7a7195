#pragma once

#include "problem/poll.hpp"

#include <span>

namespace unitshop::detail {

/// Splits a regular bipartite multigraph with v vertices on each side into `degree` perfect matchings, in place.
/// Before, edges[u·degree + i] is the i-th neighbour of left vertex u. After, edges[c·v + u] is its neighbour in
/// matching c. For e edges it takes O(e log degree + v log v log degree) expected time and 4.5 e bytes. Its random
/// choices are seeded, so the result depends on the graph alone.
void colour_edges(std::span<int> edges, int degree, const Poll& poll = {});

} // namespace unitshop::detail
