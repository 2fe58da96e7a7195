#pragma once

#include "solve/budget.hpp"
#include "solve/load_search/load_bound.hpp"
#include "solve/start/cost_table.hpp"
#include "solve/start/transport.hpp"

#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail {

/// The best schedule so far, in which order()[i] completes by times()[i], and the ways of finding a better one.
class Incumbent {
public:
    Incumbent(const LoadBound& bound, std::vector<int> order, std::vector<int> times, bool is_agreeable,
              const Budget& budget);

    [[nodiscard]] const std::vector<int>& order() const { return order_; }
    [[nodiscard]] const std::vector<int>& times() const { return times_; }
    [[nodiscard]] const Rational& cost() const { return cost_; }

    /// Tries the best order for `times`, a point of P¹, and returns that order unless the budget runs out.
    std::optional<Assignment> try_times(const std::vector<int>& times, const Dual& dual);

    /// Tries a rounding of fractional counts, by time. Integer counts that obey the load rules are kept or raised.
    void try_rounding(std::span<const double> counts, const Dual& dual);

private:
    const LoadBound* bound_;
    const CostTable* table_;
    const Budget* budget_;
    std::vector<int> order_;
    std::vector<int> times_;
    Rational cost_;
    bool is_agreeable_; // The order is best for any times, so no assignment is needed.
    int roundings_ = 0;
};

} // namespace unitshop::detail
