#include "support/property.hpp"

#include <gtest/gtest-spi.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <algorithm>
#include <cstdlib>

namespace unitshop::test {
namespace {

using Bytes = std::vector<std::uint8_t>;

int from_environment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? std::stoi(value) : 1;
}

/// The first half of the bytes, and then the bytes with one of the first few hundred zeroed or halved.
rc::Seq<Bytes> simpler(const Bytes& bytes) {
    std::vector<Bytes> candidates;
    if (!bytes.empty()) {
        candidates.emplace_back(bytes.begin(), bytes.begin() + (std::ssize(bytes) / 2));
    }
    for (std::size_t i = 0; i < std::min<std::size_t>(bytes.size(), 256); ++i) {
        for (const int divisor : {256, 2}) {
            if (bytes[i] != 0) {
                candidates.push_back(bytes);
                candidates.back()[i] = static_cast<std::uint8_t>(bytes[i] / divisor);
            }
        }
    }
    return rc::seq::fromContainer(std::move(candidates));
}

rc::Shrinkable<Bytes> any_bytes(rc::Random random, int /*size*/) {
    Bytes bytes(2048);
    std::mt19937_64 engine(random.next());
    for (std::uint8_t& byte : bytes) {
        byte = static_cast<std::uint8_t>(engine());
    }
    return rc::shrinkable::shrinkRecur(std::move(bytes), &simpler);
}

/// The message of the first assertion that fails, if any.
std::string failure_of(const std::function<void(Choices&)>& property, const Bytes& bytes) {
    testing::TestPartResultArray results;
    {
        const testing::ScopedFakeTestPartResultReporter capture(&results);
        Choices choices(bytes);
        property(choices);
    }
    std::ostringstream message;
    for (int i = 0; i < results.size() && message.tellp() == 0; ++i) {
        if (results.GetTestPartResult(i).failed()) {
            message << results.GetTestPartResult(i);
        }
    }
    return message.str();
}

} // namespace

void for_all(int runs, const std::function<void(Choices&)>& property) {
    rc::detail::TestParams parameters;
    parameters.seed = from_environment("UNITSHOP_SEED");
    parameters.maxSuccess = runs * from_environment("UNITSHOP_RUNS");
    parameters.disableShrinking = std::getenv("UNITSHOP_NO_SHRINKING") != nullptr;
    const auto trial = [&] {
        if (const std::string failure = failure_of(property, *rc::Gen<Bytes>(any_bytes)); !failure.empty()) {
            RC_FAIL(failure);
        }
    };
    rc::detail::TestListenerAdapter silent;
    const std::unordered_map<std::string, rc::detail::Reproduce> no_replays;
    const auto result = rc::detail::checkTestable(trial, rc::detail::TestMetadata(), parameters, silent, no_replays);
    if (!result.is<rc::detail::SuccessResult>()) {
        std::ostringstream message;
        rc::detail::printResultMessage(result, message);
        ADD_FAILURE() << message.str();
    }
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
