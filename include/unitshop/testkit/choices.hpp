#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <random>
#include <span>

namespace unitshop::test {

/// Decisions decoded from bytes, which come from RapidCheck or from a fuzzer. Smaller and fewer bytes give simpler
/// decisions, so shrinking the bytes shrinks whatever was built from them. After the last byte, all are zero.
class Choices {
public:
    explicit Choices(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

    /// An integer in low … high.
    int between(int low, int high) {
        const auto count = static_cast<std::uint64_t>(std::int64_t{high} - low + 1);
        std::uint64_t value = 0;
        for (std::uint64_t reach = 1; reach < count; reach *= 256) {
            value = (value * 256) + (next_ < bytes_.size() ? bytes_[next_++] : 0);
        }
        return static_cast<int>(low + static_cast<std::int64_t>(value % count));
    }
    bool one_in(int odds) { return between(1, odds) == odds; }
    template <class T> T pick(std::initializer_list<T> options) {
        return options.begin()[between(0, static_cast<int>(options.size()) - 1)];
    }
    /// A generator for inputs too large to decode choice by choice.
    std::mt19937_64 engine() { return std::mt19937_64(static_cast<std::uint64_t>(between(0, (1 << 24) - 1))); }

private:
    std::span<const std::uint8_t> bytes_;
    std::size_t next_ = 0;
};

} // namespace unitshop::test
