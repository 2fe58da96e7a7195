#pragma once

// Solving with rounded slopes, when the true ones are irrational or have a long common denominator.
//
// layers.cpp finds the optimum for the rounded slopes. margins.cpp keeps its tensions away from those slopes, so that
// they also fit the true ones. ties.cpp lists the places where that was impossible, and multipliers.cpp mends those.

#include "solve/flow/active_windows.hpp"
#include "solve/flow/rounded/binary.hpp"
#include "solve/flow/tuning.hpp"

#include <unitshop/costs.hpp>

#include <bit>
#include <optional>

namespace unitshop::detail::flow {

struct RoundedSlopes {
    /// Sets `slope` as for Slopes. Its exponent is at most 1 below that at any lower offset of the place.
    std::function<void(int place, int offset, Binary& slope)> formula;
    /// A short number with the true value of a sum of such slopes, to the precision.
    std::function<Real(const Binary&)> value_of;
    int precision; ///< The leading bits that are right in each slope.
    Meter& meter;  ///< For all work with these slopes.

    void get(int place, int offset, Binary& slope) const {
        meter.charge();
        formula(place, offset, slope);
    }
    /// A slope's *margin* is the slope over 2^margin_bits(): tiny, but far more than its rounding error.
    [[nodiscard]] int margin_bits() const { return precision - tuning::guard_bits; }
};

/// The slopes of F6, to `precision` bits or more.
[[nodiscard]] RoundedSlopes exponential_slopes(const Costs& costs, std::span<const int> order, int precision,
                                               Meter& meter);

/// A point of P² with the multipliers that prove it optimal for rounded slopes. The vectors have the size n + 1.
struct RoundedOptimum {
    Shape shape;
    std::vector<int> offsets;        ///< By place.
    std::vector<Binary> multipliers; ///< By window.
    bool is_truncated = false;       ///< The numbers grew too long, so the lowest bits of the slopes were left out.
};

/// Each tension keeps a margin from its slopes, except where another flow costs the same or nearly so.
[[nodiscard]] RoundedOptimum optimise_in_layers(Shape shape, const RoundedSlopes& rounded);

/// The most bits that each slope of so many places may have, for a flow in Longs.
[[nodiscard]] inline long long_slope_bits(int places) {
    return slope_bits<Long> - static_cast<long>(std::bit_width(static_cast<unsigned>(places)));
}

/// Optimises `flow`, whose place i is place before + i of the instance, counting slopes and potentials in multiples of
/// 2^unit. The tensions of the `wanted` places, numbered as in `flow`, get a margin where they can. `Number` is
/// Big, or Long, which may throw Overflow.
template <class Number>
void optimise_with_margins(Flow<Number>& flow, const RoundedSlopes& rounded, int before, long unit,
                           std::span<const int> wanted);

/// Labels the nodes of a graph so that two share a label exactly when each reaches the other. Labels count from 0, and
/// no edge leads to a higher one. Takes linear time.
[[nodiscard]] std::vector<int> strong_components(const std::vector<std::vector<int>>& successors);

/// A place whose tension keeps no margin from its slope at `offset`.
struct Tie {
    int place = 0;
    int offset = 0;
    Binary gap{};           ///< The tension less that slope.
    bool is_broken = false; ///< The tension is on the wrong side of the slope.
};

/// The ties among the places first … last.
[[nodiscard]] std::vector<Tie> find_ties(const RoundedOptimum& optimum, const RoundedSlopes& rounded, int first,
                                         int last);

/// One short term for each multiplier. Their bound is sound, but at a tie it misses the cost by the rounding errors.
[[nodiscard]] std::vector<Real> rounded_multipliers(const RoundedOptimum& optimum, const RoundedSlopes& rounded);
/// The same, but following the true slopes at the ties. Nothing if they would have too many terms.
[[nodiscard]] std::optional<std::vector<Real>> exact_multipliers(const RoundedOptimum& optimum,
                                                                 const RoundedSlopes& rounded, const Costs& costs,
                                                                 std::span<const int> order);

} // namespace unitshop::detail::flow
