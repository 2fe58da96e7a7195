#include "solve/load_search/branching.hpp"
#include "solve/load_search/tuning.hpp"

#include <algorithm>
#include <cmath>

namespace unitshop::detail {
namespace {

using namespace load_tuning;

/// A product, so that a split that raises both sides beats one that raises only one.
double score(const Branch& branch) {
    return (branch.gains[0] + least_gain) * (branch.gains[1] + least_gain);
}

struct Candidate {
    Branch branch;
    std::array<double, 2> changes;
};

} // namespace

std::optional<Branch> Branching::choose(Relaxation& relaxation, const CountRanges& ranges, double room,
                                        const Budget& budget) {
    const std::vector<double> counts = relaxation.counts();
    std::vector<Candidate> candidates;
    for (int slot = 0; slot < model_->last_slot(); ++slot) {
        const int time = model_->time(slot);
        const double below = std::floor(counts[time]);
        const std::array changes{counts[time] - below, below + 1 - counts[time]};
        if (std::min(changes[0], changes[1]) > integer_tolerance) {
            Branch branch{.split = {.time = time, .at_most = static_cast<int>(below)}};
            const History& past = history_[time];
            for (const int side : {0, 1}) {
                branch.gains[side] = changes[side] * (past.trials > 0 ? past.gains[side] / past.trials : 1);
            }
            candidates.push_back({.branch = branch, .changes = changes});
        }
    }
    std::ranges::stable_sort(candidates, std::greater{}, [](const Candidate& each) { return score(each.branch); });

    const LinearProgram::Basis basis = relaxation.basis();
    const auto tried_gain = [&](const CountSplit& split, bool second) {
        CountRanges part = ranges;
        part.narrow(split, second);
        return part.refutation(1) ? 1 : std::min(relaxation.gain(part, basis, trial_pivots) / room, 1.0);
    };
    std::optional<Branch> best;
    int failures = 0;
    for (auto& [branch, changes] : candidates) {
        if (History& past = history_[branch.split.time]; past.trials < reliable_trials) {
            for (const int side : {0, 1}) {
                branch.gains[side] = tried_gain(branch.split, side == 1);
                past.gains[side] += branch.gains[side] / changes[side];
            }
            ++past.trials;
        }
        if (!best || score(branch) > score(*best)) {
            best = branch;
            failures = 0;
        } else {
            ++failures;
        }
        if (failures == patience || std::min(best->gains[0], best->gains[1]) >= 1 || budget.expired()) {
            break;
        }
    }
    return best;
}

} // namespace unitshop::detail
