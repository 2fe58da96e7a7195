#pragma once

// The two ways in which the period methods count time. They agree until the first break, so a test without breaks would
// not notice one being taken for the other. Only the Calendar converts between them.

#include <compare>
#include <cstddef>

namespace unitshop::detail {

/// The unit of time that ends at `number`. Costs, schedules and certificates speak of periods.
struct Period {
    int number = 0;

    [[nodiscard]] int start() const { return number - 1; }
    [[nodiscard]] int end() const { return number; }
};

/// A period outside the breaks. They are numbered from 1 without gaps, so a break costs nothing for each job.
class Slot {
public:
    /// Slot 0 stands for "none". It ends at time 0.
    constexpr Slot() = default;
    constexpr explicit Slot(int number) : number_(number) {}

    [[nodiscard]] constexpr int number() const { return number_; }

    friend constexpr auto operator<=>(Slot, Slot) = default;
    friend constexpr Slot operator+(Slot slot, int steps) { return Slot(slot.number_ + steps); }
    friend constexpr Slot operator-(Slot slot, int steps) { return Slot(slot.number_ - steps); }
    friend constexpr int operator-(Slot a, Slot b) { return a.number_ - b.number_; }
    constexpr Slot& operator++() { return *this = *this + 1; }
    constexpr Slot& operator--() { return *this = *this - 1; }

    struct Hash {
        std::size_t operator()(Slot slot) const noexcept { return slot.number_; }
    };

private:
    int number_ = 0;
};

/// The slots from `first` to `last`, both included.
struct SlotRange {
    Slot first{};
    Slot last{};

    [[nodiscard]] int size() const { return last - first + 1; }
    [[nodiscard]] bool contains(Slot slot) const { return first <= slot && slot <= last; }
    friend bool operator==(const SlotRange&, const SlotRange&) = default;
};

} // namespace unitshop::detail
