#pragma once

// The network that both convex methods solve. docs/algorithms/flow.md draws it and works an example.
//
// With the jobs in agreeable order, the *offset* of place i is C[i] − i. The nodes are m … n, and window μ is the gap
// between the nodes μ − 1 and μ. A place is an arc that carries its offset forward across the windows that hold it. A
// window has a *slack arc*, which carries its slack back at no cost. So the flows are the points of P².
//
// An arc's *tension* is the potential of its head less that of its tail. A window's multiplier is the rise in potential
// across it. A flow is optimal when
// - no multiplier is negative, and those of slack windows are zero; and
// - each place's tension lies between the slopes of its cost just below and just above its offset. At a bound of the
//   offset, the slope beyond the bound does not count.

#include <algorithm>
#include <vector>

namespace unitshop::detail {

/// Requires 1 < m < n.
struct Shape {
    int n = 0;
    int m = 0;

    [[nodiscard]] int tail(int place) const { return std::max(place - 1, m); }
    [[nodiscard]] int head(int place) const { return std::min(place + m - 1, n); }
    /// The bounds on a place's offset (Theorem 3).
    [[nodiscard]] int low(int place) const { return std::max(m - place, 0); }
    [[nodiscard]] int high() const { return m - 1; }
    /// The m windows at each end are always active, since the places there differ in their bounds from the others.
    [[nodiscard]] bool is_at_end(int window) const { return window > m && (window <= 2 * m || window > n - m); }
};

/// Groups the windows first … last that have a negative multiplier into *streaks*, each of which runs along one
/// sequence μ, μ + m, μ + 2m, …. Activating one window tends to mend its whole streak. A window that is not negative
/// ends the streak before it if `separates(window)`.
template <class IsNegative, class Separates>
std::vector<std::vector<int>> negative_streaks(int first, int last, int m, IsNegative is_negative,
                                               Separates separates) {
    std::vector<std::vector<int>> streaks(m); // The first m are still growing.
    for (int window = first, k = 0; window <= last; ++window, k = k + 1 < m ? k + 1 : 0) {
        if (is_negative(window)) {
            streaks[k].push_back(window);
        } else if (!streaks[k].empty() && separates(window)) {
            streaks.emplace_back();
            streaks.back().swap(streaks[k]);
        }
    }
    std::erase(streaks, std::vector<int>());
    return streaks;
}

} // namespace unitshop::detail
