#pragma once

#include "construct/machine_plan.hpp"

#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

namespace unitshop::detail {

/// Finds augmenting paths of a plan. Along a path each job takes time from the next, and the last takes it from a hole.
/// Any path is correct. The search is best first, for few new cuts for each unit of time moved.
class PathSearch {
public:
    /// `plan` must outlive the search.
    explicit PathSearch(MachinePlan& plan) : plan_(&plan), visits_(plan.idle_job() + 1) {}

    /// Gives more time to `job`, which needs some.
    void serve(int job);
    /// Fills part of the hole that is this turn of `bin`.
    void fill(int bin, std::size_t turn);

private:
    static constexpr int none = MachinePlan::none;

    /// A path from the source to `job`, or to a hole if that is `none`.
    struct Path {
        MachinePlan::Move last_move;
        int job;
        int before;         ///< The path without its last move.
        std::int64_t width; ///< How many ticks it can carry.
        std::int64_t cost;
    };
    /// A path's price, then what breaks a tie, then its index. Less is better.
    using Rank = std::tuple<std::int64_t, int, int>;
    struct Visit {
        std::int64_t search = 0;
        std::int64_t price = 0; ///< Negative once the job is expanded.
    };

    void begin(int job);
    void finish();
    void expand(int job, int path);
    void offer(int before, int fragment, std::size_t turn);
    [[nodiscard]] std::optional<Rank> rank_as_complete(const Path& path) const;

    MachinePlan* plan_;
    int source_ = none; // A job, or `none` when the search starts from a hole and goes against the paths.
    std::int64_t search_ = 0;
    std::vector<Visit> visits_; // By job.
    std::vector<Path> paths_;
    std::vector<std::pair<std::int64_t, int>> queue_; // A heap of prices and paths.
    std::optional<Rank> best_;
};

} // namespace unitshop::detail
