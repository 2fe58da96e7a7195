#pragma once

// The relaxation gives each column a share ≥ 0. A column enters the rows by its offset, time − place.
//   job j       its shares add up to 1
//   place i     its shares add up to at most 1
//   window μ    −(the mean offsets of its places) ≤ −m(m − 1)/2
//   sorted i    (the mean offset of place i) − (that of place i + 1) ≤ 1
// The places of window μ add up to μm − m(m − 1)/2, which leaves m(m − 1)/2 for their offsets. So no right side depends
// on μ, and all entries stay below m however late the place, which suits doubles.

#include <algorithm>
#include <vector>

namespace unitshop::detail::order_search {

/// The numbering of the rows, from 0. Row r has the slack variable r, and column k is the variable count() + k.
struct Rows {
    int n;
    int m;

    [[nodiscard]] int place(int i) const { return n + i - 1; }
    [[nodiscard]] int window(int mu) const { return (2 * n) + mu - m - 1; }
    [[nodiscard]] int sorted(int i) const { return (3 * n) - m + i - 1; }
    [[nodiscard]] int count() const { return sorted(n); }
    [[nodiscard]] int right_side(int row) const {
        return row >= window(m + 1) && row < sorted(1) ? -m * (m - 1) / 2 : 1;
    }

    /// What a unit of offset at place i contributes to the rows, each weighted.
    template <class Number> [[nodiscard]] Number slope(const std::vector<Number>& weights, int i) const {
        Number sum = i < n ? weights[sorted(i)] : 0;
        if (i > 1) {
            sum -= weights[sorted(i - 1)];
        }
        for (int mu = std::max(i, m + 1); mu < i + m && mu <= n; ++mu) {
            sum -= weights[window(mu)];
        }
        return sum;
    }
    template <class Number> [[nodiscard]] std::vector<Number> slopes_of(const std::vector<Number>& weights) const {
        std::vector<Number> slopes(n + 1);
        for (int i = 1; i <= n; ++i) {
            slopes[i] = slope(weights, i);
        }
        return slopes;
    }
};

} // namespace unitshop::detail::order_search
