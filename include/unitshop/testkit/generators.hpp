#pragma once

#include <unitshop/testkit/draw.hpp>

#include <rapidcheck/Gen.h>

#include <functional>
#include <iosfwd>

/// @file
/// RapidCheck generators. A failure shrinks to fewer jobs, fewer machines and simpler numbers, without leaving the
/// options, and prints as JSON that the command reads.

namespace unitshop::testkit {

/// Instances with integer times, small enough for solve_by_enumeration.
[[nodiscard]] rc::Gen<Instance> small_instances();
/// RapidCheck's size limits the jobs: it takes a size of 50 to reach options.max_jobs.
/// Throws InvalidInput if no instance fits the options, as do the other generators that take them.
[[nodiscard]] rc::Gen<Instance> instances(const InstanceOptions& options = {});
/// Instances that you draw yourself. One shrinks only to those that `keeps(original, simpler)` allows.
[[nodiscard]] rc::Gen<Instance> drawn_instances(std::function<Instance(Choices&)> draw,
                                                std::function<bool(const Instance&, const Instance&)> keeps);

/// An instance with an answer, right or wrong.
struct Example {
    Instance instance{}; ///< A valid one.
    Solution solution{}; ///< The answer to judge.
};

/// The solution has completion times only. They lie near the boundary of feasibility, some on each side.
[[nodiscard]] rc::Gen<Example> points(const InstanceOptions& options = {});
/// The solution has a feasible schedule only, good or bad. An instance that would have none loses its deadlines.
[[nodiscard]] rc::Gen<Example> schedules(const InstanceOptions& options = {});
/// What `solve` returns, after one to three small changes. Most break a rule or a claim, and some are harmless.
[[nodiscard]] rc::Gen<Example> spoiled_solutions(const InstanceOptions& options = {});

/// Any further decisions that a property needs. They shrink towards the first of each choice.
[[nodiscard]] rc::Gen<Choices> any_choices();

/// RapidCheck prints values through these.
void showValue(const Example& example, std::ostream& out);
void showValue(const Choices& choices, std::ostream& out);

} // namespace unitshop::testkit

namespace unitshop {
/// RapidCheck prints an instance through this.
void showValue(const Instance& instance, std::ostream& out);
} // namespace unitshop
