#pragma once

#include "solve/flow/rounded/rounded.hpp"

namespace unitshop::detail::flow {

struct Scaled {
    Rational scale = 1;
    bool is_exact = true;
};

/// Multiplies `values` ≥ 0 by their least common denominator. If a `precision` is given and that denominator is several
/// times as long, it takes a power of two instead and rounds down, leaving every positive value so many bits.
Scaled make_integers(std::vector<Rational>& values, std::optional<int> precision, Meter& meter);

/// The slopes of rational costs as integers.
class RationalSlopes {
public:
    /// Without a `precision` they are exact. Requires convex, rational costs and 1 < m < n.
    RationalSlopes(const Costs& costs, std::span<const int> order, std::optional<int> precision, Meter& meter);

    [[nodiscard]] bool is_exact() const { return scaled_.is_exact; }
    /// The integer slopes are the true ones times this.
    [[nodiscard]] const Rational& scale() const { return scaled_.scale; }
    /// The integer slopes of all places, at any offsets, add up to less than 2^bits().
    [[nodiscard]] long bits() const { return bits_; }
    /// Requires that `Number` holds bits() bits. The result refers to this object, as does that of rounded().
    template <class Number> [[nodiscard]] Slopes<Number> as() const;
    /// Requires that a precision was given.
    [[nodiscard]] RoundedSlopes rounded() const;

private:
    void tabulate(const Costs& costs, std::span<const int> order);
    void split_into_runs(const Costs& costs, std::span<const int> order);

    int m_;
    int last_time_; ///< Of the last slope.
    std::optional<int> precision_;
    Meter& meter_;
    Scaled scaled_;
    long bits_ = 0;

    // With a common shape, the slope of place i at time c is weights_[i]·table_[c].
    std::vector<Rational> weights_;
    std::vector<Rational> table_;

    // Otherwise place i has the runs first_runs_[i] … first_runs_[i+1] − 1. From its time on, run r has the slope
    // lines_[2r], which grows by lines_[2r+1] in each unit of time.
    std::vector<std::size_t> first_runs_;
    std::vector<int> times_;
    std::vector<Rational> lines_;
};

} // namespace unitshop::detail::flow
