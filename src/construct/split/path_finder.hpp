#pragma once

#include "construct/split/machine_plan.hpp"

#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

namespace unitshop::detail {

/// What the searches may spend on all machines together.
struct SearchBudget {
    std::int64_t moves = 0; ///< Made, each with at most one new cut.
    std::int64_t looks = 0; ///< At a turn, or at a turn and a fragment.

    /// For a parallel schedule of this many pieces: far more than any search was seen to need, but polynomial.
    [[nodiscard]] static SearchBudget ample(std::int64_t pieces, int machines);
};

/// Finds augmenting paths of a plan. Along a path each job takes time from the next, and the last takes it from a hole.
/// Any path is correct. The search is best first, for few new cuts for each unit of time moved. Nothing but the budget
/// bounds the number of such paths.
class PathSearch {
public:
    /// `plan` must outlive the search.
    PathSearch(MachinePlan& plan, SearchBudget budget) : plan_(&plan), left_(budget), visits_(plan.idle_job() + 1) {}

    /// Gives more time to `job`, which needs some. False if the budget does not suffice.
    [[nodiscard]] bool serve(int job);
    /// Fills part of the hole that is this turn of `bin`. False if the budget does not suffice.
    [[nodiscard]] bool fill(int bin, std::size_t turn);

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
    [[nodiscard]] bool finish();
    void expand(int job, int path);
    void offer_to_all(int before, const MachinePlan::Bin& bin, std::size_t turn);
    void offer(int before, int fragment, std::size_t turn);
    [[nodiscard]] std::optional<Rank> rank_as_complete(const Path& path) const;

    MachinePlan* plan_;
    SearchBudget left_;
    int source_ = none; // A job, or `none` when the search starts from a hole and goes against the paths.
    std::int64_t search_ = 0;
    std::vector<Visit> visits_; // By job.
    std::vector<Path> paths_;
    std::vector<std::pair<std::int64_t, int>> queue_; // A heap of prices and paths.
    std::optional<Rank> best_;
    std::vector<MachinePlan::Move> moves_;
};

} // namespace unitshop::detail
