#pragma once

// The bound that a period tree's leaf gives, in the search's terms: slots for periods, and SlotCosts for costs.

#include "solve/budget.hpp"
#include "solve/periods/slot_costs.hpp"

#include <array>
#include <map>

namespace unitshop::detail {

struct SlotMultiplier {
    Slot slot{};
    Rational value{};
    friend bool operator==(const SlotMultiplier&, const SlotMultiplier&) = default;
};

/// Its lists are in the order of slots, and name no slot twice.
struct SlotLeaf {
    std::vector<SlotMultiplier> prices{}; ///< For running one operation in a slot.
    std::vector<SlotMultiplier> most{};   ///< For the most jobs that the case lets complete by a slot,
    std::vector<SlotMultiplier> least{};  ///< and for the fewest.
    bool crowded = false;                 ///< The prices alone, without any costs, show that the case has no schedule.
    friend bool operator==(const SlotLeaf&, const SlotLeaf&) = default;
};

inline auto lists_of(SlotLeaf& leaf) {
    return std::array{&leaf.prices, &leaf.most, &leaf.least};
}

/// Either `job` completes by `slot`, or later. Without a job: at most `count` jobs do, or more.
struct SlotSplit {
    std::optional<int> job{};
    Slot slot{};
    int count = 0;
};

/// What the splits above a node leave.
struct SlotCase {
    struct Counts {
        int least = 0;
        int most = 0;
    };

    explicit SlotCase(const SlotCosts& costs);
    void narrow(const SlotSplit& split, bool second, const Calendar& calendar);
    [[nodiscard]] Counts counts_by(Slot slot) const {
        return counts.contains(slot) ? counts.at(slot) : Counts{.least = 0, .most = static_cast<int>(times.size())};
    }

    std::vector<SlotRange> times;  ///< By job: where it may complete. The first slot is open to it.
    std::map<Slot, Counts> counts; ///< By slot: how many jobs may be complete by it, where a split says so.
};

/// A leaf with its bound in some case.
struct Prices {
    SlotLeaf leaf{};
    Rational bound{};
    std::vector<Rational> paid{};   ///< By job: the least that it can pay,
    std::vector<Slot> completion{}; ///< and the first completion for which it does.
};

/// Prices every job. Nothing if the budget runs out. `most` and `least` name only slots that the case counts.
[[nodiscard]] std::optional<Prices> evaluate(SlotLeaf leaf, const SlotCase& within, const SlotCosts& costs,
                                             const Budget& budget);

/// The cheapest m slots with which `job` completes in `completion`, in order. Of equal ones it takes the later.
[[nodiscard]] std::vector<Slot> cheapest_slots(const SlotLeaf& leaf, const Calendar& calendar, int job,
                                               Slot completion);

/// The value that `list` has for `slot`, or 0.
[[nodiscard]] const Rational& value_at(std::span<const SlotMultiplier> list, Slot slot);

} // namespace unitshop::detail
