#include "solve/load_search/load_model.hpp"

#include <map>

namespace unitshop::detail {

LoadModel::LoadModel(const Costs& costs) : machines_(costs.instance().machines) {
    find_kinds(costs.instance());
    find_levels(costs);
}

/// A job is told from the others by its weight, and by its due date or its own curve.
void LoadModel::find_kinds(const Instance& instance) {
    std::map<std::pair<Rational, Rational>, int> known;
    for (int job = 0; job < instance.job_count(); ++job) {
        const Job& data = instance.jobs[job];
        const Rational mark = uses_due_dates(instance.objective.type) ? data.due.value()
                              : instance.objective.curves.size() > 1  ? job
                                                                      : 0;
        const auto [entry, is_new] = known.try_emplace({data.weight, mark}, static_cast<int>(kinds_.size()));
        if (is_new) {
            kinds_.push_back({.job = job});
        }
        kind_of_.push_back(entry->second);
        ++kinds_[entry->second].count;
    }
}

/// Costs never fall, and a quadratic that is constant between two times is so throughout its piece. So the ends of each
/// piece are enough to ask.
void LoadModel::find_levels(const Costs& costs) {
    const int horizon = costs.instance().horizon();
    std::vector<int> rises_until(horizon + 1); // By time t: some cost rises after each of t … rises_until[t] − 1.
    for (const Kind& kind : kinds_) {
        if (costs.instance().jobs[kind.job].weight.is_zero()) {
            continue;
        }
        const Curve curve = costs.curve(kind.job);
        for (int first = machines_; first < horizon;) {
            const std::size_t piece = curve.piece_at(first);
            const Rational end = piece < curve.breakpoints().size() ? curve.breakpoints()[piece].floor() : horizon;
            const auto last = static_cast<int>(std::min(end, Rational(horizon)).to_int64().value());
            const Rational last_cost = costs.rational_value(kind.job, last);
            if (costs.rational_value(kind.job, first) < last_cost) {
                rises_until[first] = std::max(rises_until[first], last);
            }
            if (last < horizon && last_cost < costs.rational_value(kind.job, last + 1)) {
                rises_until[last] = std::max(rises_until[last], last + 1);
            }
            first = last + 1;
        }
        if (costs.differ_by_weight_only()) {
            break;
        }
    }
    for (int time = machines_, until = 0; time <= horizon; ++time) {
        until = std::max(until, rises_until[time]);
        if (time < until || time == horizon) {
            times_.push_back(time);
        }
    }
}

} // namespace unitshop::detail
