#pragma once

#include <unitshop/curve.hpp>
#include <unitshop/instance.hpp>
#include <unitshop/rational.hpp>
#include <unitshop/real.hpp>

#include <optional>
#include <span>
#include <vector>

/// @file
/// What each job costs at each time, and the shapes of those costs.

namespace unitshop {

/// The cost functions of an instance's jobs, weights included. Shapes are decided exactly on [m, n + m − 1].
/// It refers to the instance, which must outlive it and stay unchanged.
class Costs {
public:
    /// Throws InvalidInput unless `instance` is valid.
    explicit Costs(const Instance& instance);
    explicit Costs(const Instance&&) = delete;

    /// The one that it was made from.
    [[nodiscard]] const Instance& instance() const noexcept { return *instance_; }

    /// Whether costs are rational at rational times: all but F5 and F6.
    [[nodiscard]] bool is_rational() const noexcept { return family_ != Family::exponential; }
    /// Whether every cost is a Curve: all but F5, F6 and polynomials of degree 3 or more.
    [[nodiscard]] bool is_piecewise_quadratic() const noexcept { return family_ == Family::curve; }
    /// Whether all jobs share one f, so that sorting by weight is agreeable (Lemma 1).
    [[nodiscard]] bool differ_by_weight_only() const noexcept;
    /// Whether the optimum can be irrational, so that a tolerance applies.
    [[nodiscard]] bool optimum_can_be_irrational() const noexcept;

    /// The cost of completing `job` at `time`.
    [[nodiscard]] Real value(int job, const Rational& time) const;
    /// The same, faster. Requires is_rational().
    [[nodiscard]] Rational rational_value(int job, const Rational& time) const;
    /// The cost of completing each job j at completion[j]: the sum of their costs, or the greatest if is_maximum.
    [[nodiscard]] Real total(std::span<const Rational> completion) const;
    /// The derivative from the left.
    [[nodiscard]] Real left_slope(int job, const Rational& time) const { return slope(job, time, false); }
    /// The derivative from the right.
    [[nodiscard]] Real right_slope(int job, const Rational& time) const { return slope(job, time, true); }
    /// The cost of `job` as a curve. Requires is_piecewise_quadratic().
    [[nodiscard]] Curve curve(int job) const;

    /// Whether every job's cost is convex.
    [[nodiscard]] bool is_convex() const { return bends(true); }
    /// Whether every job's cost is concave.
    [[nodiscard]] bool is_concave() const { return bends(false); }
    /// Whether f[a] − f[b] is nondecreasing, so that giving `a` the earlier of their two times never costs more.
    [[nodiscard]] bool may_precede(int a, int b) const;

private:
    enum class Family { curve, polynomial, exponential };

    [[nodiscard]] const Job& job_at(int job) const { return instance_->jobs[static_cast<std::size_t>(job)]; }
    [[nodiscard]] const Rational& weight_of(int job) const {
        return is_maximum_ ? instance_->time_unit : job_at(job).weight;
    }
    [[nodiscard]] const Curve& shape(int job) const;
    [[nodiscard]] Rational shift(int job) const;
    [[nodiscard]] Real exponential(int job, const Rational& time) const;
    [[nodiscard]] Real slope(int job, const Rational& time, bool right) const;
    [[nodiscard]] bool bends(bool convex) const;

    // A job costs weight·shape(time − shift), where the shift is its due date if the objective uses one.
    const Instance* instance_;
    Family family_ = Family::curve;
    bool shifted_ = false;
    std::optional<Curve> common_shape_;
    bool is_constant_ = false; ///< The common, unshifted shape is constant up to the horizon.
    bool is_maximum_ = false;
};

} // namespace unitshop
