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
        int job = none; ///< The fragment's.
    };
    /// A turn that could replace part of another. If less is needed, its front or its back is used.
    struct Move {
        Turn turn;
        bool uses_front = true;
    };
    // What a sweep reads of a fragment. A bin keeps these side by side, as every machine reads them all. A fragment's
    // *weight* is its ticks and one more, so that none counts for nothing.
    struct Whole {
        static constexpr std::int64_t weight = Moment::period + 1;
        int fragment;
        int job;
    };
    struct Part {
        int fragment;
        int job;
        std::int64_t weight;
    };
    struct Bin {
        std::vector<Whole> wholes; ///< The fragments that last the whole period, as most do, in no order.
        std::vector<Part> parts;   ///< The others.
        std::vector<Turn> turns;   ///< In order, from 0 to 1.

        [[nodiscard]] std::int64_t size() const { return std::ssize(wholes) + std::ssize(parts); }
        [[nodiscard]] std::vector<int> fragments() const;
    };
    /// A fragment, as its job lists it: a chance to get time on this machine.
    struct Chance {
        int fragment;
        int bin;
    };
    struct Demand {
        std::vector<Chance> chances; ///< In no order.
        std::int64_t weight = 0;     ///< Of all its fragments.
        std::vector<int> bins;       ///< Where the job has had a turn in this plan.
        Rational need;               ///< The time that it still lacks in this plan.
    };

    /// `moments` must outlive the plan.
    MachinePlan(std::vector<Fragment> fragments, int bins, int jobs, Moments& moments);

    [[nodiscard]] int bin_count() const { return static_cast<int>(bins_.size()); }
    [[nodiscard]] int idle_job() const { return static_cast<int>(demands_.size()) - 1; }
    [[nodiscard]] const Bin& bin(int index) const { return bins_[index]; }
    [[nodiscard]] const Demand& demand(int job) const { return demands_[job]; }
    [[nodiscard]] const Fragment& fragment(int id) const { return fragments_[id]; }
    /// A job's need in ticks. It is at most a period, and zero only if the need is.
    [[nodiscard]] std::int64_t need_ticks(int job) const { return need_ticks_[job]; }

    /// Moves as much time as possible along an augmenting path, from a hole to `job`.
    void augment(std::span<const Move> path, int job);
    /// Empties the plan.
    void clear();
    /// Takes the complete plan out of the fragments, and begins an empty one. Takes O(1) for each turn and job.
    void next_machine();

private:
    /// Where a fragment stands among its bin's wholes or parts, and among its job's chances.
    struct Listing {
        int member = 0;
        int chance = 0;
    };

    void list(int id);
    void unlist(int id);
    void set_need(int job, Rational need);
    void give(const Turn& turn);

    Moments* moments_;
    std::vector<Fragment> fragments_; // Those that are used up stay here, but are in no list.
    std::vector<Listing> listings_;   // By fragment.
    std::vector<Bin> bins_;
    std::vector<Demand> demands_;          // By job.
    std::vector<std::int64_t> need_ticks_; // By job.
    std::vector<Turn> old_turns_;
};

} // namespace unitshop::detail
