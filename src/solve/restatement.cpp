#include "solve/restatement.hpp"

#include "check/restated.hpp"
#include "construct/steps.hpp"
#include "problem/supported.hpp"
#include "proof/adapter.hpp"

#include <unitshop/polyhedra.hpp>

namespace unitshop::detail {
namespace {

/// `schedule`, whose times are whole and on the clock of `stretches`, in real time. A piece pauses for each break.
Schedule in_real_time(const Schedule& schedule, std::span<const OpenStretch> stretches) {
    Schedule result;
    result.reserve(schedule.size());
    const Poll poll;
    for (const Piece& piece : schedule) {
        poll();
        const std::int64_t end = piece.end.to_int64().value();
        for (std::int64_t start = piece.start.to_int64().value(); start < end;) {
            const OpenStretch& stretch = *std::ranges::upper_bound(stretches, start, {}, &OpenStretch::until);
            const std::int64_t stop = std::min(end, stretch.until);
            result.add({piece.job, piece.machine, start + stretch.behind, stop + stretch.behind});
            start = stop;
        }
    }
    return result;
}

} // namespace

Restatement::Restatement(const Costs& given)
    : instance(restated_instance(given)), costs(instance), problem(classify(costs)) {}

bool is_worth_restating(const Costs& costs, Features features) {
    if (features.first_outside(supported::restating)) {
        return false;
    }
    if (features.has(Feature::free_preemption)) {
        return steps_at_whole_times(costs);
    }
    if (!features.has(Feature::early_availability)) {
        return false;
    }
    const OpenStretch last = open_stretches(costs.instance()).back();
    const int real_horizon = static_cast<int>(last.until + last.behind);
    return !limits_a_job_before(costs.instance(), real_horizon) && !is_too_large_to_restate(costs);
}

Answer carried_over(Answer restated, const Instance& given) {
    set_restated(restated.certificate, true);
    if (restated.tree) {
        restated.tree = [tree = std::move(restated.tree)](int leaves, const Poll& poll) {
            proof::Any pruned = tree(leaves, poll);
            set_restated(pruned, true);
            return pruned;
        };
    }
    if (closes_periods(given)) {
        const std::vector<Rational> times = reduce_to_undominated(restated.completion, given.machines);
        restated.schedule = in_real_time(schedule_of(times, given.machines, given.shop), open_stretches(given));
        restated.completion = completion_times(*restated.schedule, given.job_count());
    }
    return restated;
}

} // namespace unitshop::detail
