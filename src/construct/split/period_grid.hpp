#pragma once

// A parallel-machine schedule, divided at the integers and padded so that m fragments cover every moment.

#include "problem/poll.hpp"

#include <unitshop/rational.hpp>
#include <unitshop/schedule.hpp>

#include <algorithm>
#include <cassert>
#include <compare>
#include <cstdint>
#include <deque>
#include <vector>

namespace unitshop::detail {

/// A moment within a period, from 0 to 1. It is cheap to copy and to compare, however long the fraction is.
class Moment {
public:
    /// The length of a period in *ticks*. They are a rounded copy of the moment, which settles most comparisons.
    static constexpr std::int64_t period = std::int64_t{1} << 32;

    /// `exact` must outlive the moment.
    explicit Moment(const Rational& exact) : exact_(&exact), ticks_(*(exact * period).floor().to_int64()) {}

    [[nodiscard]] const Rational& exact() const { return *exact_; }
    /// Rounded down.
    [[nodiscard]] std::int64_t ticks() const { return ticks_; }

    friend bool operator==(Moment a, Moment b) { return (a <=> b) == 0; }
    friend std::strong_ordering operator<=>(Moment a, Moment b) {
        return a.ticks_ != b.ticks_ || a.exact_ == b.exact_ ? a.ticks_ <=> b.ticks_ : *a.exact_ <=> *b.exact_;
    }

private:
    const Rational* exact_;
    std::int64_t ticks_;
};

/// Owns the values of moments.
class Moments {
public:
    Moments() = default;
    Moments(const Moments&) = delete;
    Moments& operator=(const Moments&) = delete;

    [[nodiscard]] Moment zero() const { return zero_; }
    [[nodiscard]] Moment one() const { return one_; }
    [[nodiscard]] Moment at(Rational value) {
        assert(value >= 0 && value <= 1);
        if (value.is_integer()) {
            return value.is_zero() ? zero_ : one_;
        }
        return Moment(values_.emplace_back(std::move(value)));
    }

private:
    std::deque<Rational> values_{0, 1};
    Moment zero_{values_[0]};
    Moment one_{values_[1]};
};

struct Stretch {
    Moment from;
    Moment to;

    [[nodiscard]] bool empty() const { return from >= to; }
    [[nodiscard]] Rational length() const { return to.exact() - from.exact(); }
    [[nodiscard]] std::int64_t ticks() const { return to.ticks() - from.ticks(); }
    [[nodiscard]] Stretch within(const Stretch& other) const {
        return {std::max(from, other.from), std::min(to, other.to)};
    }
};

/// A job runs during this stretch of a period.
struct Fragment {
    Stretch stretch;
    int job;
    int period;
    int bin;
};

/// Neighbouring periods that use at most m machines between them are laid over each other in one bin. A job may then
/// run beside itself, which does no harm. Job n stands for idle time.
struct PeriodGrid {
    std::vector<Rational> period_starts;
    std::vector<Fragment> fragments;
    int bins = 0;
};

[[nodiscard]] PeriodGrid period_grid(const Schedule& parallel, int jobs, int machines, Moments& moments,
                                     const Poll& poll = {});

} // namespace unitshop::detail
