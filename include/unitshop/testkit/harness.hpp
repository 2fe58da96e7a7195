#pragma once

#include <unitshop/solution.hpp>
#include <unitshop/testkit/draw.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <span>
#include <string>

/// @file
/// Testing a scheduler against the reference, by seeded runs or under libFuzzer.

namespace unitshop::testkit {

/// The code under test. It gives a schedule, completion times or the status `infeasible`; whatever else it sets is
/// checked as a claim.
using Scheduler = std::function<Solution(const Instance&)>;

/// What to test a scheduler on, and how strictly.
struct TestOptions {
    InstanceOptions instances{.integer_times = true}; ///< What it is given.
    /// Switch it off for a heuristic, whose answers need only be feasible and claim nothing false.
    bool must_be_optimal = true;
    int runs = 1000;        ///< How many instances to try.
    std::uint64_t seed = 0; ///< The same seed draws the same instances.
};

/// An instance on which a scheduler went wrong.
struct Failure {
    Instance instance{};              ///< What it was given.
    std::optional<Solution> answer{}; ///< Unless the scheduler threw an exception.
    std::optional<Solution> better{}; ///< A checked solution that costs less, if one is known.
    std::string message{};            ///< What is wrong, in a sentence.
};

/// What test_scheduler found.
struct TestResult {
    int runs = 0;                     ///< The runs made. The first failure ends them.
    std::optional<Failure> failure{}; ///< Shrunk, as far as the scheduler still fails.

    /// Whether every run passed.
    explicit operator bool() const noexcept { return !failure; }
};

/// Runs `scheduler` on generated instances, judges each answer as `judge` does, and shrinks the first failure. The same
/// options give the same instances. Throws InvalidInput unless runs ≥ 1 and some instance fits the options.
[[nodiscard]] TestResult test_scheduler(const Scheduler& scheduler, const TestOptions& options = {});

/// One run, on an instance of your own.
[[nodiscard]] std::optional<Failure> failure_on(const Instance& instance, const Scheduler& scheduler,
                                                bool must_be_optimal = true);

/// One run on the instance that a fuzzer's bytes decode to. A failure is shrunk.
[[nodiscard]] std::optional<Failure> failure_from_bytes(std::span<const std::uint8_t> bytes, const Scheduler& scheduler,
                                                        const TestOptions& options = {});

/// The message, then the instance and the answer as JSON that `unitshop check` reads.
std::ostream& operator<<(std::ostream& out, const Failure& failure);
std::ostream& operator<<(std::ostream& out, const TestResult& result);

/// Prints a failure, if there is one, and aborts, which is how libFuzzer learns of it. Otherwise returns 0.
int abort_on(const std::optional<Failure>& failure);

} // namespace unitshop::testkit

/// Defines a libFuzzer target, at file scope: UNITSHOP_FUZZ_SCHEDULER(my_scheduler), or with TestOptions after a comma.
#define UNITSHOP_FUZZ_SCHEDULER(...)                                                                                   \
    extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {                                \
        return ::unitshop::testkit::abort_on(::unitshop::testkit::failure_from_bytes({data, size}, __VA_ARGS__));      \
    }
