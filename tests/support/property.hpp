#pragma once

#include <unitshop/error.hpp>
#include <unitshop/testkit/enumerator.hpp>
#include <unitshop/testkit/generators.hpp>

#include <gtest/gtest.h>

#include <functional>
#include <string>

namespace unitshop::test {

using namespace testkit;

// Each runs `property`, which uses GoogleTest's assertions, on `runs` seeded values of a RapidCheck generator. It
// shrinks the first failure and prints the value. The environment variables UNITSHOP_SEED and UNITSHOP_RUNS (a factor)
// give a longer or different campaign, and UNITSHOP_NO_SHRINKING reports a failure as found.

void for_all(int runs, const rc::Gen<Instance>& instances, const std::function<void(const Instance&)>& property);
void for_all(int runs, const rc::Gen<Example>& examples, const std::function<void(const Example&)>& property);
/// For a property that draws more than the instance.
void for_all(int runs, const rc::Gen<Instance>& instances,
             const std::function<void(const Instance&, Choices&)>& property);
/// For a property of numbers or vectors, which it draws itself.
void for_all(int runs, const std::function<void(Choices&)>& property);

/// The value of UNITSHOP_RUNS, for a ceiling on how often something is drawn.
[[nodiscard]] int runs_factor();

/// Instances that a test draws itself. One shrinks only to those of the same objective, preemption and method.
[[nodiscard]] rc::Gen<Instance> drawn_by(std::function<Instance(Choices&)> draw);

/// Succeeds if `action` throws InvalidInput with a message that contains `cause`.
[[nodiscard]] testing::AssertionResult refuses(const std::function<void()>& action, const std::string& cause);

} // namespace unitshop::test
