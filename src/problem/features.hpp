#pragma once

// What an instance asks of whatever solves, bounds or exports it. Features follow from what the instance means, and not
// from how it is written, so equal problems get equal treatment. supported.hpp says which features each part takes.

#include <unitshop/costs.hpp>

#include <cstdint>
#include <initializer_list>
#include <optional>

namespace unitshop::detail {

/// A refusal names the first that a part does not take, so the more basic come first.
enum class Feature {
    // Every instance has one of each of these three pairs, since some parts need the one and some the other.
    sum,
    maximum,
    integer_times,
    free_preemption,
    block_times,
    staggered_times, ///< No block times: when the jobs complete is a choice, and not only their order.

    unbroken_jobs,      ///< Parallel machines without preemption.
    availability,       ///< A release, deadline, absence or break rules out some work.
    early_availability, ///< It does so before the horizon, by which the jobs could otherwise all be complete.
    limited_waiting,    ///< Instance::max_wait is set.
    nonquadratic_costs, ///< Exponentials, or a polynomial of degree 3 or more.
    irrational_costs,   ///< Exponentials.

    // These take longer to decide, and only the choice of a method needs them: see solve/classify.hpp. A certificate
    // that relies on the shape of the costs has a rule that tests it.
    unordered_costs, ///< No order of the jobs is agreeable.
    nonconvex_costs,
    nonconcave_costs,
    graded_costs,  ///< They are not those of late jobs: nothing until some time, and one fixed amount after it.
    many_machines, ///< More than the recursion's limit.
};

class Features {
public:
    constexpr Features(std::initializer_list<Feature> features = {}) {
        for (const Feature feature : features) {
            bits_ |= bit(feature);
        }
    }

    [[nodiscard]] constexpr bool has(Feature feature) const { return (bits_ & bit(feature)) != 0; }
    constexpr void set(Feature feature, bool is_present) {
        bits_ = is_present ? bits_ | bit(feature) : bits_ & ~bit(feature);
    }
    [[nodiscard]] constexpr Features operator|(Features others) const {
        others.bits_ |= bits_;
        return others;
    }
    /// The first of these features that is not among `taken`.
    [[nodiscard]] std::optional<Feature> first_outside(Features taken) const;

    friend bool operator==(Features, Features) = default;

private:
    static constexpr std::uint32_t bit(Feature feature) { return 1U << static_cast<unsigned>(feature); }

    std::uint32_t bits_{};
};

/// The features up to `irrational_costs`, in linear time.
[[nodiscard]] Features features_of(const Costs& costs);

/// Whether the instance has Feature::availability. A release at 0, or a break that is over by then, rules out nothing.
[[nodiscard]] bool closes_periods(const Instance& instance);

/// Whether a release, a deadline or an absence rules out work between 0 and `end`. Breaks do not count.
[[nodiscard]] bool limits_a_job_before(const Instance& instance, int end);

/// Whether availability or a limit on waiting rules schedules out. Only a schedule then shows that times can be met.
[[nodiscard]] inline bool restricts_work(const Instance& instance) {
    return instance.max_wait || closes_periods(instance);
}

/// The longest that a job may wait, if there is a limit. An unbroken job on parallel machines does not wait at all.
[[nodiscard]] inline std::optional<int> longest_wait(const Instance& instance) {
    return instance.shop == Shop::parallel && instance.preemption == Preemption::none ? 0 : instance.max_wait;
}

/// Whether work is restricted or the objective is a maximum. The jobs then need periods of their own, and not only
/// places in an order of completion.
[[nodiscard]] inline bool needs_periods(const Instance& instance) {
    return restricts_work(instance) || is_maximum(instance.objective.type);
}

} // namespace unitshop::detail
