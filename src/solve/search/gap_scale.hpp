#pragma once

// Costs may have any size, and doubles have 16 digits. So no linear program sees the jobs' costs. It gets the exact
// reduced costs under the best multipliers so far, as shares of the gap that is left. That changes every solution's
// cost by the same amount, but the numbers that decide anything are now at most 1, and the program's duals are
// corrections to the multipliers. Each solve thus adds several correct digits, and one more follows whenever the gap
// has shrunk a lot. A bound only has to come within a unit of the best cost, so finitely many are enough.

#include <unitshop/rational.hpp>

#include <cassert>
#include <cmath>

namespace unitshop::detail {

/// Converts between a search's integers and doubles in which the gap is 1.
class GapScale {
public:
    explicit GapScale(Rational gap = 1) : gap_(std::move(gap)), rough_gap_(gap_.to_double()) { assert(gap_ > 0); }

    [[nodiscard]] const Rational& gap() const { return gap_; }

    /// amount ÷ gap, roughly. It is infinite only if that exceeds 10¹⁰⁰.
    [[nodiscard]] double share(const Rational& amount) const {
        if (rough_gap_ >= 1e200) { // An amount of a few gaps might overflow a double.
            return (amount / gap_).to_double();
        }
        const std::optional<std::int64_t> word = amount.to_int64();
        return (word ? static_cast<double>(*word) : amount.to_double()) / rough_gap_;
    }
    /// An integer next to share × gap, or 0 if `share` is not finite.
    [[nodiscard]] Rational amount(double share) const {
        if (const double product = share * rough_gap_; std::abs(product) < 1e18) { // It fits a machine integer.
            return std::llround(product);
        }
        return std::isfinite(share) ? (Rational::from_double(share) * gap_).floor() : 0;
    }

private:
    Rational gap_;
    double rough_gap_;
};

} // namespace unitshop::detail
