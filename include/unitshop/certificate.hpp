#pragma once

#include <unitshop/rational.hpp>
#include <unitshop/real.hpp>

#include <optional>
#include <variant>
#include <vector>

/// @file
/// Proofs of a lower bound. docs/certificates.md gives each kind's rules and formula.
///
/// Jobs are counted from 0 here. Places, windows and blocks are numbered as in the mathematics and in files: place 1 is
/// the first job to complete. An `order` lists the job of place 1, of place 2, and so on.
///
/// A certificate that says `restated` is about another instance, whose optimum is no higher: the same jobs with integer
/// times, on a clock that stands still during the breaks. The checker derives that instance itself.

namespace unitshop {

/// The block vector is optimal for the jobs in this order.
struct BlockCertificate {
    std::vector<int> order{}; ///< Agreeable.
    bool restated = false;    ///< It is about the restated instance.
    friend bool operator==(const BlockCertificate&, const BlockCertificate&) = default;
};

/// The duals of assigning jobs to the blocks that end at m, 2m, ….
struct AssignmentCertificate {
    std::vector<Rational> prices{}; ///< Of a place in each block.
    bool restated = false;          ///< It is about the restated instance.
    friend bool operator==(const AssignmentCertificate&, const AssignmentCertificate&) = default;
};

/// Window multipliers for convex, agreeable costs.
struct WindowCertificate {
    std::vector<int> order{};        ///< Agreeable.
    std::vector<Rational> anchors{}; ///< For each place, the time at which its cost is linearised.
    std::vector<Real> multipliers{}; ///< For windows m+1 … n.
    bool restated = false;           ///< It is about the restated instance.
    friend bool operator==(const WindowCertificate&, const WindowCertificate&) = default;
};

/// One entry of a sparse list of multipliers. The index is a time, a window or a place.
struct Multiplier {
    int index = 0;    ///< What it is for.
    Rational value{}; ///< Not negative, unless its list allows that.
    friend bool operator==(const Multiplier&, const Multiplier&) = default;
};

/// `job` completes by `at_most`, or later.
struct TimeSplit {
    int job = 0;        ///< The job whose times are divided.
    Rational at_most{}; ///< Its latest time in the first part.
    friend bool operator==(const TimeSplit&, const TimeSplit&) = default;
};

/// At most `at_most` jobs are complete by `time`, or more are.
struct CountSplit {
    int time = 0;    ///< When the jobs are counted.
    int at_most = 0; ///< The greatest count of the first part.
    friend bool operator==(const CountSplit&, const CountSplit&) = default;
};

/// `job` takes one of the first `at_most` places, or a later one.
struct PlaceSplit {
    int job = 0;     ///< The job whose places are divided.
    int at_most = 0; ///< Its last place in the first part.
    friend bool operator==(const PlaceSplit&, const PlaceSplit&) = default;
};

/// The multipliers that bound one case of a LoadTree.
struct LoadLeaf {
    std::vector<Multiplier> load{};  ///< For the load rule at a time.
    std::vector<Multiplier> most{};  ///< For the most jobs that this case lets complete by a time.
    std::vector<Multiplier> least{}; ///< For the fewest.
    std::vector<Multiplier> pace{};  ///< For the rule that at least t − m + 1 jobs are complete by a time t.
    std::vector<Multiplier> cuts{};  ///< For the tree's cuts, which are numbered from 1.
    bool recursion = false;          ///< The bound is the optimum for the tree's `order`, which the checker computes.
    /// In a tree `by_periods`: the price of a place in period t, which runs from t − 1 to t.
    std::vector<Multiplier> periods{};
    /// In a tree `by_periods`: the multipliers alone, without any costs, show that this case has no schedule.
    bool crowded = false;
    friend bool operator==(const LoadLeaf&, const LoadLeaf&) = default;
};

/// An inequality that integer times obey: a combination of rules and earlier cuts, with each job's share rounded down.
struct LoadCut {
    std::vector<Multiplier> load{};   ///< As in a leaf.
    std::vector<Multiplier> pace{};   ///< As in a leaf.
    std::vector<Multiplier> cuts{};   ///< For earlier cuts.
    Rational shift{};                 ///< Added to every job's share before it is rounded.
    std::vector<Multiplier> shifts{}; ///< Added on top of that, by job. These may be negative.
    friend bool operator==(const LoadCut&, const LoadCut&) = default;
};

/// A job adds `weight` to a count if it is complete by `time`.
struct CountTerm {
    int job = 0;    ///< The job that is counted.
    int time = 0;   ///< Its latest completion time that counts.
    int weight = 1; ///< Not negative.
    friend bool operator==(const CountTerm&, const CountTerm&) = default;
};

/// A search tree for integer times and any rational costs.
struct LoadTree {
    using Node = std::variant<LoadLeaf, TimeSplit, CountSplit>; ///< A leaf, or a split that its two subtrees follow.
    std::vector<Node> nodes{};                                  ///< In preorder.
    std::optional<Rational> unit{}; ///< Every cost is a multiple of it, so the bound rounds up.
    std::vector<LoadCut> cuts{};    ///< Further rules for the leaves to price.
    std::vector<int> order{};       ///< An agreeable order, for a leaf with `recursion`. Otherwise empty.
    /// The leaves price single periods, so that they can see availability. In a file this is the kind "period-tree".
    /// If every leaf is crowded, the tree proves that there is no schedule, or none that costs less than `below`.
    bool by_periods = false;
    std::optional<Rational> below{}; ///< The bound to prove, for a maximum or for a leaf with `recursion`.
    bool restated = false;           ///< It is about the restated instance. A tree `by_periods` never is.
    /// In a tree `by_periods`: counts of its own, numbered from 1, each the sum of its terms. If there are any, the
    /// `time` of a CountSplit and the indices of `most` and `least` name one of them, and not a time.
    std::vector<std::vector<CountTerm>> counts{};
    friend bool operator==(const LoadTree&, const LoadTree&) = default;
};

/// The multipliers that bound one case of an OrderTree.
struct OrderLeaf {
    std::vector<Multiplier> windows{}; ///< For a window's rule.
    std::vector<Multiplier> sorted{};  ///< For a place completing no later than the next.
    std::vector<Multiplier> prices{};  ///< For a place holding one job.
    friend bool operator==(const OrderLeaf&, const OrderLeaf&) = default;
};

/// A search tree for free preemption and piecewise-quadratic costs.
struct OrderTree {
    using Node = std::variant<OrderLeaf, TimeSplit, PlaceSplit>; ///< A leaf, or a split that its two subtrees follow.
    std::vector<int> order{};  ///< A job dominates the later ones in this list that it may precede. May be empty.
    std::vector<Node> nodes{}; ///< In preorder.
    friend bool operator==(const OrderTree&, const OrderTree&) = default;
};

/// A proof whose numbers a program can read and write. The alternatives are frozen: any later kind comes as a Proof.
using Certificate = std::variant<BlockCertificate, AssignmentCertificate, WindowCertificate, LoadTree, OrderTree>;

} // namespace unitshop
