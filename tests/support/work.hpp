#pragma once

#include <unitshop/watch.hpp>

#include <cstdint>

namespace unitshop::test {

/// About how many steps the library counts during `run`. Unlike time, that is the same on every machine.
std::int64_t steps_of(const auto& run) {
    std::int64_t steps = 0;
    const Watch watch([&] { steps += 1000; });
    run();
    return steps;
}

} // namespace unitshop::test
