#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <random>
#include <span>
#include <vector>

/// @file
/// The source of random decisions for tests and fuzzers.

namespace unitshop::testkit {

/// Decisions decoded from bytes, so that a fuzzer and a seeded test can draw inputs with the same code. Smaller bytes
/// give simpler decisions. After the last byte, all are zero.
class Choices {
public:
    /// A fuzzer's input.
    explicit Choices(std::span<const std::uint8_t> bytes) : bytes_(bytes.begin(), bytes.end()) {}
    /// Decisions that are asked of `source`, which gives an integer from its first argument to its second.
    [[nodiscard]] static Choices asking(std::function<int(int, int)> source);
    /// A few thousand pseudo-random bytes, the same on every platform.
    [[nodiscard]] static Choices from_seed(std::uint64_t seed);

    /// An integer in low … high.
    int between(int low, int high);
    /// True about once in `odds` times, and false after the last byte.
    bool one_in(int odds) { return between(1, odds) == odds; }
    /// One of them.
    template <class T> T pick(std::initializer_list<T> options) {
        return options.begin()[between(0, static_cast<int>(options.size()) - 1)];
    }
    /// A generator for inputs too large to decode choice by choice.
    std::mt19937_64 engine() { return std::mt19937_64(static_cast<std::uint64_t>(between(0, (1 << 24) - 1))); }

    /// All the bytes, used or not.
    [[nodiscard]] const std::vector<std::uint8_t>& bytes() const noexcept { return bytes_; }

private:
    std::vector<std::uint8_t> bytes_;
    std::size_t next_ = 0;
    std::function<int(int, int)> source_;
};

} // namespace unitshop::testkit
