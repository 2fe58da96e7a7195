#pragma once

// How each cut of a search was derived. The checker takes no cut on trust: it adds up the same rules and rounds them
// itself. A search makes far more cuts than its proof needs, so only the needed ones are written.

#include "problem/poll.hpp"
#include "proof/kinds.hpp"

#include <span>
#include <vector>

namespace unitshop::detail {

/// A fraction between 0 and 1 of the rule, cut or shift with this index. Its denominator is that of its cut.
struct CutTerm {
    int index = 0;
    int numerator = 0;
};

/// A combination of rules and earlier cuts, in which each job's share is shifted and then rounded down.
struct CutDerivation {
    int denominator = 1;
    std::vector<CutTerm> rules{};  ///< By the time of the load rule.
    std::vector<CutTerm> cuts{};   ///< By index of the pool.
    std::vector<CutTerm> shifts{}; ///< By group of jobs. The other groups have none.
};

/// No cut is ever removed, as later ones may be derived from it.
class CutPool {
public:
    /// Jobs of one group have the same shift in every cut. Groups are numbered from 0 to at most the number of jobs.
    explicit CutPool(std::vector<int> group_of_job) : group_of_job_(std::move(group_of_job)) {}

    [[nodiscard]] int size() const { return static_cast<int>(cuts_.size()); }
    [[nodiscard]] std::size_t bytes() const { return bytes_; }
    /// Returns the cut's index. They count from 0.
    int add(CutDerivation cut);

    /// Gives `tree` the cuts that its leaves rest on. They name cuts by index of the pool, and are renumbered to match.
    void write_used(proof::LoadTree& tree, const Poll& poll) const;

private:
    [[nodiscard]] LoadCut written(const CutDerivation& cut, std::span<const int> numbers) const;

    std::vector<int> group_of_job_;
    std::vector<CutDerivation> cuts_;
    std::size_t bytes_ = 0;
};

} // namespace unitshop::detail
