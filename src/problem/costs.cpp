// Every objective belongs to one of three families: curves, polynomials of degree 3 or more, and exponentials.

#include "number/refuse.hpp"

#include <unitshop/costs.hpp>

#include <algorithm>

namespace unitshop {
namespace {

/// The objective's f as a curve in C − due, or in C. Nothing if it is no curve, or differs from job to job.
std::optional<Curve> common_shape(const Objective& objective, int machines) {
    const auto zero_then = [](const Quadratic& late) { return Curve({0}, {{}, late}); };
    switch (objective.type) {
    case ObjectiveType::makespan:
    case ObjectiveType::max_lateness:
    case ObjectiveType::completion: return Quadratic{.linear = 1};
    case ObjectiveType::squared_completion: return Quadratic{.square = 1};
    case ObjectiveType::squared_waiting: return Curve({.square = 1}).transformed(1, machines);
    case ObjectiveType::squared_tardiness: return zero_then({.square = 1});
    case ObjectiveType::tardiness: return zero_then({.linear = 1});
    case ObjectiveType::late_jobs: return zero_then({.constant = 1});
    case ObjectiveType::piecewise_linear: return Curve::through(objective.points);
    case ObjectiveType::polynomial: {
        std::vector<Rational> a = objective.coefficients;
        a.resize(std::max<std::size_t>(a.size(), 3));
        if (std::all_of(a.begin() + 3, a.end(), std::mem_fn(&Rational::is_zero))) {
            return Quadratic{.constant = a[0], .linear = a[1], .square = a[2]};
        }
        return std::nullopt;
    }
    case ObjectiveType::custom:
        return objective.curves.size() == 1 ? std::optional(objective.curves.front()) : std::nullopt;
    case ObjectiveType::discounted:
    case ObjectiveType::exponential_lateness: break;
    }
    return std::nullopt;
}

// A time may be a long fraction, so these bring it into as few operations as they can.

Rational weighted_value(const Rational& weight, const Curve& curve, const Rational& x) {
    const Quadratic& piece = curve.pieces()[curve.piece_at(x)];
    if (x.is_integer() || piece.square.is_zero()) {
        return weight * piece(x);
    }
    // A completed square needs no gcd of two long numbers.
    const Rational vertex = -piece.linear / (piece.square * 2);
    const auto squared = [](const Rational& y) { return y * y; };
    Rational value = (vertex.is_zero() ? squared(x) : squared(x - vertex)) * (weight * piece.square);
    if (const Rational height = piece(vertex); !height.is_zero()) {
        value += weight * height;
    }
    return value;
}

Rational weighted_slope(const Rational& weight, const Curve& curve, const Rational& x, bool right) {
    const Quadratic& piece = curve.pieces()[right ? curve.piece_after(x) : curve.piece_at(x)];
    Rational slope = weight * piece.square * 2 * x;
    if (!piece.linear.is_zero()) {
        slope += weight * piece.linear;
    }
    return slope;
}

/// Σ coefficient(k)·x^k for k below `count`, by Horner's rule. At a fraction it reduces only once, at the end.
template <class Coefficient> Rational horner(std::size_t count, Coefficient coefficient, const Rational& x) {
    if (x.is_integer()) {
        Rational value;
        for (std::size_t k = count; k-- > 0;) {
            value = (value * x) + coefficient(k);
        }
        return value;
    }
    const mpq_class at = x.to_mpq();
    mpq_class value;
    mpz_class& above = value.get_num();
    mpz_class& below = value.get_den();
    mpz_class addend;
    for (std::size_t k = count; k-- > 0;) {
        above *= at.get_num();
        below *= at.get_den();
        if (const auto word = coefficient(k).to_int64()) {
            addend = below * long{*word};
            above += addend;
            continue;
        }
        const mpq_class term = coefficient(k).to_mpq();
        const mpz_class missing = term.get_den() / ::gcd(below, term.get_den());
        above *= missing;
        below *= missing;
        above += below / term.get_den() * term.get_num();
    }
    return Rational(std::move(value));
}

} // namespace

Costs::Costs(const Instance& instance)
    : instance_(&instance), shifted_(uses_due_dates(instance.objective.type)),
      is_maximum_(is_maximum(instance.objective.type)) {
    validate(instance);
    const ObjectiveType type = instance.objective.type;
    common_shape_ = common_shape(instance.objective, instance.machines);
    if (common_shape_) {
        is_constant_ = !shifted_ && (*common_shape_)(instance.machines) == (*common_shape_)(instance.horizon());
    } else if (type != ObjectiveType::custom) {
        family_ = type == ObjectiveType::polynomial ? Family::polynomial : Family::exponential;
    }
}

bool Costs::optimum_can_be_irrational() const noexcept {
    return family_ == Family::exponential || (family_ == Family::polynomial && !instance_->has_integer_times());
}

bool Costs::differ_by_weight_only() const noexcept {
    return !shifted_ && instance_->objective.curves.size() <= 1;
}

const Curve& Costs::shape(int job) const {
    return common_shape_ ? *common_shape_ : instance_->objective.curves[job];
}

Rational Costs::shift(int job) const {
    return shifted_ ? job_at(job).due.value_or(0) : 0;
}

/// The part of an F5 or F6 cost that varies with time.
Real Costs::exponential(int job, const Rational& time) const {
    const Objective& objective = instance_->objective;
    return shifted_ ? Real::exp(objective.alpha * (time - shift(job)), weight_of(job))
                    : Real::exp(-objective.rate * time, -weight_of(job));
}

Real Costs::value(int job, const Rational& time) const {
    if (is_rational()) {
        return rational_value(job, time);
    }
    return shifted_ ? exponential(job, time) : exponential(job, time) + weight_of(job);
}

Rational Costs::rational_value(int job, const Rational& time) const {
    if (family_ == Family::curve) {
        const Rational& weight = weight_of(job);
        return shifted_ ? weighted_value(weight, shape(job), time - shift(job))
                        : weighted_value(weight, shape(job), time);
    }
    detail::refuse_unless(is_rational(), why::costs_not_rational, to_string(instance_->objective.type));
    const std::vector<Rational>& coefficients = instance_->objective.coefficients;
    return weight_of(job) * horner(coefficients.size(), [&](std::size_t k) { return coefficients[k]; }, time);
}

Real Costs::total(std::span<const Rational> completion) const {
    detail::refuse_unless(completion.size() == instance_->jobs.size(), why::time_count, completion.size(),
                          instance_->jobs.size());
    if (is_maximum_) {
        Rational greatest = rational_value(0, completion[0]);
        for (int job = 1; job < instance_->job_count(); ++job) {
            greatest = std::max(greatest, rational_value(job, completion[job]));
        }
        return greatest;
    }
    Sum sum;
    for (int job = 0; job < instance_->job_count(); ++job) {
        sum += value(job, completion[job]);
    }
    return sum.total();
}

Real Costs::slope(int job, const Rational& time, bool right) const {
    const Objective& objective = instance_->objective;
    if (family_ == Family::exponential) {
        return exponential(job, time) * (shifted_ ? objective.alpha : -objective.rate);
    }
    if (family_ == Family::curve) {
        const Rational& weight = weight_of(job);
        return shifted_ ? weighted_slope(weight, shape(job), time - shift(job), right)
                        : weighted_slope(weight, shape(job), time, right);
    }
    const auto derived = [&](std::size_t k) { return objective.coefficients[k + 1] * (k + 1); };
    return weight_of(job) * horner(objective.coefficients.size() - 1, derived, time);
}

Curve Costs::curve(int job) const {
    detail::refuse_unless(is_piecewise_quadratic(), why::costs_not_curves, to_string(instance_->objective.type));
    return shape(job).transformed(weight_of(job), shift(job));
}

bool Costs::bends(bool convex) const {
    const auto bends_right_way = [&](int job) {
        if (family_ != Family::curve) {
            // These are strictly convex, apart from F5, which is strictly concave.
            const bool is_discounted = instance_->objective.type == ObjectiveType::discounted;
            return convex != is_discounted || instance_->job_count() == 1;
        }
        const Rational from = instance_->machines - shift(job);
        const Rational to = instance_->horizon() - shift(job);
        return convex ? shape(job).is_convex(from, to) : shape(job).is_concave(from, to);
    };
    for (int job = 0; job < instance_->job_count(); ++job) {
        if (weight_of(job).is_zero()) {
            continue;
        }
        if (!bends_right_way(job)) {
            return false;
        }
        if (differ_by_weight_only()) {
            break;
        }
    }
    return true;
}

bool Costs::may_precede(int a, int b) const {
    if (a == b || is_constant_) {
        return true;
    }
    // A convex cost that is no lighter and due no later is nowhere less steep. This spares building the curves,
    // and telling apart exponentials that share thousands of digits.
    const bool is_convex_in_lateness = shifted_ && instance_->objective.type != ObjectiveType::late_jobs;
    if (is_convex_in_lateness && weight_of(b) <= weight_of(a) && shift(a) <= shift(b)) {
        return true;
    }
    if (family_ == Family::exponential && shifted_) {
        return exponential(a, 0) >= exponential(b, 0);
    }
    if (differ_by_weight_only()) {
        return weight_of(a) >= weight_of(b);
    }
    return (curve(a) - curve(b)).is_nondecreasing(instance_->machines, instance_->horizon());
}

} // namespace unitshop
