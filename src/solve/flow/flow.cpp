// Convex, agreeable costs with integer times. docs/algorithms/flow.md gives the whole argument.
//
// Minimise Σ f[i](C[i]) over the integer points of P². Subtracting each window from the next makes this a minimum-cost
// flow, in which place i is an arc that carries the offset C[i] − i. A flow is optimal when there are potentials whose
// differences, the windows' multipliers, are not negative, vanish on slack windows, and add up over each place to a
// value between its two slopes. This file picks the integer type, and turns flow and potentials into an answer.

#include "model/text.hpp"
#include "solve/flow/active_windows.hpp"
#include "solve/flow/integers.hpp"
#include "solve/flow/rational_slopes.hpp"
#include "solve/flow/sorted_point.hpp"
#include "solve/methods.hpp"

namespace unitshop::detail {
namespace flow {
namespace {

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

/// Calls `solve` with a zero of the narrowest integer type that holds slopes of `bits` bits and does not overflow.
template <class Solve> auto with_integers(long bits, Solve solve) {
    for (const int width : {slope_bits<Word>, slope_bits<Wide>}) {
        try {
            if (bits <= width) {
                return width == slope_bits<Word> ? solve(Word{}) : solve(Wide{});
            }
        } catch (const Overflow&) {
            continue;
        }
    }
    return solve(Big{});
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

} // namespace
} // namespace flow

std::optional<Answer> solve_by_flow(const Costs& costs, std::span<const int> order, Budget& budget) {
    const flow::Shape shape{.n = costs.instance().job_count(), .m = costs.instance().machines};
    flow::Meter meter(budget);
    if (!costs.is_rational()) {
        refuse("this method is not available yet");
    }
    try {
        return flow::solve_exactly(flow::RationalSlopes(costs, order), shape, order, meter);
    } catch (const flow::OutOfBudget&) {
        return std::nullopt;
    }
}

} // namespace unitshop::detail
