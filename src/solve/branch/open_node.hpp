#pragma once

#include <unitshop/rational.hpp>

#include <tuple>

namespace unitshop::detail {

/// A node that a search has yet to visit. They go by their rounded bounds, and then the newest first.
struct OpenNode {
    Rational bound;
    int node = 0;

    friend bool operator<(const OpenNode& a, const OpenNode& b) {
        return std::tie(a.bound, b.node) < std::tie(b.bound, a.node);
    }
};

} // namespace unitshop::detail
