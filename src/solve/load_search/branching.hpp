#pragma once

#include "solve/budget.hpp"
#include "solve/load_search/count_ranges.hpp"
#include "solve/load_search/relaxation.hpp"

#include <array>
#include <optional>
#include <vector>

namespace unitshop::detail {

/// A split, and the share of the gap that each part is expected to close.
struct Branch {
    CountSplit split{};
    std::array<double, 2> gains{};
};

/// Chooses splits by strong branching, and ranks the candidates by what their times gained before.
class Branching {
public:
    explicit Branching(const LoadModel& model) : model_(&model), history_(model.time(model.last_slot())) {}

    /// A split at a fractional count of the relaxation's last solution, if there is one. `room` is the share of that
    /// solution's gap that the bound must still rise by.
    [[nodiscard]] std::optional<Branch> choose(Relaxation& relaxation, const CountRanges& ranges, double room,
                                               const Budget& budget);

private:
    struct History {
        std::array<double, 2> gains{}; ///< The sum over the trials, per unit of change in the count.
        int trials = 0;
    };
    const LoadModel* model_;
    std::vector<History> history_; // By time.
};

} // namespace unitshop::detail
