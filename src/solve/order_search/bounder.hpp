#pragma once

// Everything that the search learns from one case: a bound, its proof, and perhaps a better vector.

#include "check/order_cases.hpp"
#include "solve/order_search/columns.hpp"
#include "solve/order_search/numbers.hpp"
#include "solve/order_search/relaxation.hpp"
#include "solve/search/tree.hpp"

#include <unitshop/costs.hpp>

#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail::order_search {

/// A case of the search, and its latest relaxation.
struct Case {
    int node = 0;
    OrderCase ranges{}; ///< Narrowed.
    std::shared_ptr<const Tangents> tangents{};
    Relaxation relaxation{};
    /// The number of the best vector at which it last added tangents, and its gap at the time.
    int best_seen = -1;
    Rational gap_seen{};

    /// Counts shared tangents in full, and no tableau.
    [[nodiscard]] std::size_t bytes() const;
};

/// Multipliers, and a bound that they prove for some case.
struct Proof {
    OrderLeaf leaf{};
    Rational bound{};
};

enum class Arithmetic { rough, exact };

/// All its costs and bounds leave out what the jobs cost at time m.
class Bounder {
public:
    /// `first` is a feasible vector. Refers to `costs`.
    Bounder(const Costs& costs, std::span<const int> order, std::vector<Rational> first, const Budget& budget);
    Bounder(const Bounder&) = delete; // Its columns refer to its curves.
    Bounder& operator=(const Bounder&) = delete;
    ~Bounder() = default;

    [[nodiscard]] const OrderCases& cases() const { return cases_; }
    [[nodiscard]] const std::vector<Curve>& curves() const { return curves_; }
    [[nodiscard]] const Rational& cost_at_m() const { return cost_at_m_; }
    [[nodiscard]] const std::vector<Rational>& best() const { return best_; }
    /// The cost of best(): a case is closed once it is proved to cost as much.
    [[nodiscard]] const Rational& target() const { return target_; }
    [[nodiscard]] Rational gap(const Case& part) const { return target_ - part.relaxation.value; }
    /// Whether the gap is too small for doubles to tell from none.
    [[nodiscard]] bool is_close(const Case& part) const { return is_noise(gap(part)); }

    /// Solves the case's relaxation, starting from its last one. It turns exact if doubles fail.
    void relax(Case& part, Arithmetic arithmetic);
    /// The proof from the multipliers that `relax` has just left, which are used up. They are rounded as far as the gap
    /// allows. An exact relaxation that reaches the target proves it.
    [[nodiscard]] Proof prove(Case& part) const;
    /// What `leaf` proves for a narrowed case. An empty case counts as reaching the target.
    [[nodiscard]] Proof proof(const OrderCase& ranges, OrderLeaf leaf) const;

    /// Adds tangents at the best vector and its rivals if they are new to the case or the gap has shrunk much. Tells
    /// whether it did.
    bool add_tangents_at_best(Case& part) const;
    /// Adds tangents at the times of the relaxation's solution, if what they underrate there is much of the gap, which
    /// must be positive. Tells whether it did. These times are rounded to a grid, so it can do so only finitely often.
    bool add_tangents_at_solution(Case& part) const;
    /// Looks for a better vector, by rounding the relaxation to an order and timing that, or by rounding it to steps.
    void try_order_of(const Case& part);
    /// Tries the simplest fractions next to the best times: chords may close in on 9/4 without ever reaching it.
    void try_simplest_times();
    /// Finds the best times for the order of the relaxation, offers them, and adds tangents there. The relaxation then
    /// prices that order exactly, so it cannot return to it below the target. Tells whether any tangent is new.
    bool add_tangents_at_order(Case& part);

private:
    [[nodiscard]] bool is_noise(const Rational& cost) const { return cost * (1 << tuning::trusted_bits) <= target_; }
    [[nodiscard]] Rational cost_of(std::span<const Rational> times) const;
    void offer(const std::vector<Rational>& times);
    bool add_tangents(Case& part, std::span<const Rational> times, bool flank_old_ones) const;

    const Budget* budget_;
    Rows rows_;
    OrderCases cases_;
    std::vector<Curve> curves_; ///< By job.
    bool is_convex_and_linear_; ///< Piecewise.
    bool has_steps_;
    Columns columns_;
    Rational cost_at_m_;
    std::vector<Rational> best_;
    Rational target_;
    std::vector<std::vector<Rational>> rivals_; ///< Vectors that cost as little as the best, or all but.
    int improvements_ = 0;                      ///< Counts the changes to the best vector and its rivals.
    std::vector<std::size_t> tried_;            ///< A lossy set of hashes of the orders and pieces that were timed.
};

} // namespace unitshop::detail::order_search
