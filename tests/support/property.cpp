#include "support/property.hpp"

#include <unitshop/solve.hpp>

#include <gtest/gtest-spi.h>
#include <rapidcheck.h>
#include <rapidcheck/shrinkable/Operations.h>

#include <cstdlib>

namespace unitshop::test {
namespace {

int from_environment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? std::stoi(value) : 1;
}

/// The message of the first assertion that fails or of the exception that escapes, if any.
std::string failure_of(const std::function<void()>& trial) {
    testing::TestPartResultArray results;
    try {
        const testing::ScopedFakeTestPartResultReporter capture(&results);
        trial();
    } catch (const std::exception& error) {
        return std::string("It threw: ") + error.what();
    }
    std::ostringstream message;
    for (int i = 0; i < results.size() && message.tellp() == 0; ++i) {
        if (results.GetTestPartResult(i).failed()) {
            message << results.GetTestPartResult(i);
        }
    }
    return message.str();
}

template <class T, class Property> void run_property(int runs, const rc::Gen<T>& generator, const Property& property) {
    std::string message;
    const auto fails = [&](const T& value) {
        const std::string failure = failure_of([&] { property(value); });
        message = failure.empty() ? message : failure + "\nfor " + rc::toString(value);
        return !failure.empty();
    };
    rc::Random random(from_environment("UNITSHOP_SEED"));
    for (int run = 1; run <= runs * runs_factor(); ++run) {
        const rc::Shrinkable<T> value = generator(random.split());
        if (fails(value.value())) {
            if (std::getenv("UNITSHOP_NO_SHRINKING") == nullptr) {
                rc::shrinkable::findLocalMin(value, fails);
            }
            FAIL() << "Run " << run << ": " << message;
        }
    }
}

} // namespace

void for_all(int runs, const rc::Gen<Instance>& instances, const std::function<void(const Instance&)>& property) {
    run_property(runs, instances, property);
}

void for_all(int runs, const rc::Gen<Example>& examples, const std::function<void(const Example&)>& property) {
    run_property(runs, examples, property);
}

void for_all(int runs, const rc::Gen<Instance>& instances,
             const std::function<void(const Instance&, Choices&)>& property) {
    run_property(runs, rc::gen::pair(instances, any_choices()),
                 [&](std::pair<Instance, Choices> drawn) { property(drawn.first, drawn.second); });
}

void for_all(int runs, const std::function<void(Choices&)>& property) {
    run_property(runs, any_choices(), [&](Choices choices) { property(choices); });
}

int runs_factor() {
    return from_environment("UNITSHOP_RUNS");
}

rc::Gen<Instance> drawn_by(std::function<Instance(Choices&)> draw) {
    return drawn_instances(std::move(draw), [](const Instance& original, const Instance& simpler) {
        return simpler.objective.type == original.objective.type && simpler.preemption == original.preemption &&
               method_for(simpler) == method_for(original);
    });
}

testing::AssertionResult refuses(const std::function<void()>& action, const std::string& cause) {
    try {
        action();
    } catch (const InvalidInput& error) {
        const std::string message = error.what();
        return testing::AssertionResult(message.find(cause) != std::string::npos) << "the message is: " << message;
    }
    return testing::AssertionFailure() << "it was accepted";
}

} // namespace unitshop::test
