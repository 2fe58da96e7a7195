#pragma once

#include "solve/search/cut_pool.hpp"
#include "solve/selection/local_combinations.hpp"

#include <memory>
#include <set>

namespace unitshop::detail::selection {

/// Makes Gomory's fractional cuts into a pool, whose groups of jobs are the candidates and then all the others.
class GomoryCuts {
public:
    /// Refers to `candidates`.
    explicit GomoryCuts(const Candidates& candidates);

    /// Cuts that the solution of `program` breaks. Each is derived in integers, so it holds whatever that solution is.
    [[nodiscard]] std::vector<StepRow> separate(const BoxedSimplex& program, const Budget& budget);
    /// A certificate is written from it after the search has ended.
    [[nodiscard]] const std::shared_ptr<CutPool>& pool() const { return pool_; }

private:
    /// The combination of some of `rows` with the multipliers numerator / denominator, and the shares that are rounded
    /// up.
    struct Recipe {
        std::span<const StepRow> rows;
        std::span<const std::pair<int, int>> numerators; ///< A row, and its numerator, which is not zero.
        int denominator;
        const Chosen& rounds_up;
    };

    std::optional<StepRow> derive(const Recipe& recipe, std::span<const double> values);
    std::vector<StepRow> derive_all(std::span<const StepRow> rows, std::vector<Proposal> proposals,
                                    const BoxedSimplex& program, const Budget& budget);
    std::optional<StepRow> cut_on_size(std::span<const double> values);

    const Candidates* candidates_;
    Chosen most_;                      // As many candidates as can be on time.
    std::optional<Overload> one_more_; // Why there are no more.
    std::shared_ptr<CutPool> pool_;
    std::set<int> times_; // Of the load rules in any cut.
};

} // namespace unitshop::detail::selection
