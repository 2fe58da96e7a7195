// A polynomial of degree d that is a multiple of the unit at d + 1 integers in a row is one at every integer, because
// its other values follow from those by adding differences. So the first few times of each piece of a cost decide.

#include "check/unit.hpp"

namespace unitshop::detail {

std::vector<Rational> deciding_times(const Costs& costs, int job, const std::optional<Rational>& last) {
    const Rational m = costs.instance().machines;
    std::vector<Rational> firsts{m};
    std::ptrdiff_t count = std::ssize(costs.instance().objective.coefficients);
    if (costs.is_piecewise_quadratic()) {
        count = 3;
        const Curve curve = costs.curve(job);
        for (const Rational& breakpoint : curve.breakpoints()) {
            firsts.push_back(std::max(m, breakpoint.floor() + 1));
        }
    }
    std::vector<Rational> times;
    for (const Rational& first : firsts) {
        for (int k = 0; k < count && (!last || first + k <= *last); ++k) {
            times.push_back(first + k);
        }
    }
    return times;
}

void require_unit(const Costs& costs, const Rational& unit, const std::optional<Rational>& last, const Poll& poll) {
    require(unit > 0, why::unit_sign, unit);
    // If the jobs share one f, the first of them shows the greatest common divisor of f, which then decides for all.
    std::optional<Rational> divisor_of_f;
    for (int job = 0; job < costs.instance().job_count(); ++job) {
        poll();
        const Rational weight = costs.instance().jobs[job].weight;
        if (weight.is_zero() || (divisor_of_f && (weight * *divisor_of_f / unit).is_integer())) {
            continue;
        }
        Rational divisor;
        for (const Rational& time : deciding_times(costs, job, last)) {
            poll();
            const Rational cost = costs.rational_value(job, time);
            require((cost / unit).is_integer(), why::unit_multiple, job + 1, time, unit);
            divisor = gcd(divisor, cost);
        }
        if (costs.differ_by_weight_only()) {
            divisor_of_f = divisor / weight;
        }
    }
}

} // namespace unitshop::detail
