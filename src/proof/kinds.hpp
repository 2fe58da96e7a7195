#pragma once

// A type for each kind of proof, as in the Coq type `certificate`. Solvers make these and the checker takes them.
// docs/certificates.md says what each field means. Users see them only as a Proof, or through adapter.hpp.

#include <unitshop/certificate.hpp>

#include <string>

namespace unitshop::detail::proof {

// Each of these public types stands for one kind already.
using Block = BlockCertificate;
using Assignment = AssignmentCertificate;
using Windows = WindowCertificate;
using OrderTree = unitshop::OrderTree;

struct LoadLeaf {
    std::vector<Multiplier> load{};  ///< For the load rule at a time.
    std::vector<Multiplier> most{};  ///< For the most jobs that this case lets complete by a time.
    std::vector<Multiplier> least{}; ///< For the fewest.
    std::vector<Multiplier> pace{};  ///< For the rule that at least t − m + 1 jobs are complete by a time t.
    std::vector<Multiplier> cuts{};  ///< For the tree's cuts, which are numbered from 1.
    friend bool operator==(const LoadLeaf&, const LoadLeaf&) = default;
};

/// Coq's CutTree. Its LoadTree is the same without cuts and pace, and is a kind of its own there only for speed.
struct LoadTree {
    using Node = std::variant<LoadLeaf, TimeSplit, CountSplit>;
    std::vector<Node> nodes{};      ///< In preorder.
    std::optional<Rational> unit{}; ///< Every cost is a multiple of it, so the bound rounds up.
    std::vector<LoadCut> cuts{};
    bool restated = false;
    friend bool operator==(const LoadTree&, const LoadTree&) = default;
};

/// Asks the checker to find the optimum itself, by dynamic programming.
struct Recursion {
    std::vector<int> order{};        ///< Agreeable.
    std::vector<Multiplier> load{};  ///< For the load rule at a time. They spare states, and do not change the bound.
    std::optional<Rational> unit{};  ///< As in a load tree.
    std::optional<Rational> below{}; ///< No more than this is proved, which spares states too.
    bool restated = false;
    friend bool operator==(const Recursion&, const Recursion&) = default;
};

struct PeriodLeaf {
    std::vector<Multiplier> periods{}; ///< The price of working in period t, which runs from t − 1 to t.
    std::vector<Multiplier> most{};    ///< As in a load leaf.
    std::vector<Multiplier> least{};   ///< As in a load leaf.
    bool crowded = false;              ///< The multipliers alone show that this case has no schedule.
    friend bool operator==(const PeriodLeaf&, const PeriodLeaf&) = default;
};

/// If every case is empty, it proves that there is no schedule, or none that costs less than `below`.
struct PeriodTree {
    using Node = std::variant<PeriodLeaf, TimeSplit, CountSplit>;
    std::vector<Node> nodes{};       ///< In preorder.
    std::optional<Rational> unit{};  ///< For a sum, as in a load tree.
    std::optional<Rational> below{}; ///< For a maximum, the bound to prove.
    /// What the count splits, `most` and `least` name, from 1. If there are none, they name times, as in a load tree.
    std::vector<std::vector<CountTerm>> counts{};
    friend bool operator==(const PeriodTree&, const PeriodTree&) = default;
};

/// A public LoadTree that has the fields of more than one kind. It proves nothing.
struct Mixed {
    unitshop::LoadTree original;
    std::string reason;
    friend bool operator==(const Mixed&, const Mixed&) = default;
};

using Any = std::variant<Block, Assignment, Windows, LoadTree, Recursion, OrderTree, PeriodTree, Mixed>;

} // namespace unitshop::detail::proof
