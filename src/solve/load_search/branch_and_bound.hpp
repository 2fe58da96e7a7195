#pragma once

#include "solve/budget.hpp"
#include "solve/load_search/load_bound.hpp"
#include "solve/load_search/tuning.hpp"
#include "solve/methods.hpp"

#include <limits>
#include <vector>

namespace unitshop::detail {

/// Where a search starts. Costs and multipliers are in the scale of the table, where they are integers.
struct SearchStart {
    Rational unit{}; ///< Every cost is a multiple of it.
    std::vector<int> order{};
    std::vector<int> times{};
    proof::LoadLeaf leaf{};
    Rational bound{}; ///< That of `leaf`, or less.
    /// For each linear program. The search is exact with any number, even none.
    bool is_agreeable = false; ///< Whether `order` is, and so is best for any times.
    int max_pivots = std::numeric_limits<int>::max();
    int max_cut_rounds = load_tuning::max_cut_rounds;
};

/// The best schedule and a load tree. Their values are equal unless the budget runs out of time or memory.
[[nodiscard]] Answer branch_and_bound(LoadBound& bound, SearchStart start, Budget& budget);

} // namespace unitshop::detail
