#pragma once

#include "oracle/choices.hpp"

#include <unitshop/error.hpp>

#include <gtest/gtest.h>

#include <functional>
#include <string>

namespace unitshop::test {

/// Has RapidCheck run `property`, which uses GoogleTest's assertions, on `runs` seeded inputs, and shrink a failure.
/// The environment variables UNITSHOP_SEED and UNITSHOP_RUNS (a factor) give a longer or different campaign,
/// and UNITSHOP_NO_SHRINKING reports a failure as found.
void for_all(int runs, const std::function<void(Choices&)>& property);

/// Succeeds if `action` throws InvalidInput with a message that contains `cause`.
[[nodiscard]] testing::AssertionResult refuses(const std::function<void()>& action, const std::string& cause);

} // namespace unitshop::test
