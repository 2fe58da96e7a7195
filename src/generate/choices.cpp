#include <unitshop/testkit/choices.hpp>

#include <array>

namespace unitshop::testkit {

Choices Choices::from_seed(std::uint64_t seed) {
    std::array<std::uint8_t, 2048> bytes{};
    std::mt19937_64 engine(seed);
    std::uint64_t word = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        word = i % sizeof(word) == 0 ? engine() : word >> 8U;
        bytes[i] = static_cast<std::uint8_t>(word);
    }
    return Choices(bytes);
}

Choices Choices::asking(std::function<int(int, int)> source) {
    Choices choices(std::span<const std::uint8_t>{});
    choices.source_ = std::move(source);
    return choices;
}

int Choices::between(int low, int high) {
    if (source_) {
        return source_(low, high);
    }
    const auto count = static_cast<std::uint64_t>(std::int64_t{high} - low + 1);
    std::uint64_t value = 0;
    for (std::uint64_t reach = 1; reach < count; reach *= 256) {
        value = (value * 256) + (next_ < bytes_.size() ? bytes_[next_++] : 0);
    }
    return static_cast<int>(low + static_cast<std::int64_t>(value % count));
}

} // namespace unitshop::testkit
