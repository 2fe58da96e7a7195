// A short depth-first search for a schedule. It splits the first fractional count and goes on in the cheaper part, so
// it settles one stretch of time after another. It proves nothing, and so needs neither exact bounds nor new columns.

#include "solve/load_search/dive.hpp"
#include "solve/load_search/tuning.hpp"

#include <cmath>

namespace unitshop::detail {
namespace {

/// A case and its solution.
struct DiveStep {
    CountRanges ranges;
    LinearProgram::Basis basis{};
    std::vector<double> counts{};
    double loss = 0; ///< What it costs more than the start.
};

std::optional<int> first_fractional_time(std::span<const double> counts, const LoadModel& model, bool goes_forward) {
    for (int k = 0; k < model.last_level(); ++k) {
        const int time = model.time(goes_forward ? k : model.last_level() - 1 - k);
        if (std::abs(counts[time] - std::rint(counts[time])) > integer_tolerance) {
            return time;
        }
    }
    return std::nullopt;
}

/// The parts of a split at `time` that lose less than `allowance`, the cheaper last. One that loses nothing is enough.
std::vector<DiveStep> next_steps(Relaxation& relaxation, const DiveStep& step, int time, double allowance) {
    const CountSplit split{.time = time, .at_most = static_cast<int>(step.counts[time])};
    const bool is_nearer_above = step.counts[time] - split.at_most > 0.5;
    std::vector<DiveStep> parts;
    for (const bool second : {is_nearer_above, !is_nearer_above}) {
        DiveStep part{.ranges = step.ranges};
        part.ranges.narrow(split, second);
        part.loss =
            part.ranges.refutation(1) ? allowance : relaxation.gain(part.ranges, step.basis, load_tuning::dive_pivots);
        if (part.loss < allowance) {
            part.basis = relaxation.basis();
            part.counts = relaxation.counts();
            parts.push_back(std::move(part));
            if (parts.back().loss < step.loss + load_tuning::tie_cost) {
                break;
            }
        }
    }
    std::ranges::stable_sort(parts, std::greater{}, &DiveStep::loss);
    return parts;
}

} // namespace

std::optional<std::vector<double>> dive(Relaxation& relaxation, const LoadModel& model, CountRanges ranges,
                                        double allowance, bool goes_forward, const Budget& budget) {
    std::vector<DiveStep> pending;
    pending.push_back({.ranges = std::move(ranges), .basis = relaxation.basis(), .counts = relaxation.counts()});
    for (int dead_ends = 0; !pending.empty() && dead_ends <= load_tuning::dive_backtracks && !budget.expired();) {
        DiveStep step = std::move(pending.back());
        pending.pop_back();
        const std::optional<int> time = first_fractional_time(step.counts, model, goes_forward);
        if (!time) {
            return std::move(step.counts);
        }
        std::vector<DiveStep> parts = next_steps(relaxation, step, *time, allowance);
        dead_ends += static_cast<int>(parts.empty());
        std::ranges::move(parts, std::back_inserter(pending));
        // Only the last few steps can be taken up again, and each holds O(n) memory.
        pending.erase(pending.begin(),
                      pending.end() - std::min<std::ptrdiff_t>(std::ssize(pending), load_tuning::dive_backtracks + 1));
    }
    return std::nullopt;
}

} // namespace unitshop::detail
