// Convex, agreeable costs with integer times. docs/algorithms/flow.md gives the whole argument.
//
// Minimise Σ f[i](C[i]) over the integer points of P². Subtracting each window from the next makes this a minimum-cost
// flow, in which place i is an arc that carries the offset C[i] − i. A flow is optimal when there are potentials whose
// differences, the windows' multipliers, are not negative, vanish on slack windows, and add up over each place to a
// value between its two slopes. This file picks the integer type, and turns flow and potentials into an answer.

#include "solve/flow/active_windows.hpp"
#include "solve/flow/integers.hpp"
#include "solve/flow/rational_slopes.hpp"
#include "solve/flow/rounded/rounded.hpp"
#include "solve/convex/sorted_point.hpp"
#include "solve/methods.hpp"

namespace unitshop::detail {
namespace flow {
namespace {

/// The bits of a rounded slope at the first attempt. For F6 they grow fourfold up to the last exact attempt.
constexpr int first_precision = 64;
constexpr int last_exact_attempt = 2;

Answer answer_from(std::span<const int> offsets, std::vector<Real> multipliers, std::span<const int> order) {
    std::vector<int> times(order.size());
    for (int place = 1; place <= std::ssize(order); ++place) {
        times[place - 1] = place + offsets[place];
    }
    times = sorted_point(times);
    std::vector<Rational> deadlines(order.size());
    for (std::size_t k = 0; k < order.size(); ++k) {
        deadlines[order[k]] = times[k];
    }
    return {.deadlines = std::move(deadlines),
            .certificate = WindowCertificate{.order = {order.begin(), order.end()},
                                             .anchors = {times.begin(), times.end()},
                                             .multipliers = std::move(multipliers)}};
}

Answer solve_exactly(const RationalSlopes& slopes, Shape shape, std::span<const int> order, Meter& meter) {
    return with_integers(slopes.bits(), [&]<class Number>(const Number& /*zero*/) {
        Flow<Number> flow = block_flow<Number>(shape);
        optimise(flow, *slopes.as<Number>(), meter);
        const Rational unit = 1 / slopes.scale();
        std::vector<Real> multipliers;
        multipliers.reserve(shape.n - shape.m);
        for (int window = shape.m + 1; window <= shape.n; ++window) {
            multipliers.emplace_back(to_rational<Number>(flow.potentials[window] - flow.potentials[window - 1]) * unit);
        }
        return answer_from(flow.offsets, std::move(multipliers), order);
    });
}

/// The answer that is exact unless rounding has hidden a near tie. Nothing if its multipliers would be too long.
std::optional<Answer> follow_ties(const RoundedOptimum& optimum, const RoundedSlopes& rounded, const Costs& costs,
                                  std::span<const int> order, int attempt, Meter& meter) {
    const std::vector<Tie> ties = find_ties(optimum, rounded, 2, optimum.shape.n);
    std::optional<std::vector<Real>> multipliers = exact_multipliers(optimum, rounded, ties, costs, order, meter);
    if (!multipliers) {
        return std::nullopt;
    }
    Answer answer = answer_from(optimum.offsets, std::move(*multipliers), order);
    answer.next_attempt = attempt + 1;
    return answer;
}

Answer solve_rational(const Costs& costs, Shape shape, std::span<const int> order, int attempt, Meter& meter) {
    const RationalSlopes slopes(costs, order, attempt == 0 ? std::optional(first_precision) : std::nullopt);
    if (slopes.is_exact()) {
        return solve_exactly(slopes, shape, order, meter);
    }
    const RoundedSlopes rounded = slopes.rounded();
    const RoundedOptimum optimum = optimise_in_layers(shape, rounded, meter);
    std::optional<Answer> answer = follow_ties(optimum, rounded, costs, order, attempt, meter);
    return answer ? std::move(*answer) : solve_rational(costs, shape, order, attempt + 1, meter);
}

Answer solve_exponential(const Costs& costs, Shape shape, std::span<const int> order, int attempt, Meter& meter) {
    for (;; ++attempt) {
        const int precision = first_precision << (2 * std::min(attempt, last_exact_attempt));
        const RoundedSlopes rounded = exponential_slopes(costs, order, precision);
        const RoundedOptimum optimum = optimise_in_layers(shape, rounded, meter);
        if (!optimum.is_truncated && attempt <= last_exact_attempt) {
            if (std::optional<Answer> answer = follow_ties(optimum, rounded, costs, order, attempt, meter)) {
                return std::move(*answer);
            }
        }
        if (optimum.is_truncated || attempt >= last_exact_attempt) {
            // Multipliers that ignore the ties are still sound, and miss the cost by the rounding errors only.
            return answer_from(optimum.offsets, exact_multipliers(optimum, rounded, {}, costs, order, meter).value(),
                               order);
        }
    }
}

} // namespace
} // namespace flow

std::optional<Answer> solve_by_flow(const Costs& costs, std::span<const int> order, int attempt, Budget& budget) {
    const flow::Shape shape{.n = costs.instance().job_count(), .m = costs.instance().machines};
    flow::Meter meter(budget);
    try {
        return costs.is_rational() ? flow::solve_rational(costs, shape, order, attempt, meter)
                                   : flow::solve_exponential(costs, shape, order, attempt, meter);
    } catch (const flow::OutOfBudget&) {
        return std::nullopt;
    }
}

} // namespace unitshop::detail
