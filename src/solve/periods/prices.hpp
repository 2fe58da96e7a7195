#pragma once

// The bound that a period tree's leaf gives, in the search's terms: slots for periods, and SlotCosts for costs.

#include "solve/budget.hpp"
#include "solve/periods/counts.hpp"

#include <limits>
#include <map>

namespace unitshop::detail {

/// Either `job` completes by `slot`, or later. Without a job: `count` is at most `at_most`, or more.
struct SlotSplit {
    std::optional<int> job{};
    Slot slot{};
    int count = 0;
    int at_most = 0;
};

/// What the cuts and the splits above a node leave.
struct SlotCase {
    struct CountRange {
        int least = 0;
        int most = 0;
    };

    /// The root. It refers to `all`.
    SlotCase(const SlotCosts& costs, const Counts& all);
    void narrow(const SlotSplit& split, bool second, const Calendar& calendar);
    [[nodiscard]] CountRange range_of(int count) const {
        const auto found = ranges.find(count);
        return found != ranges.end() ? found->second : CountRange{.least = 0, .most = counts->most(count)};
    }

    const Counts* counts;
    std::vector<SlotRange> times;     ///< By job: where it may complete. It can in the first slot.
    std::map<int, CountRange> ranges; ///< By count, where a split says so.
};

/// What the `most` and `least` of a leaf charge each job for its completion time.
class Charges {
public:
    /// The charge for completing after the step before and by `slot`, and the least charge from there on.
    struct Step {
        Slot slot{std::numeric_limits<int>::max() - 1};
        Rational charge{};
        Rational least{};
    };

    Charges() = default;
    Charges(const SlotLeaf& leaf, const SlotCase& within);

    /// In order. The last step has no end and no charge.
    [[nodiscard]] std::span<const Step> of(int job) const { return steps_[steps_.size() == 1 ? 0 : job]; }
    [[nodiscard]] const Rational& at(int job, Slot slot) const {
        return std::ranges::lower_bound(of(job), slot, {}, &Step::slot)->charge;
    }

private:
    std::vector<std::vector<Step>> steps_{{Step{}}}; // By job, or one list for all if nothing is charged.
};

/// A leaf with its bound in some case.
struct Prices {
    SlotLeaf leaf{};
    Rational bound{};
    std::vector<Rational> paid{};   ///< By job: the least that it can pay,
    std::vector<Slot> completion{}; ///< and the first completion for which it does.
};

/// Prices every job. Nothing if the budget runs out.
[[nodiscard]] std::optional<Prices> evaluate(SlotLeaf leaf, const SlotCase& within, const SlotCosts& costs,
                                             const Budget& budget);

/// The cheapest m slots with which `job` completes in `completion`, in order. Of equal ones it takes the later.
[[nodiscard]] std::vector<Slot> cheapest_slots(const SlotLeaf& leaf, const Calendar& calendar, int job,
                                               Slot completion);

/// The value that `list` has for `slot`, or 0.
[[nodiscard]] const Rational& value_at(std::span<const SlotMultiplier> list, Slot slot);
/// The leaf's `most` for `count`, less its `least`.
[[nodiscard]] Rational multiplier_of(const SlotLeaf& leaf, int count);

} // namespace unitshop::detail
