#pragma once

#include "solve/start/cost_table.hpp"

#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail {

/// Jobs in places whose times are given, with a price for each place. Prices never rise from one place to the next, and
/// places with one time have one price.
struct Assignment {
    std::vector<int> order{};
    std::vector<Rational> prices{};
};

/// The cheapest assignment of the jobs of `start` to the sorted `times`; nothing if the budget runs out. The last price
/// is zero, and no job has a lower cost plus price in another place. Any `start` will do, and a good one saves time.
[[nodiscard]] std::optional<Assignment> assign(const CostTable& table, std::span<const int> times,
                                               const Assignment& start, const Budget& budget);

/// The same without prices to start from. They come from solving the problem of every second job and place.
[[nodiscard]] std::optional<Assignment> assign_by_halving(const CostTable& table, std::span<const int> times,
                                                          std::span<const int> order, const Budget& budget);

} // namespace unitshop::detail
