#pragma once

// What every fuzz target defines and uses.

#include <unitshop/error.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace unitshop::test {

/// Ends the run if a property does not hold.
inline void expect(bool holds, const char* property, const std::string& context = "") {
    if (!holds) {
        std::fprintf(stderr, "This does not hold: %s\n%s\n", property, context.c_str());
        std::abort();
    }
}

/// The result of `action`, or nothing if it refuses its input. Any other exception is a finding.
template <class Action> auto unless_refused(Action action) -> std::optional<decltype(action())> {
    try {
        return action();
    } catch (const InvalidInput& error) {
        expect(error.what()[0] != '\0', "a refusal gives a reason");
        return std::nullopt;
    }
}

} // namespace unitshop::test
