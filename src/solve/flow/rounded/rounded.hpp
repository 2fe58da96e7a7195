#pragma once

// Solving with rounded slopes, when the true ones are irrational or have a long common denominator.

#include "solve/flow/active_windows.hpp"
#include "solve/flow/rounded/binary.hpp"

#include <unitshop/costs.hpp>
#include <unitshop/real.hpp>

#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail::flow {

struct RoundedSlopes {
    /// Sets `slope` as for Slopes. Its exponent is at most 1 below that at any lower offset of the place.
    std::function<void(int place, int offset, Binary& slope)> get;
    /// A short number with the true value of a sum of such slopes, to the precision.
    std::function<Real(const Binary&)> value_of;
    /// The leading bits that are right in each slope.
    int precision = 0;

    /// A tension counts as clear of a slope when it keeps about 2^−margin_bits() of it away.
    [[nodiscard]] int margin_bits() const { return precision - 24; }
};

/// The slopes of F6, to `precision` bits or more. Requires 1 < m < n.
[[nodiscard]] RoundedSlopes exponential_slopes(const Costs& costs, std::span<const int> order, int precision);

/// A point of P² with the multipliers that prove it optimal for rounded slopes. The vectors have the size n + 1.
struct RoundedOptimum {
    Shape shape;
    std::vector<int> offsets;        ///< By place.
    std::vector<Binary> multipliers; ///< By window.
    /// The numbers would have grown too long, so the lowest bits of the slopes were left out.
    bool is_truncated = false;
};

/// The tensions are clear of the slopes, except where other flows cost the same or nearly so.
[[nodiscard]] RoundedOptimum optimise_in_layers(Shape shape, const RoundedSlopes& rounded, Meter& meter);

/// Optimises the `flow` over the places after the first `before`, counting slopes and potentials in multiples of
/// 2^unit. The tensions of the `wanted` places, numbered as in `flow`, end up clear of their slopes where they can.
void optimise_with_margins(Flow<Big>& flow, const RoundedSlopes& rounded, int before, long unit,
                           std::span<const int> wanted, Meter& meter);

/// A place whose tension is not clear of its slope at `offset`, and lies `gap` above it.
struct Tie {
    int place = 0;
    int offset = 0;
    Binary gap{};
    bool is_broken = false; ///< The tension is on the wrong side of the slope.
};

/// The places from `first` to `last` at which rounding could put the tension on the wrong side of a slope, or at which
/// it is there already.
[[nodiscard]] std::vector<Tie> find_ties(const RoundedOptimum& optimum, const RoundedSlopes& rounded, int first,
                                         int last);

/// Multipliers near those of `optimum` that follow the true slopes at the `ties`. Nothing if they would be too long.
[[nodiscard]] std::optional<std::vector<Real>> exact_multipliers(const RoundedOptimum& optimum,
                                                                 const RoundedSlopes& rounded,
                                                                 std::span<const Tie> ties, const Costs& costs,
                                                                 std::span<const int> order, Meter& meter);

} // namespace unitshop::detail::flow
