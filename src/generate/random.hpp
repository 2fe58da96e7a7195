#pragma once

#include <cstdint>
#include <initializer_list>
#include <random>
#include <vector>

namespace unitshop::detail::inline external {

/// Draws that are the same on every platform. The standard fixes the output of its engines and of std::seed_seq, but
/// not that of its distributions, nor the order in which arguments are evaluated: make one draw to a statement.
class Random {
public:
    Random(std::uint64_t seed, std::uint64_t stream) : engine_(seeded(seed, stream)) {}

    std::uint64_t next() { return engine_(); }
    /// An integer in low … high. Its bias is below 2⁻³².
    int between(int low, int high) {
        return low + static_cast<int>(next() % static_cast<std::uint64_t>(high - low + 1));
    }
    template <class T> T pick(std::initializer_list<T> options) { return options.begin()[next() % options.size()]; }
    bool one_in(int odds) { return between(1, odds) == odds; }
    /// std::shuffle differs between standard libraries.
    template <class Item> void shuffle(std::vector<Item>& items) {
        for (int last = static_cast<int>(items.size()) - 1; last > 0; --last) {
            std::swap(items[last], items[between(0, last)]);
        }
    }

private:
    static std::mt19937_64 seeded(std::uint64_t seed, std::uint64_t stream) {
        std::seed_seq words{seed & 0xffffffff, seed >> 32, stream & 0xffffffff, stream >> 32};
        return std::mt19937_64(words);
    }

    std::mt19937_64 engine_;
};

} // namespace unitshop::detail::inline external
