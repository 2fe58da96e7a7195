#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <optional>
#include <vector>

namespace unitshop::detail::selection {

/// A rule Σ share(k)·x[k] ≤ right_side about the candidates, where x[k] is 1 if candidate k is on time. Neighbours in
/// the order of due dates mostly have the same share, so only the changes are stored. A load rule has at most m + 1.
struct StepRow {
    struct Step {
        int first; ///< The first candidate with this share.
        int share;
    };

    std::vector<Step> steps{}; ///< Ascending. The share before them is zero.
    std::int64_t right_side = 0;
    int time = 0;             ///< Of a load rule.
    std::optional<int> cut{}; ///< Its index in the pool, unless it is a load rule.

    /// Candidates must come in ascending order.
    void append(int candidate, int share) {
        assert(steps.empty() || steps.back().first < candidate);
        if (share != (steps.empty() ? 0 : steps.back().share)) {
            steps.push_back({.first = candidate, .share = share});
        }
    }
    [[nodiscard]] int share(int candidate) const {
        const auto after = std::ranges::upper_bound(steps, candidate, {}, &Step::first);
        return after == steps.begin() ? 0 : std::prev(after)->share;
    }
    /// Adds `factor` times the changes. The partial sums of `changes` are then the shares of a combination of rows.
    template <class Number> void add_changes(std::vector<Number>& changes, const Number& factor) const {
        int before = 0;
        for (const auto& [first, share] : steps) {
            changes[first] += factor * (share - before);
            before = share;
        }
    }
};

} // namespace unitshop::detail::selection
