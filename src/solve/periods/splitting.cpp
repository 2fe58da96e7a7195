// Reliability branching (Achterberg, Koch and Martin, 2005). Splits are ranked by what they have gained before. One
// that has seldom been tried is tried now, with a few pivots on each side.
//
// A trial generates no columns, so it may promise a gain that new columns then take away. Where costs are flat, a split
// on a count often does. Promises are therefore discounted by how their kind of split has kept them so far.

#include "solve/periods/splitting.hpp"

#include "solve/periods/tuning.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace unitshop::detail {
namespace {

using namespace period_tuning;

int kind_of(const SlotSplit& split) {
    return split.job ? 1 : 0;
}

} // namespace

/// A product, so that a split that raises both sides beats one that raises only one.
double Splitting::merit(const ChosenSplit& choice) const {
    double product = 1;
    for (const int side : {0, 1}) {
        const Record& record = records_[kind_of(choice.split)][side];
        product *= (choice.gains[side] * std::min(record.delivered / record.promised, 1.0)) + least_gain;
    }
    return product;
}

void Splitting::expect(int first_child, const ChosenSplit& choice, const Rational& bound, const Rational& gap) {
    for (const int side : {0, 1}) {
        promises_.emplace(first_child + side,
                          Promise{&records_[kind_of(choice.split)][side], choice.gains[side], bound, gap});
    }
}

void Splitting::observe(int node, const Rational& bound) {
    if (const auto kept = promises_.extract(node)) {
        const Promise& promise = kept.mapped();
        promise.record->promised += promise.gain;
        promise.record->delivered +=
            std::clamp(FloatScale(promise.gap).rough(bound - promise.bound), 0.0, promise.gain);
    }
}

std::vector<Splitting::Candidate> Splitting::candidates(const Master::Fractions& fractions) const {
    std::vector<Candidate> found;
    for (const auto& [slot, count] : fractions.counts) {
        const double below = std::floor(count);
        if (std::min(count - below, below + 1 - count) > integer_tolerance) {
            found.push_back({.choice = {.split = {.slot = slot, .count = static_cast<int>(below)}},
                             .moves = {count - below, below + 1 - count}});
        }
    }
    for (int job = 0; job < std::ssize(fractions.jobs); ++job) {
        const std::vector<Master::Share>& shares = fractions.jobs[job];
        double done = 0;
        for (std::size_t k = 0; k + 1 < shares.size(); ++k) {
            done += shares[k].part;
            if ((*costs_)(job, shares[k].slot) < (*costs_)(job, shares[k + 1].slot)) {
                // Halfway between the two, and where the cost rises.
                const int middle = std::min(std::midpoint(shares[k].slot, shares[k + 1].slot),
                                            costs_->first_at_same_cost(job, shares[k + 1].slot) - 1);
                found.push_back({.choice = {.split = {.job = job, .slot = costs_->last_at_same_cost(job, middle)}},
                                 .moves = {std::max(1 - done, integer_tolerance), done}});
            }
        }
    }
    return found;
}

std::optional<ChosenSplit> Splitting::choose(Master& master, const Master::Fractions& fractions, const Rational& bound,
                                             const Rational& gap, const Budget& budget) {
    if (!scale_) {
        scale_.emplace(gap);
    }
    const double size = std::clamp(scale_->rough(gap), 1e-100, 1e100);
    const auto history_of = [&](const SlotSplit& split) -> History& {
        return history_[{split.job.value_or(-1), split.slot}];
    };
    std::vector<Candidate> ranked = candidates(fractions);
    for (auto& [choice, moves] : ranked) {
        const History& own = history_of(choice.split);
        const History& past = own.trials > 0 ? own : overall_[kind_of(choice.split)];
        for (const int side : {0, 1}) {
            choice.gains[side] =
                std::min(moves[side] * (past.trials > 0 ? past.gains[side] / past.trials / size : 1), 1.0);
        }
    }
    std::ranges::stable_sort(ranked, std::greater{}, [&](const Candidate& each) { return merit(each.choice); });

    const LinearProgram::Basis basis = master.basis();
    const FloatScale of_gap(gap);
    std::optional<ChosenSplit> best;
    int failures = 0;
    for (auto& [choice, moves] : ranked) {
        if (History& own = history_of(choice.split); own.trials < trials_to_trust) {
            History& kind = overall_[kind_of(choice.split)];
            for (const int side : {0, 1}) {
                choice.gains[side] =
                    std::clamp(of_gap.rough(master.try_side(choice.split, side == 1, basis) - bound), 0.0, 1.0);
                const double rate = choice.gains[side] * size / std::max(moves[side], least_move);
                own.gains[side] += rate;
                kind.gains[side] += rate;
            }
            ++own.trials;
            ++kind.trials;
        }
        if (!best || merit(choice) > merit(*best)) {
            best = choice;
            failures = 0;
        } else {
            ++failures;
        }
        if (failures == patience || merit(*best) >= 1 || budget.expired()) {
            break;
        }
    }
    return best;
}

} // namespace unitshop::detail
