#pragma once

// What the generators and the harness share.

#include "generate/shrink.hpp"

#include <unitshop/solve.hpp>

#include <rapidcheck/Seq.h>
#include <rapidcheck/Shrinkable.h>

namespace unitshop::testkit {

/// The valid instances one step simpler than `instance` that `keeps` allows, the boldest step first.
[[nodiscard]] rc::Seq<Instance> simpler_instances(const Instance& instance,
                                                  const std::function<bool(const Instance&)>& keeps);
/// `instance`, with all that such steps lead to.
[[nodiscard]] rc::Shrinkable<Instance> shrinkable(Instance instance, std::function<bool(const Instance&)> keeps);

/// How the kit solves. A search ends at a size of its tree, and not at a time, so that a seed always gives one result.
[[nodiscard]] inline SolveOptions reference_options() {
    return {.max_tree_bytes = std::size_t{1} << 22};
}

} // namespace unitshop::testkit
