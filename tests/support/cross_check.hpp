#pragma once

// One case of the test that ties everything together: solve, check, and compare with the enumerator. A property, a fuzz
// target and the campaign all run it.

#include <unitshop/testkit/draw.hpp>

#include <optional>
#include <string>
#include <vector>

namespace unitshop::test {

struct CrossCheck {
    /// What the case exercised, such as "method: assignment" or "verdict: false-claim".
    std::vector<std::string> covered{};
    /// The first thing that did not hold.
    std::optional<std::string> fault{};
};

/// Solves `instance` by every method that applies. Each must prove its answer, and none may contradict another.
[[nodiscard]] CrossCheck compare_methods(const Instance& instance);

/// The enumerator takes part if the instance is small enough for it. `choices` decide the wrong answer that the checker
/// is shown beside the right one, and whether the methods are compared too.
[[nodiscard]] CrossCheck cross_check(const Instance& instance, testkit::Choices& choices);

} // namespace unitshop::test
