#pragma once

// Solving with rounded slopes, when the true ones are irrational or have a long common denominator.

#include "solve/flow/active_windows.hpp"
#include "solve/flow/integers.hpp"
#include "solve/flow/slopes.hpp"

#include <unitshop/costs.hpp>
#include <unitshop/real.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail::flow {

struct RoundedSlopes {
    std::unique_ptr<Slopes<Big>> slopes;
    /// A short number with the true value of so many units, to the precision.
    std::function<Real(const Big&)> value_of;
    /// The leading bits that are right in each slope.
    int precision = 0;
    /// The slopes span too many bits, so the smallest have lost their precision or become zero.
    bool is_truncated = false;

    /// A tension counts as clear of a slope when it keeps about 2^−margin_bits() of it away.
    [[nodiscard]] int margin_bits() const { return precision - 24; }
};

/// The slopes of F6, to `precision` bits or more. Requires 1 < m < n.
[[nodiscard]] RoundedSlopes exponential_slopes(const Costs& costs, std::span<const int> order, int precision);

/// Changes the potentials of an optimal `flow` so that tensions are clear of the slopes, except where other flows cost
/// the same or nearly so.
void widen_margins(Flow<Big>& flow, const RoundedSlopes& rounded, Meter& meter);

/// A place whose tension is not clear of its slope at `offset`, and misses it by `gap` units.
struct Tie {
    int place = 0;
    int offset = 0;
    Big gap{};
};

/// The places of an optimal `flow` at which rounding could put the tension on the wrong side of a slope.
[[nodiscard]] std::vector<Tie> find_ties(const Flow<Big>& flow, const RoundedSlopes& rounded);

/// Multipliers near those of `flow` that follow the true slopes at the `ties`. Nothing if they would be too long.
[[nodiscard]] std::optional<std::vector<Real>> exact_multipliers(const Flow<Big>& flow, const RoundedSlopes& rounded,
                                                                 std::span<const Tie> ties, const Costs& costs,
                                                                 std::span<const int> order, Meter& meter);

} // namespace unitshop::detail::flow
