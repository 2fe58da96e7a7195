// Convex, agreeable costs with integer times. docs/algorithms/flow.md gives the whole argument.
//
// Minimise Σ f[i](C[i]) over the integer points of P². Subtracting each window from the next makes this a minimum-cost
// flow, in which place i is an arc that carries the offset C[i] − i. A flow is optimal when there are potentials whose
// differences, the windows' multipliers, are not negative, vanish on slack windows, and add up over each place to a
// value between its two slopes. This file picks the integer type, and turns flow and potentials into an answer.

#include "solve/flow/active_windows.hpp"
#include "solve/flow/integers.hpp"
#include "solve/flow/rational_slopes.hpp"
#include "solve/flow/rounded.hpp"
#include "solve/flow/sorted_point.hpp"
#include "solve/methods.hpp"

#include <unitshop/check.hpp>

namespace unitshop::detail {
namespace flow {
namespace {

/// The bits of a rounded slope, at the first try and at the last.
constexpr int first_precision = 64;
constexpr int last_precision = 1024;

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

bool is_tight(const Costs& costs, const Answer& answer) {
    const std::variant<Real, Violation> bound = proved_bound(costs.instance(), answer.certificate);
    return std::holds_alternative<Real>(bound) && std::get<Real>(bound) == costs.total(answer.deadlines);
}

/// Solves for the rounded slopes, and leaves their optimum in `flow`. Nothing if that does not settle the true costs.
std::optional<Answer> solve_rounded(Flow<Big>& flow, const RoundedSlopes& rounded, const Costs& costs,
                                    std::span<const int> order, Meter& meter) {
    optimise(flow, *rounded.slopes, meter);
    widen_margins(flow, rounded, meter);
    const std::vector<Tie> ties = find_ties(flow, rounded);
    std::optional<std::vector<Real>> multipliers = exact_multipliers(flow, rounded, ties, costs, order, meter);
    if (!multipliers) {
        return std::nullopt;
    }
    Answer answer = answer_from(flow.offsets, std::move(*multipliers), order);
    return ties.empty() || is_tight(costs, answer) ? std::optional(std::move(answer)) : std::nullopt;
}

Answer solve_rational(const Costs& costs, Shape shape, std::span<const int> order, Meter& meter) {
    const RationalSlopes slopes(costs, order, first_precision);
    if (slopes.is_exact()) {
        return solve_exactly(slopes, shape, order, meter);
    }
    Flow<Big> flow = block_flow<Big>(shape);
    const RoundedSlopes rounded{.slopes = slopes.as<Big>(),
                                .value_of = [&](const Big& units) { return Rational(units) / slopes.scale(); },
                                .precision = first_precision};
    std::optional<Answer> answer = solve_rounded(flow, rounded, costs, order, meter);
    return answer ? std::move(*answer) : solve_exactly(RationalSlopes(costs, order, std::nullopt), shape, order, meter);
}

Answer solve_exponential(const Costs& costs, Shape shape, std::span<const int> order, Meter& meter) {
    for (int precision = first_precision;; precision *= 4) {
        const RoundedSlopes rounded = exponential_slopes(costs, order, precision);
        Flow<Big> flow = block_flow<Big>(shape);
        if (std::optional<Answer> answer = solve_rounded(flow, rounded, costs, order, meter)) {
            return std::move(*answer);
        }
        if (rounded.is_truncated || precision >= last_precision) {
            // Multipliers that ignore the ties are still sound, and miss the cost by the rounding errors only.
            return answer_from(flow.offsets, exact_multipliers(flow, rounded, {}, costs, order, meter).value(), order);
        }
    }
}

} // namespace
} // namespace flow

std::optional<Answer> solve_by_flow(const Costs& costs, std::span<const int> order, Budget& budget) {
    const flow::Shape shape{.n = costs.instance().job_count(), .m = costs.instance().machines};
    flow::Meter meter(budget);
    try {
        return costs.is_rational() ? flow::solve_rational(costs, shape, order, meter)
                                   : flow::solve_exponential(costs, shape, order, meter);
    } catch (const flow::OutOfBudget&) {
        return std::nullopt;
    }
}

} // namespace unitshop::detail
