#pragma once

#include "solve/selection/boxed_simplex.hpp"
#include "solve/selection/candidates.hpp"

#include <unitshop/certificate.hpp>

#include <set>

namespace unitshop::detail::selection {

/// Makes Gomory's fractional cuts, and remembers how each was derived.
class CutPool {
public:
    /// Refers to `candidates`.
    explicit CutPool(const Candidates& candidates) : candidates_(&candidates) {}

    /// Cuts that the solution of `program` breaks. Each is derived in integers, so it holds whatever that solution is.
    [[nodiscard]] std::vector<StepRow> separate(const BoxedSimplex& program, const Budget& budget);
    /// Gives `tree` the cuts that its leaves rest on, and renumbers the leaves' multipliers to match.
    void attach(LoadTree& tree, const Poll& poll) const;

    [[nodiscard]] std::size_t bytes() const { return bytes_; }

private:
    /// Its multipliers and shifts are the numerators over `denominator`.
    struct Derivation {
        using Terms = std::vector<std::pair<int, int>>;
        int denominator = 1;
        Terms load{};
        Terms cuts{};
        Terms shifts{}; ///< By candidate.
    };

    std::optional<StepRow> derive(const BoxedSimplex& program, std::span<const int> numerators, int denominator);
    [[nodiscard]] LoadCut for_checker(const Derivation& derivation, std::span<const int> numbers) const;

    const Candidates* candidates_;
    std::vector<Derivation> derivations_{Derivation()}; // From 1.
    std::set<int> times_;                               // Of the load rules in any of them.
    std::size_t bytes_ = 0;
};

} // namespace unitshop::detail::selection
