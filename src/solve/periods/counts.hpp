#pragma once

// The whole numbers on which the search splits, beside single completion times.
//
// A job's *level* is a run of slots in which its cost is the same, and is named by the last of them. A job may as well
// have until the end of its level, so no count tells the slots of a level apart. With late jobs, then, "complete by t"
// counts the jobs that are on time and due by t. Counting a late job that happens to be done would gain nothing.

#include "solve/periods/slot_costs.hpp"

#include <unitshop/certificate.hpp>

#include <deque>

namespace unitshop::detail {

struct SlotMultiplier {
    Slot slot{};
    Rational value{};
    friend bool operator==(const SlotMultiplier&, const SlotMultiplier&) = default;
};

/// The multipliers of a case. Each list is in ascending order, and names nothing twice.
struct SlotLeaf {
    std::vector<SlotMultiplier> prices{}; ///< For running one operation in a slot.
    std::vector<Multiplier> most{};       ///< For the most that the case lets a count be, by the number of that count,
    std::vector<Multiplier> least{};      ///< and for the least.
    bool crowded = false;                 ///< These alone, without any costs, show that the case has no schedule.
    friend bool operator==(const SlotLeaf&, const SlotLeaf&) = default;
};

inline auto lists_of(SlotLeaf& leaf) {
    return std::tuple{&leaf.prices, &leaf.most, &leaf.least};
}

/// `job` adds `weight` to a count if it completes by `slot`.
struct SlotTerm {
    int job = 0;
    Slot slot{};
    int weight = 1;
    friend auto operator<=>(const SlotTerm&, const SlotTerm&) = default;
};

/// What `job` adds to `terms`, which are in order, if it completes in `slot`.
[[nodiscard]] int share_of(std::span<const SlotTerm> terms, int job, Slot slot);

/// A count that no schedule takes above `most`.
struct Cut {
    std::vector<SlotTerm> terms{}; ///< In order.
    int most = 0;
    SlotLeaf reason{}; ///< It is crowded in the case that the count is greater.
};

/// Numbered from 0. None is ever removed, as leaves and the reasons of later cuts name them.
class Counts {
public:
    /// Refers to `costs`.
    explicit Counts(const SlotCosts& costs) : costs_(&costs) {}

    [[nodiscard]] int size() const { return static_cast<int>(counts_.size()); }
    [[nodiscard]] std::size_t bytes() const { return bytes_; }

    /// Each returns the new number. This one counts the jobs whose level ends by `slot`.
    int add_complete_by(Slot slot);
    /// The reason has `denominator` as its multiplier for the least of the new count, which is entered here.
    int add(Cut cut, int denominator);

    [[nodiscard]] std::span<const SlotTerm> terms(int count) const;
    [[nodiscard]] int most(int count) const { return counts_[count].cut.most; }
    /// Null unless the count is a cut.
    [[nodiscard]] const SlotLeaf* reason(int count) const {
        return counts_[count].cut.reason.crowded ? &counts_[count].cut.reason : nullptr;
    }

private:
    struct Entry {
        Cut cut;
        std::optional<Slot> unlisted; // The slot of a count whose terms nobody has asked for yet. Few ever are.
    };

    const SlotCosts* costs_;
    mutable std::deque<Entry> counts_;
    mutable std::size_t bytes_ = 0;
};

} // namespace unitshop::detail
