#pragma once

// What past splits have gained. A split's *gain* on one side is the rise of the bound there, as a share of the rise
// that would close the node. Its *move* is how far that side pushes the relaxation's solution, in jobs.

#include "solve/search/gap_scale.hpp"

#include <array>
#include <limits>
#include <map>
#include <optional>

namespace unitshop::detail {

/// A number for each side of a split.
using Sides = std::array<double, 2>;

/// Splits with the same name share a history. Those with a job form one *family*, and those on a count the other.
struct SplitName {
    std::optional<int> job{};
    int time = 0; ///< In the search's own numbering.
    friend auto operator<=>(const SplitName&, const SplitName&) = default;
};

/// A split that cuts off the relaxation's solution.
struct SplitRating {
    SplitName name{};
    Sides moves{}; ///< Positive.
    Sides gains{}; ///< Measured by a trial, or else estimated.
};

/// The tuning of one search's splits.
struct TrialRules {
    static constexpr double no_cap = std::numeric_limits<double>::infinity();

    int trials_to_trust = 0;       ///< After so many, a split is rated by its history alone.
    int patience = 0;              ///< Trials end after so many splits in a row that are no better than the best,
    double enough_merit = no_cap;  ///< or at one with this merit, or at one that closes both sides.
    double least_gain = 0;         ///< Added to each gain. Without it, a gain of 0 would hide that of the other side.
    double least_move = 0;         ///< A shorter move counts as this, as it says too little about longer ones.
    double most_estimate = no_cap; ///< For a gain that is not measured.
    bool asks_family = false;      ///< Whether a split that was never tried is rated by the trials of its family.
    bool weighs_by_rise = false;   ///< Whether gains are remembered as amounts of cost, and not as shares.
};

class SplitHistory {
public:
    explicit SplitHistory(const TrialRules& rules) : rules_(rules) {}

    [[nodiscard]] const TrialRules& rules() const { return rules_; }

    /// Turns to a node whose bound must still rise by so much. The next three functions are about that node.
    void enter(const Rational& rise_needed);
    /// The gains that the history predicts: the mean gain for each job moved, times the moves.
    [[nodiscard]] Sides estimate(const SplitRating& split) const;
    [[nodiscard]] bool needs_trial(const SplitRating& split) const;
    void record_trial(const SplitRating& split);

    /// Higher for a better split.
    [[nodiscard]] double merit(const SplitRating& split) const;
    /// Whether no other split is worth a trial.
    [[nodiscard]] bool is_good_enough(const SplitRating& split) const;

    /// A trial adds no columns, so it may promise a gain that new columns then take away. Where costs are flat, a split
    /// on a count often does. A search that suffers from this tells of each split that it makes, and later of the bound
    /// that each child reaches. The gains of a family are then discounted by how it has kept its promises.
    void expect(int first_child, const SplitRating& split, const Rational& bound, const Rational& rise_needed);
    void observe(int node, const Rational& bound);

private:
    struct Trials {
        Sides rates{}; // The sum of gain ÷ move.
        int count = 0;
    };
    /// It starts as if some promises had been kept, so that the first broken one does not bar a family for good.
    struct Credit {
        double promised = 0.25;
        double delivered = 0.25;
    };
    struct Family {
        Trials trials;
        std::array<Credit, 2> credit; // By side.
    };
    struct Promise {
        int family;
        int side;
        double gain;
        Rational bound;
        GapScale rise_needed;
    };

    [[nodiscard]] static int family_of(const SplitRating& split) { return split.name.job ? 1 : 0; }
    [[nodiscard]] Sides discounted_gains(const SplitRating& split) const;

    TrialRules rules_;
    std::map<SplitName, Trials> trials_;
    std::array<Family, 2> families_;
    std::map<int, Promise> promises_; // By node, until it is first bounded.
    std::optional<GapScale>
        first_rise_;    // With weighs_by_rise, rates are shares of the rise that the first node needed,
    double weight_ = 1; // and this is the share that the present node needs.
};

} // namespace unitshop::detail
