// With block times only the order of the jobs is left to choose. That is a transportation problem with ⌈n/m⌉ blocks of
// m places, and its prices are the certificate. The last block alone may have room to spare, and its price is zero.

#include "solve/methods.hpp"
#include "solve/start/cost_table.hpp"
#include "solve/start/first_answer.hpp"

namespace unitshop::detail {

Answer solve_by_assignment(const Costs& costs, Budget& budget) {
    const int n = costs.instance().job_count();
    const int m = costs.instance().machines;
    const FirstAnswer first = first_answer(costs, budget);
    // Integers are quicker than fractions, unless they are far longer.
    const Rational unit = cost_unit(costs, budget).value_or(1);
    const CostTable table(costs, unit.denominator().to_int64().value_or(1));
    const std::optional<Assignment> best = best_order(table, first, budget);
    const std::vector<Rational> prices = best ? best->prices : prices_of(first);
    AssignmentCertificate certificate;
    for (int place = 0; place < n; place += m) {
        certificate.prices.push_back(best ? prices[place] / table.scale() : prices[place]);
    }
    return {.completion = times_by_job(best ? best->order : first.order, first.times),
            .certificate = std::move(certificate)};
}

} // namespace unitshop::detail
