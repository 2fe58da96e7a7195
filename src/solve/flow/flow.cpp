// Convex, agreeable costs with integer times, as a minimum-cost flow in the network of convex/shape.hpp.
// This file picks exact or rounded slopes, and turns flow and potentials into an answer. See docs/algorithms/flow.md.

#include "solve/convex/sorted_point.hpp"
#include "solve/flow/rational_slopes.hpp"
#include "solve/flow/rounded/rounded.hpp"

#include <cassert>

namespace unitshop::detail {
namespace flow {
namespace {

Answer answer_from(std::span<const int> offsets, std::vector<Real> multipliers, std::span<const int> order,
                   Meter& meter) {
    std::vector<std::int64_t> times(order.size());
    for (int place = 1; place <= std::ssize(order); ++place) {
        times[place - 1] = place + offsets[place];
    }
    const std::vector<Rational> sorted = sorted_point(times, meter);
    return answer_with(
        sorted, {.order = {order.begin(), order.end()}, .anchors = sorted, .multipliers = std::move(multipliers)});
}

Answer solve_exactly(const RationalSlopes& slopes, Shape shape, std::span<const int> order, Meter& meter) {
    return with_integers(slopes.bits(), [&]<class Number>(const Number& /*zero*/) {
        Flow<Number> flow = block_flow<Number>(shape);
        optimise(flow, slopes.as<Number>(), meter);
        const Rational unit = 1 / slopes.scale();
        std::vector<Real> multipliers;
        multipliers.reserve(shape.n - shape.m);
        for (const int window : meter.over<Number>(shape.m + 1, shape.n + 1)) {
            multipliers.emplace_back(to_rational(flow.multiplier(window)) * unit);
        }
        return answer_from(flow.offsets, std::move(multipliers), order, meter);
    });
}

/// The answer that is exact unless rounding has hidden a near tie. Nothing if its multipliers would be too long.
std::optional<Answer> follow_ties(const RoundedOptimum& optimum, const RoundedSlopes& rounded, const Costs& costs,
                                  std::span<const int> order, int attempt) {
    std::optional<std::vector<Real>> multipliers = exact_multipliers(optimum, rounded, costs, order);
    if (!multipliers) {
        return std::nullopt;
    }
    Answer answer = answer_from(optimum.offsets, std::move(*multipliers), order, rounded.meter);
    answer.next_attempt = attempt + 1;
    return answer;
}

/// The first attempt rounds the slopes if their common denominator is long. The second is exact at any price.
Answer solve_rational(const Costs& costs, Shape shape, std::span<const int> order, int attempt, Meter& meter) {
    const RationalSlopes slopes(costs, order, attempt == 0 ? std::optional(tuning::first_precision) : std::nullopt,
                                meter);
    if (slopes.is_exact()) {
        return solve_exactly(slopes, shape, order, meter);
    }
    const RoundedSlopes rounded = slopes.rounded();
    std::optional<Answer> answer = follow_ties(optimise_in_layers(shape, rounded), rounded, costs, order, attempt);
    return answer ? std::move(*answer) : solve_rational(costs, shape, order, attempt + 1, meter);
}

/// Each attempt has four times the bits of the one before. Rounded multipliers are the last resort, as their bound
/// misses the cost by the rounding errors. They are taken if the layers ran out of memory, if the ties need too many
/// terms at every precision, or if the checker is not satisfied by even the most precise attempt.
Answer solve_exponential(const Costs& costs, Shape shape, std::span<const int> order, int attempt, Meter& meter) {
    for (;; ++attempt) {
        const int precision = tuning::first_precision << (2 * std::min(attempt, tuning::last_exact_attempt));
        const RoundedSlopes rounded = exponential_slopes(costs, order, precision, meter);
        const RoundedOptimum optimum = optimise_in_layers(shape, rounded);
        if (!optimum.is_truncated && attempt <= tuning::last_exact_attempt) {
            if (std::optional<Answer> answer = follow_ties(optimum, rounded, costs, order, attempt)) {
                return std::move(*answer);
            }
        }
        if (optimum.is_truncated || attempt >= tuning::last_exact_attempt) {
            return answer_from(optimum.offsets, rounded_multipliers(optimum, rounded), order, meter);
        }
    }
}

} // namespace
} // namespace flow

std::optional<Answer> solve_by_flow(const Costs& costs, std::span<const int> order, int attempt, Budget& budget) {
    const Shape shape{.n = costs.instance().job_count(), .m = costs.instance().machines};
    assert(1 < shape.m && shape.m < shape.n && std::ssize(order) == shape.n);
    Meter meter(budget);
    try {
        return (costs.is_rational() ? flow::solve_rational : flow::solve_exponential)(costs, shape, order, attempt,
                                                                                      meter);
    } catch (const OutOfBudget&) {
        return std::nullopt;
    }
}

} // namespace unitshop::detail
