#pragma once

#include "solve/start/cost_table.hpp"

#include <span>

namespace unitshop::detail {

/// Finds the last index with the least cost(index) + prices[index] + surcharge(index). Costs may not fall, and prices
/// and surcharges may not rise. It bisects, and skips every stretch whose first cost and last price are too dear.
template <class Cost, class Surcharge> class CheapestSearch {
public:
    CheapestSearch(Cost cost, std::span<const Rational> prices, Surcharge surcharge)
        : cost_(cost), prices_(prices), surcharge_(surcharge) {}

    [[nodiscard]] Choice from(int guess) {
        const Visited first = visit(0);
        const Visited guessed = visit(guess);
        const Visited last = visit(static_cast<int>(prices_.size()) - 1);
        search(first, guessed);
        search(guessed, last);
        return std::move(best_);
    }

private:
    struct Visited {
        int index;
        Rational cost;
        Rational surcharge;
    };

    [[nodiscard]] bool improves(const Rational& value, int index) const {
        const auto sign = value <=> best_.value;
        return best_.index < 0 || std::is_lt(sign) || (std::is_eq(sign) && index > best_.index);
    }

    Visited visit(int index) {
        Visited visited{.index = index, .cost = cost_(index), .surcharge = surcharge_(index)};
        if (Rational value = visited.cost + prices_[index] + visited.surcharge; improves(value, index)) {
            best_ = {.index = index, .value = std::move(value)};
        }
        return visited;
    }

    void search(const Visited& low, const Visited& high) {
        if (high.index - low.index < 2 || low.cost == high.cost ||
            !improves(low.cost + prices_[high.index - 1] + high.surcharge, high.index - 1)) {
            return;
        }
        const Visited middle = visit(low.index + ((high.index - low.index) / 2));
        if (best_.index < middle.index) {
            search(low, middle);
            search(middle, high);
        } else {
            search(middle, high);
            search(low, middle);
        }
    }

    Cost cost_;
    std::span<const Rational> prices_;
    Surcharge surcharge_;
    Choice best_{.index = -1};
};

} // namespace unitshop::detail
