#include "solve/continuous/quadratic.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>

namespace unitshop::detail::continuous {

QuadraticNetwork::QuadraticNetwork(const Costs& costs, std::span<const int> order)
    : Network(costs.instance().job_count(), costs.instance().machines), slopes(arcs.size()), incident(supplies.size()) {
    const Objective& objective = costs.instance().objective;
    const bool common_breakpoints = !uses_due_dates(objective.type) && objective.curves.size() <= 1;
    std::vector<Rational> breakpoints = costs.curve(order.front()).breakpoints();
    for (int place = 2; place <= jobs; ++place) {
        const int job = order[place - 1];
        if (!common_breakpoints) {
            breakpoints = costs.curve(job).breakpoints();
        }
        Rational from = earliest_completion(place, machines);
        const Rational latest = latest_completion(place, machines);
        for (auto next = std::ranges::upper_bound(breakpoints, from); from < latest;) {
            Rational to = next == breakpoints.end() ? latest : std::min(*next++, latest);
            Slopes piece{.first = costs.right_slope(job, from).rational_part(),
                         .last = costs.left_slope(job, to).rational_part()};
            if (piece.first != piece.last) {
                piece.conductance = (to - from) / (piece.last - piece.first);
            }
            add_arc(place, to - from);
            slopes.push_back(std::move(piece));
            from = std::move(to);
        }
    }
    for (int arc = 0; arc < arc_count(); ++arc) {
        incident[arcs[arc].tail].push_back(arc);
        incident[arcs[arc].head].push_back(arc);
    }
}

std::vector<Rational> QuadraticNetwork::tensions(std::span<const Rational> potentials) const {
    std::vector<Rational> result;
    result.reserve(arcs.size());
    for (int arc = 0; arc < arc_count(); ++arc) {
        result.push_back(tension(potentials, arc));
    }
    return result;
}

} // namespace unitshop::detail::continuous
