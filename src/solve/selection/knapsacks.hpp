#pragma once

#include "proof/kinds.hpp"
#include "solve/selection/boxed_simplex.hpp"
#include "solve/selection/candidates.hpp"

namespace unitshop::detail::selection {

/// A candidate that a case holds on time, or late.
struct Decision {
    int candidate = 0;
    bool is_on_time = false;
};

/// The linear relaxation of choosing candidates. Each load rule and each cut is a knapsack, and only those that are
/// tight, or lately were, are in the program. It keeps exact multipliers, and the program only finds corrections.
///
/// All costs, bounds and multipliers here are integers: the real ones times `scale()`.
class Knapsacks {
public:
    /// Refers to `candidates`.
    explicit Knapsacks(const Candidates& candidates);

    [[nodiscard]] const Rational& scale() const { return scale_; }
    [[nodiscard]] const Rational& heaviest() const { return heaviest_; }
    [[nodiscard]] Rational cost_of(const Chosen& chosen) const;
    [[nodiscard]] const BoxedSimplex& program() const { return program_; }

    void set_case(std::vector<Decision> decisions);
    void add_row(StepRow row);
    /// Improves the multipliers, with a precision relative to `gap` > 0. Returns whether the program was solved.
    bool improve(const Rational& gap, const Budget& budget);

    /// The multipliers, and the exact bound that they give in the present case.
    [[nodiscard]] proof::LoadLeaf leaf() const;
    [[nodiscard]] Rational bound() const;
    /// The program's solution, rounded down and then filled up.
    [[nodiscard]] std::optional<Chosen> rounded() const;

private:
    bool add_broken_load_rule();
    void remove_idle_rows();
    void find_surplus();

    const Candidates* candidates_;
    Rational scale_;
    std::vector<Rational> weights_;
    Rational heaviest_;
    Rational total_; // Of all weights, also the hopeless.
    BoxedSimplex program_;
    std::vector<Decision> decisions_;
    std::vector<Rational> multipliers_; // By row.
    std::vector<int> idle_;             // By row: for how many solves it has not been tight.
    std::vector<Rational> surplus_;     // By candidate: its price for being on time, less its weight.
};

} // namespace unitshop::detail::selection
