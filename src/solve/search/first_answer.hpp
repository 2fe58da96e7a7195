#pragma once

#include "solve/budget.hpp"

#include <unitshop/certificate.hpp>
#include <unitshop/costs.hpp>

#include <span>
#include <vector>

namespace unitshop::detail {

/// What is quickly known of an instance of any size.
struct FirstAnswer {
    std::vector<int> times{}; ///< The block vector.
    std::vector<int> order{}; ///< A good order of the jobs for it.
    /// Estimates, for a few multiples t of m, of the price of being among the first t jobs to complete.
    std::vector<Multiplier> steps{};
};

/// Takes O(n log n) evaluations of costs and O(n) memory, and cuts its work short when the budget runs out.
[[nodiscard]] FirstAnswer first_answer(const Costs& costs, const Budget& budget);

/// The vector by job in which order[i] completes at times[i].
[[nodiscard]] std::vector<Rational> deadlines_of(std::span<const int> order, std::span<const int> times);

} // namespace unitshop::detail
