#pragma once

// The searches multiply all costs by one factor, chosen so that costs, multipliers and bounds are integers. Every
// schedule's cost is then a multiple of a large integer, the *unit*, and a bound may be rounded up to a multiple too.

#include "check/unit.hpp"

#include <algorithm>
#include <cassert>

namespace unitshop::detail {

/// The least common multiple of 1 … 12. The duals of small programs mostly have such denominators, so a unit that is a
/// multiple of it holds them exactly.
constexpr std::int64_t usual_denominators = 27'720;

/// A unit that holds the usual denominators, and is not below `least`.
[[nodiscard]] inline Rational fine_unit(const Rational& least) {
    Rational unit = usual_denominators;
    while (unit < least) {
        unit *= 2;
    }
    return unit;
}

/// What a bound is worth, given the cost of the best schedule so far.
class Cutoff {
public:
    Cutoff(Rational unit, Rational best_cost) : unit_(std::move(unit)), best_cost_(std::move(best_cost)) {
        assert(unit_ > 0 && unit_.is_integer() && (best_cost_ / unit_).is_integer());
    }

    [[nodiscard]] const Rational& unit() const { return unit_; }

    /// Whether a case with this bound holds no cheaper schedule.
    [[nodiscard]] bool closes(const Rational& bound) const { return bound > best_cost_ - unit_; }
    [[nodiscard]] Rational gap(const Rational& bound) const { return best_cost_ - bound; }
    /// The least rise after which `bound` closes its case. It is nearly a unit less than the gap.
    [[nodiscard]] Rational rise_needed(const Rational& bound) const { return gap(bound) - unit_ + 1; }

    /// The bound on the optimum that follows if every case has at least this one.
    [[nodiscard]] Rational proved_by(const Rational& bound) const {
        return std::min(rounded_up(bound, unit_), best_cost_);
    }
    /// The least bound that proves as much. A certificate needs no split of a case that has reached it.
    [[nodiscard]] Rational least_as_good_as(const Rational& bound) const {
        assert(bound.is_integer()); // Or the result could exceed it.
        return proved_by(bound) - unit_ + 1;
    }

    /// Whether to go on adding columns to a program, if that can raise `bound` no further than to `ceiling`. The last
    /// columns gain little and take many solves, so they are wanted only if they might close the case.
    [[nodiscard]] bool wants_columns(const Rational& bound, const Rational& ceiling) const {
        constexpr int precision = 64; // A gain of less than gap/64 is left to the splits.
        return !closes(bound) && (closes(ceiling) || (ceiling - bound) * precision > gap(bound));
    }

private:
    Rational unit_;
    Rational best_cost_;
};

} // namespace unitshop::detail
