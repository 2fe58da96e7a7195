#pragma once

// Augmenting paths for one machine's plan.
//
// A plan is incomplete while it has a *hole*, where the machine has no job, and so a *needy* job, which has less than
// its unit. In a *move*, a job takes a stretch in which it runs from whoever has it in the plan. An augmenting path is
// a row of moves: a needy job takes time from a second job, that one takes as much from a third, and the last one takes
// it from a hole. Any such path is correct. But a move may preempt an operation, so we look for few preemptions
// for the time moved.
//
// Say job 1 runs during 0–2, job 2 during 0–1.6 and 2–2.4, and job 3 during 1.6–3.6. The plan has job 1 during 0–1 and
// job 3 during 2–3, so there is a hole at 1–2, and job 2 lacks its whole unit. Two paths complete it. Job 2 takes 1–1.6
// from the hole. Then it takes 2–2.4 from job 3, which takes 1.6–2 from the hole.

#include "construct/split/machine_plan.hpp"

#include <optional>
#include <tuple>

namespace unitshop::detail {

/// What the paths of all machines may spend together. Nothing else is known to bound their number.
struct PathAllowance {
    std::int64_t moves = 0; ///< Moves made, each with at most one new preemption.
    std::int64_t looks = 0; ///< Turns and moves looked at.

    /// For a parallel schedule of this many pieces: far more than any input was seen to need, but polynomial.
    [[nodiscard]] static PathAllowance ample(std::int64_t pieces, int machines);
};

/// Grows paths from one end, the cheapest first, much as Dijkstra's method does with the jobs as nodes.
class PathFinder {
public:
    /// `plan` must outlive the finder.
    PathFinder(MachinePlan& plan, PathAllowance allowance)
        : plan_(&plan), left_(allowance), visits_(plan.idle_job() + 1) {}

    /// Augments along a path from the needy `job` to any hole. False if the allowance runs out.
    [[nodiscard]] bool serve(int job);
    /// Augments along a path from the hole that is this turn of `bin` to any needy job. False likewise.
    [[nodiscard]] bool fill(int bin, std::size_t turn);

private:
    static constexpr int none = MachinePlan::none;
    static constexpr std::int64_t expanded = -1;

    struct Path {
        MachinePlan::Move last_move;
        int job;            ///< At its growing end, or `none` if it has reached a hole.
        int before;         ///< The path without its last move.
        std::int64_t width; ///< How many ticks it can carry.
        std::int64_t cost;  ///< Of its preemptions. Its *price* is this for each unit of time.
    };
    /// A complete path's price, then what breaks a tie, then its index. Less is better.
    using Rank = std::tuple<std::int64_t, int, int>;
    struct Visit {
        std::int64_t run = 0;   ///< The last run that reached the job.
        std::int64_t price = 0; ///< The least there, or `expanded`.
    };

    [[nodiscard]] bool starts_at_hole() const { return source_ == none; }
    void begin(int source);
    [[nodiscard]] bool finish();
    void expand(int job, int path);
    [[nodiscard]] std::pair<std::int64_t, std::int64_t> width_and_cost(int before) const;
    [[nodiscard]] bool beats_best(std::int64_t price) const { return !best_ || price < std::get<0>(*best_); }
    [[nodiscard]] bool improves(int job, std::int64_t price) const;
    void offer_chances(int before, int job);
    void offer_to_all(int before, const MachinePlan::Bin& bin, std::size_t turn);
    void offer_to_wholes(int before, const MachinePlan::Bin& bin, std::size_t turn);
    void offer(int before, int fragment, std::size_t turn);
    [[nodiscard]] std::optional<Rank> rank_if_complete(const Path& path) const;

    MachinePlan* plan_;
    PathAllowance left_;
    int source_ = none; ///< The job being served.
    std::int64_t run_ = 0;
    std::vector<Visit> visits_; ///< By job.
    std::vector<Path> paths_;
    std::vector<std::pair<std::int64_t, int>> queue_; ///< A heap of prices and paths.
    std::optional<Rank> best_;
    std::vector<MachinePlan::Move> moves_;
};

} // namespace unitshop::detail
