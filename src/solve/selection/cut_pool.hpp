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
    explicit CutPool(const Candidates& candidates);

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

    /// The combination of `rows` with the multipliers numerators / denominator, and the shares that are rounded up.
    struct Recipe {
        std::span<const StepRow> rows;
        std::span<const int> numerators;
        int denominator;
        const Chosen& rounds_up;
    };

    std::optional<StepRow> derive(const Recipe& recipe, std::span<const double> values);
    std::optional<StepRow> cut_on_size(std::span<const double> values);
    [[nodiscard]] LoadCut for_checker(const Derivation& derivation, std::span<const int> numbers) const;

    const Candidates* candidates_;
    Chosen most_;                                       // As many candidates as can be on time.
    std::optional<Overload> one_more_;                  // Why there are no more.
    std::vector<Derivation> derivations_{Derivation()}; // From 1.
    std::set<int> times_;                               // Of the load rules in any of them.
    std::size_t bytes_ = 0;
};

} // namespace unitshop::detail::selection
