#pragma once

#include "check/vipr/program.hpp"

namespace unitshop::detail::vipr {

/// A sum of multiples of terms. It takes time for the columns that occur, and not for all.
class Combination {
public:
    explicit Combination(std::size_t columns) : sums_(columns) {}

    void add(const Terms& terms, const Rational& factor);
    /// Returns the sum, and starts the next at 0.
    [[nodiscard]] Terms take();

private:
    std::vector<Rational> sums_; // By column.
    std::vector<int> touched_;   // All columns whose sum is not 0, perhaps among others and more than once.
};

} // namespace unitshop::detail::vipr
