#pragma once

// Reliability branching (Achterberg, Koch and Martin, 2005). Trying both sides of every split would give a small tree,
// but slowly. So splits are ranked by what they have gained before, and only one that has seldom been tried is tried
// now. Most trials thus fall near the root, where a poor split costs most.

#include "solve/budget.hpp"
#include "solve/search/split_history.hpp"

#include <algorithm>
#include <vector>

namespace unitshop::detail {

/// A value of a relaxation that is so near an integer is taken for it.
constexpr double integer_tolerance = 1e-6;

template <class Split> struct RatedSplit {
    Split split{};
    SplitRating rating{};
};

/// How far `count` is from the integers below and above it, unless it is whole.
[[nodiscard]] inline std::optional<Sides> moves_to_integers(double count) {
    const double below = std::floor(count);
    const Sides moves{count - below, below + 1 - count};
    return std::min(moves[0], moves[1]) > integer_tolerance ? std::optional(moves) : std::nullopt;
}

/// The most promising of `splits`, with its gains, for a node whose bound must still rise by so much. Nothing if there
/// are none. try_side(split, whether it is the second side) measures a gain with a few pivots.
template <class Split, class TrySide>
[[nodiscard]] std::optional<RatedSplit<Split>> choose_split(std::vector<RatedSplit<Split>> splits,
                                                            SplitHistory& history, const Rational& rise_needed,
                                                            const TrySide& try_side, const Budget& budget) {
    history.enter(rise_needed);
    for (auto& [split, rating] : splits) {
        rating.gains = history.estimate(rating);
    }
    std::ranges::stable_sort(splits, std::greater{}, [&](const auto& each) { return history.merit(each.rating); });

    std::optional<RatedSplit<Split>> best;
    int failures = 0;
    for (RatedSplit<Split>& each : splits) {
        if (history.needs_trial(each.rating)) {
            for (const int side : {0, 1}) {
                each.rating.gains[side] = std::clamp(try_side(each.split, side == 1), 0.0, 1.0);
            }
            history.record_trial(each.rating);
        }
        if (!best || history.merit(each.rating) > history.merit(best->rating)) {
            best = each;
            failures = 0;
        } else {
            ++failures;
        }
        if (failures == history.rules().patience || history.is_good_enough(best->rating) || budget.expired()) {
            break;
        }
    }
    return best;
}

} // namespace unitshop::detail
