#pragma once

// The rules of VIPR. The program's rows are numbered from 0, and each step derives the next row from earlier ones.
//
// The invariant: a row holds at every feasible point that meets the row's assumptions and is better than all the
// solutions that are listed. So a row without assumptions that bounds the objective bounds it for those points, and
// the others are no better than the best solution.

#include "check/vipr/combination.hpp"
#include "check/vipr/program.hpp"

#include <unitshop/check.hpp>

#include <array>
#include <map>
#include <memory>
#include <stdexcept>

namespace unitshop::detail::vipr {

/// A solution, a step or the claim does not hold.
struct FalseProof : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// That there is no feasible point, or else that the optimum is in a range. An infinite end is missing.
struct Claim {
    bool infeasible = false;
    std::optional<Rational> lower{};
    std::optional<Rational> upper{};
};

/// A column, and `at_least` for its lower bound or `at_most` for its upper one.
using BoundOf = std::pair<int, int>;

struct Step {
    enum class Reason { assumption, combination, weak_combination, rounding, split, solution };
    struct Multiple {
        int row;
        Rational factor;
    };
    /// One side of a split: the row that was derived there, and the row that was assumed.
    struct Case {
        int row;
        int assumption;
    };

    Row row{};
    Reason reason{};
    std::vector<Multiple> multiples{};
    std::map<BoundOf, int> local_bounds{}; ///< The rows that a weak combination uses in place of global bounds.
    std::array<Case, 2> cases{};
};

/// What a proof has shown.
struct Conclusion {
    Program program{};
    Claim claim{};
    Verdict verdict = Verdict::false_claim; ///< Any other says that the claim is proved.
    std::optional<Rational> best{};         ///< The objective of the best solution …
    Terms best_point{};                     ///< … and its values.
};

/// It is given the solutions, then the steps, and then concludes. Each of these may throw FalseProof, which ends it.
class Checker {
public:
    /// `conclusion` has the program and the claim, and gets the rest. It must outlive the checker.
    explicit Checker(Conclusion& conclusion);

    void add_solution(Terms point);
    void add_step(Step step);
    /// Frees a row that no later step may cite. It cannot make a false proof pass.
    void forget(int row);
    void conclude();

private:
    using Assumptions = std::vector<int>; ///< The numbers of rows, in order.
    struct Known {
        Row row;
        Assumptions assumptions{};
    };

    void learn(Known known);
    [[nodiscard]] const Known& cited(int row) const;
    [[nodiscard]] bool is_integral(const Terms& terms) const;
    /// The sense in which steps bound the objective.
    [[nodiscard]] int proved_sense() const;
    /// The end of the claimed range that the steps must prove.
    [[nodiscard]] const std::optional<Rational>& claimed_bound() const;
    [[nodiscard]] bool proves_claim(const Row& row) const;
    [[nodiscard]] bool bounds_prove_claim() const;
    void require_implied(const Row& derived, const Row& stated) const;

    /// What the reason of a step gives. It must dominate the step's row.
    [[nodiscard]] Known derived_by(const Step& step);
    [[nodiscard]] Known combined(const Step& step);
    [[nodiscard]] Known completed(Known sum, const Step& step) const;
    [[nodiscard]] Rational bound_for(const BoundOf& wanted, const Step& step, Assumptions& assumptions) const;
    [[nodiscard]] Known rounded(Known sum) const;
    [[nodiscard]] Known unsplit(const Step& step) const;
    [[nodiscard]] Row cut_off() const;

    Conclusion* conclusion_;
    const Program* program_;
    std::vector<std::unique_ptr<Known>> rows_;  // Null once it is forgotten.
    std::map<BoundOf, Rational> global_bounds_; // The tightest among the rows with one term and no assumptions.
    bool is_claim_derived_;
    Combination combination_;
};

} // namespace unitshop::detail::vipr
