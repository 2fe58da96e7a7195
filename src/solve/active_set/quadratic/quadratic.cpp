#include "solve/active_set/quadratic/quadratic.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>

namespace unitshop::detail::continuous {

QuadraticNetwork::QuadraticNetwork(const Costs& costs, std::span<const int> order)
    : Network(costs.instance().job_count(), costs.instance().machines), slopes(arcs.size()) {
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
            add_arc(place, to - from);
            slopes.push_back({.first = costs.right_slope(job, from).rational_part(),
                              .last = costs.left_slope(job, to).rational_part()});
            from = std::move(to);
        }
    }
    complete();
}

void QuadraticNetwork::complete() {
    incident.resize(supplies.size());
    for (int arc = 0; arc < arc_count(); ++arc) {
        if (Slopes& own = slopes[arc]; own.first != own.last) {
            own.conductance = capacities[arc] / (own.last - own.first);
        }
        incident[arcs[arc].tail].push_back(arc);
        incident[arcs[arc].head].push_back(arc);
    }
}

QuadraticNetwork QuadraticNetwork::scaled(const Rational& factor) const {
    QuadraticNetwork result = *this;
    result.supply_scale *= factor;
    for (int arc = 0; arc < arc_count(); ++arc) {
        result.capacities[arc] *= factor;
        result.slopes[arc].first *= factor;
        result.slopes[arc].last *= factor;
    }
    return result;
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
