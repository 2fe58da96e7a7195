#pragma once

#include "solve/budget.hpp"

#include <unitshop/costs.hpp>
#include <unitshop/rational.hpp>

#include <cassert>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail {

/// The largest number of which every cost at the integers m … H is a multiple, or 1 if all are zero; nothing if the
/// budget runs out. Requires piecewise-quadratic costs, and evaluates each piece at most three times.
[[nodiscard]] std::optional<Rational> cost_unit(const Costs& costs, const Budget& budget);

/// One of a job's possible times, by its index in a list, and the job's cost there plus the time's price.
struct Choice {
    int index = 0;
    Rational value{};
};

/// The costs at the integers m … H, times a positive scale. It remembers them while that takes at most 32 MiB.
class CostTable {
public:
    CostTable(const Costs& costs, Rational scale);

    [[nodiscard]] const Costs& costs() const { return *costs_; }
    [[nodiscard]] const Instance& instance() const { return costs_->instance(); }
    [[nodiscard]] const Rational& scale() const { return scale_; }

    [[nodiscard]] Rational operator()(int job, int time) const {
        assert(time >= first_time_ && time <= instance().horizon());
        const std::int64_t known = cache_.empty() ? unknown : cache_[cell(job, time)];
        return known != unknown ? Rational(known) : compute(job, time);
    }
    /// The cost of completing order[i] at times[i], for every i.
    [[nodiscard]] Rational total(std::span<const int> order, std::span<const int> times) const;

    /// The last of the cheapest choices of `job`. `times` may not fall, and `prices` may not rise. The search starts
    /// from the index `guess`.
    [[nodiscard]] Choice cheapest(int job, std::span<const int> times, std::span<const Rational> prices,
                                  int guess) const;

private:
    static constexpr std::int64_t unknown = std::numeric_limits<std::int64_t>::min();

    [[nodiscard]] std::size_t cell(int job, int time) const { return (job * width_) + (time - first_time_); }
    [[nodiscard]] Rational compute(int job, int time) const;

    const Costs* costs_;
    Rational scale_;
    std::size_t width_;
    int first_time_;
    mutable std::vector<std::int64_t> cache_;
};

} // namespace unitshop::detail
