#pragma once

#include <unitshop/costs.hpp>

#include <algorithm>
#include <vector>

namespace unitshop::detail {

/// The jobs and times that the load search tells apart.
///
/// Jobs with the same costs are of one *kind*. A *slot* is a time after which some cost rises, or the horizon H. A job
/// that completes between two slots may as well complete at the second, so no other time is needed. Nor is the load
/// rule at any other time: the room mt − load(t) is concave between completion times, so it is least at one of them.
class LoadModel {
public:
    struct Kind {
        int job = 0; ///< One of them.
        int count = 0;
    };

    /// Requires piecewise-quadratic costs.
    explicit LoadModel(const Costs& costs);

    [[nodiscard]] int machines() const { return machines_; }
    [[nodiscard]] int jobs() const { return static_cast<int>(kind_of_.size()); }
    [[nodiscard]] const std::vector<Kind>& kinds() const { return kinds_; }
    [[nodiscard]] int kind_of(int job) const { return kind_of_[job]; }

    [[nodiscard]] int last_slot() const { return static_cast<int>(times_.size()) - 1; }
    [[nodiscard]] int time(int slot) const { return times_[slot]; }
    /// The first slot at or after `time` ≤ H.
    [[nodiscard]] int slot_from(int time) const {
        return static_cast<int>(std::ranges::lower_bound(times_, time) - times_.begin());
    }

    /// The slots before this one have a load rule, as those from time n on cannot be broken.
    [[nodiscard]] int rules() const { return slot_from(jobs()); }
    /// What a job that completes in `slot` adds to the load of `rule`.
    [[nodiscard]] int load(int rule, int slot) const {
        return std::clamp(times_[rule] + machines_ - times_[slot], 0, machines_);
    }

private:
    void find_kinds(const Instance& instance);
    void find_slots(const Costs& costs);

    int machines_;
    std::vector<Kind> kinds_;
    std::vector<int> kind_of_;
    std::vector<int> times_;
};

} // namespace unitshop::detail
