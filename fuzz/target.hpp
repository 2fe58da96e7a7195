#pragma once

// What every fuzz target defines and uses.

#include <unitshop/error.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <span>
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

/// Whether the input may hold a number such as 1e999999. Solutions may, but arithmetic on it would stall the fuzzer.
inline bool has_long_exponent(std::span<const std::uint8_t> input) {
    int digits = -1; // Since the last e, or −1 if something else came between.
    for (const std::uint8_t c : input) {
        if (c == 'e' || c == 'E') {
            digits = 0;
        } else if (c >= '0' && c <= '9') {
            digits += digits >= 0 ? 1 : 0;
        } else if (c != '+' && c != '-' && c != 0) {
            digits = -1;
        }
        if (digits > 3) {
            return true;
        }
    }
    return false;
}

} // namespace unitshop::test
