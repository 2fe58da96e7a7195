#include "solve/active_set/quadratic/quadratic.hpp"

#include <cassert>

namespace unitshop::detail::active_set {

QuadraticNetwork::QuadraticNetwork(const Costs& costs, std::span<const int> order, Meter& work)
    : Network(costs.instance(), work), slopes(arcs.size()) {
    const Objective& objective = costs.instance().objective;
    const bool common_breakpoints = !uses_due_dates(objective.type) && objective.curves.size() <= 1;
    std::vector<Rational> breakpoints = costs.curve(order.front()).breakpoints();
    for (int place = 2; place <= shape.n; ++place) {
        const int job = order[place - 1];
        if (!common_breakpoints) {
            breakpoints = costs.curve(job).breakpoints();
            work.charge(breakpoints.size());
        }
        Rational from = earliest_completion(place, shape.m);
        const Rational latest = latest_completion(place, shape.m);
        for (auto next = std::ranges::upper_bound(breakpoints, from); from < latest;) {
            Rational to = next == breakpoints.end() ? latest : std::min(*next++, latest);
            add_arc(place, to - from);
            slopes.push_back({.first = costs.right_slope(job, from).rational_part(),
                              .last = costs.left_slope(job, to).rational_part()});
            work.charge_for(slopes.back().last);
            from = std::move(to);
        }
    }
    complete();
}

void QuadraticNetwork::complete() {
    incident.resize(supplies.size());
    for (const int arc : all_arcs()) {
        assert(slopes[arc].first <= slopes[arc].last);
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
    for (const int arc : all_arcs()) {
        result.capacities[arc] *= factor;
        result.slopes[arc].first *= factor;
        result.slopes[arc].last *= factor;
    }
    return result;
}

std::vector<Rational> QuadraticNetwork::tensions(std::span<const Rational> potentials) const {
    std::vector<Rational> result;
    result.reserve(arcs.size());
    for (const int arc : all_arcs()) {
        result.push_back(tension(potentials, arc));
    }
    return result;
}

} // namespace unitshop::detail::active_set
