#include "message/text.hpp"
#include "testkit/shrinking.hpp"

#include <unitshop/testkit/generators.hpp>
#include <unitshop/testkit/harness.hpp>

#include <rapidcheck.h>
#include <rapidcheck/shrinkable/Operations.h>

#include <cstdlib>
#include <iostream>

namespace unitshop::testkit {
namespace {

/// What a report holds against an answer, if anything. An answer that is merely unproved is not blamed.
std::optional<std::string> complaint(const Report& report, bool must_be_optimal) {
    if (!report.violations.empty()) {
        return fmt::format("{}: {}", to_string(report.verdict), report.violations.front().message);
    }
    if (must_be_optimal && report.verdict == Verdict::suboptimal) {
        return fmt::format("suboptimal: the answer costs {}, and a checked schedule costs {}", *report.objective,
                           *report.better->objective);
    }
    return std::nullopt;
}

/// The failure on the simplest instance that still fails, or nothing if the first does not.
std::optional<Failure> shrunk_failure(const rc::Shrinkable<Instance>& instance, const Scheduler& scheduler,
                                      bool must_be_optimal) {
    std::optional<Failure> last;
    const auto fails = [&](const Instance& candidate) {
        std::optional<Failure> failure = failure_on(candidate, scheduler, must_be_optimal);
        if (failure) {
            last = failure;
        }
        return failure.has_value();
    };
    if (fails(instance.value())) {
        rc::shrinkable::findLocalMin(instance, fails);
    }
    return last;
}

} // namespace

std::optional<Failure> failure_on(const Instance& instance, const Scheduler& scheduler, bool must_be_optimal) {
    validate(instance);
    Solution answer;
    try {
        answer = scheduler(instance);
    } catch (const std::exception& error) {
        return Failure{.instance = instance, .message = "the scheduler threw: " + text::printable(error.what())};
    }
    if (!answer.schedule && !answer.completion && answer.status != Status::infeasible) {
        return Failure{.instance = instance, .message = "the answer has neither a schedule nor completion times"};
    }
    try {
        Report report = judge(instance, answer, reference_options());
        if (std::optional<std::string> message = complaint(report, must_be_optimal)) {
            return Failure{instance, std::move(answer), std::move(report.better), std::move(*message)};
        }
    } catch (const InvalidInput& error) {
        return Failure{instance, std::move(answer), {}, fmt::format("the answer cannot be judged: {}", error.what())};
    }
    return std::nullopt;
}

TestResult test_scheduler(const Scheduler& scheduler, const TestOptions& options) {
    if (options.runs < 1) {
        detail::refuse("runs: must be at least 1, not {}", options.runs);
    }
    const rc::Gen<Instance> generator = instances(options.instances);
    rc::Random random(options.seed);
    TestResult result;
    while (result.runs < options.runs && !result.failure) {
        ++result.runs;
        result.failure = shrunk_failure(generator(random.split()), scheduler, options.must_be_optimal);
    }
    return result;
}

std::optional<Failure> failure_from_bytes(std::span<const std::uint8_t> bytes, const Scheduler& scheduler,
                                          const TestOptions& options) {
    Choices choices(bytes);
    const auto keeps = [&](const Instance& simpler) { return fits(simpler, options.instances); };
    return shrunk_failure(shrinkable(any_instance(choices, options.instances), keeps), scheduler,
                          options.must_be_optimal);
}

std::ostream& operator<<(std::ostream& out, const Failure& failure) {
    out << failure.message << '\n' << show(failure.instance);
    return failure.answer ? out << show(failure.instance, *failure.answer) : out;
}

std::ostream& operator<<(std::ostream& out, const TestResult& result) {
    if (result.failure) {
        return out << "Run " << result.runs << " failed. After shrinking:\n" << *result.failure;
    }
    return out << "All " << result.runs << " runs passed.\n";
}

int abort_on(const std::optional<Failure>& failure) {
    if (failure) {
        std::cerr << *failure << std::flush;
        std::abort();
    }
    return 0;
}

} // namespace unitshop::testkit
