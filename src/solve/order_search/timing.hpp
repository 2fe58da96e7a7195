#pragma once

#include "solve/budget.hpp"

#include <unitshop/curve.hpp>

#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail::order_search {

/// Where a solution of the relaxation puts one job: between `earliest` and `latest`, and at `time` on average.
struct Position {
    int job = 0;
    double place = 0;
    Rational earliest{};
    Rational latest{};
    Rational time{};
};

/// The piece of `curve` that a job in this position is taken to be on.
[[nodiscard]] std::size_t piece_of(const Curve& curve, const Position& position);

/// The best times, by job, for the jobs in the order of `positions`, when none may complete after the convex stretch of
/// its cost that it is on, and none gains by completing before it. On a concave piece, that stretch is the chord from
/// `earliest` to `latest`. Nothing if there are no such times, or if the budget runs out. Exact.
[[nodiscard]] std::optional<std::vector<Rational>>
best_times(std::span<const Curve> curves, int machines, std::span<const Position> positions, const Budget& budget);

} // namespace unitshop::detail::order_search
