#pragma once

#include <unitshop/costs.hpp>

#include <algorithm>
#include <cassert>
#include <vector>

namespace unitshop::detail {

/// The jobs and times that the load search tells apart.
///
/// Jobs with the same costs are of one *kind*. A *level* is a run of times over which no cost rises, and its time is
/// the last of them, or the horizon H. A job that completes within a level may as well complete at its end, so no other
/// time is needed. Nor is the load rule at any other time: its slack mt − load(t) is concave between completion times,
/// so it is least at one of them.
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
    [[nodiscard]] const std::vector<int>& kind_of_job() const { return kind_of_; }
    [[nodiscard]] int kind_of(int job) const { return kind_of_[job]; }

    [[nodiscard]] int last_level() const { return static_cast<int>(times_.size()) - 1; }
    [[nodiscard]] int time(int level) const { return times_[level]; }
    /// The level of `time` ≤ H, or the first if that is before m.
    [[nodiscard]] int level_from(int time) const {
        assert(time <= times_.back());
        return static_cast<int>(std::ranges::lower_bound(times_, time) - times_.begin());
    }

    /// The levels before this one have a load rule, as those from time n on cannot be broken.
    [[nodiscard]] int rules() const { return level_from(jobs()); }
    /// What a job that completes in `level` adds to the load of `rule`.
    [[nodiscard]] int load(int rule, int level) const {
        return std::clamp(times_[rule] + machines_ - times_[level], 0, machines_);
    }

private:
    void find_kinds(const Instance& instance);
    void find_levels(const Costs& costs);

    int machines_;
    std::vector<Kind> kinds_;
    std::vector<int> kind_of_;
    std::vector<int> times_;
};

} // namespace unitshop::detail
