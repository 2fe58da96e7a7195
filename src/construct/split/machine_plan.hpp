#pragma once

#include "construct/split/period_grid.hpp"

#include <span>
#include <vector>

namespace unitshop::detail {

/// The plan of one machine after another: for every moment of every bin, one of the fragments that no earlier machine
/// took. A plan is complete when it has no hole and gives each job one unit.
class MachinePlan {
public:
    static constexpr int none = -1;

    /// The machine works on `fragment` during a stretch, or has a hole there if it is `none`.
    struct Turn {
        Stretch stretch;
        int fragment = none;
    };
    /// A turn that could replace part of another. If less is needed, its front or its back is used.
    struct Move {
        Turn turn;
        bool uses_front = true;
    };
    struct Bin {
        int first = 0; ///< Its fragments are first … last − 1.
        int last = 0;
        std::vector<Turn> turns; ///< In order, from 0 to 1.
    };
    struct Demand {
        int first = none; ///< Its first fragment. The others follow by `next_of_job`.
        int last = none;
        std::int64_t fragment_ticks = 0;
        std::vector<int> bins; ///< Where the job has had a turn in this plan.
        Rational need;
        std::int64_t need_ticks = 0; ///< At most a period, and zero only if the need is.
    };

    /// `fragments` are in order of their bins. `moments` must outlive the plan.
    MachinePlan(std::vector<Fragment> fragments, int bins, int jobs, Moments& moments);

    [[nodiscard]] int bin_count() const { return static_cast<int>(bins_.size()); }
    [[nodiscard]] int idle_job() const { return static_cast<int>(demands_.size()) - 1; }
    [[nodiscard]] const Bin& bin(int index) const { return bins_[index]; }
    [[nodiscard]] const Demand& demand(int job) const { return demands_[job]; }
    [[nodiscard]] const Fragment& fragment(int id) const { return fragments_[id]; }
    [[nodiscard]] int next_of_job(int id) const { return next_of_job_[id]; }
    [[nodiscard]] int job_of(const Turn& turn) const {
        return turn.fragment == none ? none : fragments_[turn.fragment].job;
    }

    /// Moves as much time as possible along an augmenting path, from a hole to `job`.
    void augment(std::span<const Move> path, int job);
    /// Empties the plan.
    void clear();
    /// Takes the complete plan out of the fragments, and begins an empty one.
    void next_machine();

private:
    void add(const Fragment& fragment);
    void set_need(int job, Rational need);
    void give(const Turn& turn);

    Moments* moments_;
    std::vector<Fragment> fragments_;
    std::vector<Fragment> old_fragments_;
    std::vector<int> next_of_job_; // By fragment.
    std::vector<Bin> bins_;
    std::vector<Demand> demands_; // By job.
    std::vector<Turn> old_turns_;
};

} // namespace unitshop::detail
