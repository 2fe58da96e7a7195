#pragma once

// The one table of the features that each kind of proof, each method and each exported model takes. An instance with
// any other feature is refused. So a new feature is refused everywhere, until the parts that handle it say so here.

#include "problem/features.hpp"

#include <string_view>

namespace unitshop::detail {

struct Part {
    std::string_view name; ///< For a refusal.
    Features takes;
};

namespace supported {

using enum Feature;

constexpr Features any_times{integer_times, free_preemption};
constexpr Features any_shop{block_times, staggered_times, unbroken_jobs};
constexpr Features any_day{availability, early_availability};
constexpr Features any_costs{nonquadratic_costs, irrational_costs};
constexpr Features rational_costs{nonquadratic_costs};

// Kinds of proof. These rows are rules of the checker. All but the period tree bound the sum as if every job were
// always available, and could wait. They take both limits only because those rule schedules out and change no cost.

constexpr Features relaxed_sum = Features{sum, limited_waiting} | any_day;

// clang-format off
constexpr Part block_proof     {"block",       relaxed_sum | any_times | any_shop | any_costs};
constexpr Part assignment_proof{"assignment",  relaxed_sum | any_times | Features{block_times, unbroken_jobs} | rational_costs};
constexpr Part windows_proof   {"windows",     relaxed_sum | any_times | any_shop | any_costs};
constexpr Part load_tree       {"load-tree",   relaxed_sum | Features{integer_times} | any_shop | rational_costs};
constexpr Part recursion_proof {"recursion",   relaxed_sum | Features{integer_times} | any_shop | rational_costs};
constexpr Part order_tree      {"order-tree",  relaxed_sum | any_times | any_shop};
constexpr Part period_tree     {"period-tree", Features{sum, maximum, integer_times, limited_waiting} | any_day | any_shop | rational_costs};
// clang-format on

/// What a proof that says so takes. Its kind must then take the features of the restated instance.
constexpr Part restated_proof{"restated", relaxed_sum | any_times | any_shop};

// Methods, which solve/methods.cpp puts in order of preference. All but the two period methods complete every job by
// the horizon and look at nothing else, so they take availability unless it is early.

constexpr Features plain_sum{sum, availability, many_machines};
constexpr Features staggered_sum = plain_sum | Features{staggered_times};
constexpr Features agreeable_shapes{nonconvex_costs, nonconcave_costs, graded_costs};
constexpr Features any_shape = agreeable_shapes | Features{unordered_costs};
constexpr Features convex_shapes{nonconcave_costs, graded_costs};
constexpr Features concave_shapes{nonconvex_costs, graded_costs};
constexpr Features one_step_shapes{unordered_costs, nonconvex_costs, nonconcave_costs};
constexpr Features in_blocks = plain_sum | any_times | Features{block_times, unbroken_jobs};
constexpr Features in_periods =
    Features{integer_times, limited_waiting, many_machines} | any_shop | any_day | rational_costs | any_shape;

// clang-format off
constexpr Part sorted_blocks    {"block-vector",      in_blocks | any_costs | agreeable_shapes};
constexpr Part concave_blocks   {"block-vector",      staggered_sum | any_times | any_costs | concave_shapes};
constexpr Part assignment       {"assignment",        in_blocks | any_shape};
constexpr Part minimum_cost_flow{"minimum-cost-flow", staggered_sum | Features{integer_times} | any_costs | convex_shapes};
constexpr Part active_set       {"active-set",        staggered_sum | Features{free_preemption} | any_costs | convex_shapes};
constexpr Part selection        {"selection",         staggered_sum | Features{integer_times} | one_step_shapes};
constexpr Part recursion        {"recursion",         Features{sum, availability, staggered_times, integer_times} | agreeable_shapes};
constexpr Part load_search      {"load-search",       staggered_sum | Features{integer_times} | any_shape};
constexpr Part order_search     {"order-search",      staggered_sum | Features{free_preemption} | any_shape};
constexpr Part period_flow      {"period-flow",       in_periods | Features{maximum}};
constexpr Part period_search    {"period-search",     in_periods | Features{sum}};
// clang-format on

/// What may reach a method as the restated instance, if that loses nothing: see solve/restatement.hpp.
constexpr Features restating = Features{sum, block_times, staggered_times} | any_times | any_day;

// Exported models, among which external/export/formulation.cpp chooses. The formats set further limits of their own.

// clang-format off
/// The time-indexed, constraint and disjunctive models, whose times end at the horizon.
constexpr Part horizon_models  {"schedule",   Features{sum} | any_times | any_shop | any_costs};
/// Their three counterparts that are made of a day's open periods.
constexpr Part period_models   {"schedule",   Features{sum, maximum, integer_times, limited_waiting} | any_shop | any_day | rational_costs};
constexpr Part interval_model  {"schedule",   Features{sum, free_preemption, block_times, staggered_times}};
constexpr Part polyhedron_model{"polyhedron", Features{sum} | any_times | any_shop | any_costs};
/// The two forms of the period model. A VIPR proof about it counts for the instance, so these are rules of the checker.
constexpr Part periods_one_by_one{"periods",           Features{sum, maximum, integer_times, block_times, staggered_times} | any_day | rational_costs};
constexpr Part periods_in_blocks {"periods-in-blocks", Features{sum, maximum, integer_times, block_times, unbroken_jobs} | rational_costs};
// clang-format on

} // namespace supported
} // namespace unitshop::detail
