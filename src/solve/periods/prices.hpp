#pragma once

// The bound that a period tree's leaf gives, in the search's terms: slots for periods, and SlotCosts for costs.

#include "solve/budget.hpp"
#include "solve/periods/slot_costs.hpp"

#include <map>

namespace unitshop::detail {

/// Either `job` completes by `slot`, or later. Without a job: at most `count` jobs do, or more.
struct SlotSplit {
    std::optional<int> job{};
    int slot = 0;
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
    [[nodiscard]] Counts counts_by(int slot) const {
        return counts.contains(slot) ? counts.at(slot) : Counts{.least = 0, .most = static_cast<int>(times.size())};
    }

    std::vector<SlotRange> times; ///< By job: where it may complete. The first slot is open to it.
    std::map<int, Counts> counts; ///< By slot: how many jobs may be complete by it, where a split says so.
};

/// A leaf with its bound in some case. Its lists are in the order of slots, and name no slot twice.
struct Prices {
    LoadLeaf leaf{};
    Rational bound{};
    std::vector<Rational> paid{};  ///< By job: the least that it can pay,
    std::vector<int> completion{}; ///< and the first completion for which it does.
};

/// Prices every job. Nothing if the budget runs out. `most` and `least` name only slots that the case counts.
[[nodiscard]] std::optional<Prices> evaluate(LoadLeaf leaf, const SlotCase& within, const SlotCosts& costs,
                                             const Budget& budget);

/// The cheapest m slots with which `job` completes in `completion`, in order. Of equal ones it takes the later.
[[nodiscard]] std::vector<int> cheapest_slots(const LoadLeaf& leaf, const Calendar& calendar, int job, int completion);

/// The value that `list` has for `slot`, or 0.
[[nodiscard]] const Rational& value_at(std::span<const Multiplier> list, int slot);

/// `leaf` with change(multiplier) for each of its multipliers, and without those that become 0.
[[nodiscard]] LoadLeaf changed(LoadLeaf leaf, const std::function<Multiplier(const Multiplier&)>& change);

} // namespace unitshop::detail
