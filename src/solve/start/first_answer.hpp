#pragma once

#include "solve/budget.hpp"
#include "solve/start/transport.hpp"

#include <unitshop/certificate.hpp>
#include <unitshop/costs.hpp>

#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail {

/// What is quickly known of an instance of any size.
struct FirstAnswer {
    std::vector<int> times{}; ///< The block vector.
    std::vector<int> order{}; ///< A good order of the jobs for it.
    /// Estimates, for a few multiples t of m, of the price of being among the first t jobs to complete.
    std::vector<Multiplier> steps{};
    Rational bound{}; ///< The steps prove at least this, and no less than the jobs' least costs add up to.
};

/// Takes O(n log n) evaluations of costs and O(n) memory, and cuts its work short when the budget runs out.
[[nodiscard]] FirstAnswer first_answer(const Costs& costs, const Budget& budget);

/// The best order for the block vector, unless the budget runs out. Until then, `first` is reported as the progress.
[[nodiscard]] std::optional<Assignment> best_order(const CostTable& table, const FirstAnswer& first, Budget& budget);

/// The vector by job in which order[i] completes at times[i].
[[nodiscard]] std::vector<Rational> deadlines_of(std::span<const int> order, std::span<const int> times);

} // namespace unitshop::detail
