#include "problem/features.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace unitshop::detail {
namespace {

bool close_before(std::span<const TimeInterval> intervals, int end) {
    return std::ranges::any_of(intervals,
                               [&](const TimeInterval& closed) { return closed.to > 0 && closed.from < end; });
}

/// Whether some job may not be worked on at some time between 0 and `end`.
bool restricts_work_before(const Instance& instance, int end) {
    return close_before(instance.breaks, end) || limits_a_job_before(instance, end);
}

} // namespace

bool limits_a_job_before(const Instance& instance, int end) {
    return std::ranges::any_of(instance.jobs, [&](const Job& job) {
        return job.release > 0 || job.deadline.value_or(end) < end || close_before(job.unavailable, end);
    });
}

std::optional<Feature> Features::first_outside(Features taken) const {
    const std::uint32_t outside = bits_ & ~taken.bits_;
    return outside == 0 ? std::nullopt : std::optional(static_cast<Feature>(std::countr_zero(outside)));
}

bool closes_periods(const Instance& instance) {
    return restricts_work_before(instance, std::numeric_limits<int>::max());
}

Features features_of(const Costs& costs) {
    using enum Feature;
    const Instance& instance = costs.instance();
    Features features{is_maximum(instance.objective.type) ? maximum : sum,
                      instance.has_integer_times() ? integer_times : free_preemption,
                      instance.has_block_times() ? block_times : staggered_times};
    features.set(unbroken_jobs, instance.shop == Shop::parallel && instance.preemption == Preemption::none);
    if (closes_periods(instance)) {
        features.set(availability, true);
        features.set(early_availability, restricts_work_before(instance, instance.horizon()));
    }
    features.set(limited_waiting, instance.max_wait.has_value());
    features.set(nonquadratic_costs, !costs.is_piecewise_quadratic());
    features.set(irrational_costs, !costs.is_rational());
    return features;
}

} // namespace unitshop::detail
