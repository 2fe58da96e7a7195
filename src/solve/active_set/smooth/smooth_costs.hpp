#pragma once

// F6 and polynomial costs in floating point, in a unit that brings the costs that matter near 1. Those that underflow
// are far below the tolerance.

#include "solve/active_set/big_float.hpp"
#include "solve/active_set/network.hpp"

#include <cmath>

namespace unitshop::detail::active_set {

/// The least level, to within 1, such that no job of some schedule costs more than e^level, if place i costs
/// e^(logarithms[i − 1] + alpha·amount). O(n log(alpha·m)).
[[nodiscard]] double bottleneck_level(std::span<const double> logarithms, double alpha, int machines, Meter& meter);

template <class Float> class SmoothCosts {
public:
    struct Local {
        Float value{};
        Float slope{};
        Float curvature{};
    };

    SmoothCosts(const Costs& costs, std::span<const int> order, long bits, Meter& meter)
        : machines_(costs.instance().machines), meter_(meter) {
        for (const int place : meter.over(1, costs.instance().job_count() + 1)) {
            reaches_.push_back(
                nearest<Float>(latest_completion(place, machines_) - earliest_completion(place, machines_), bits));
            starts_.push_back(reaches_.back() * tuning::start_fill);
        }
        if (costs.is_rational()) {
            scale_polynomial(costs.instance(), order, bits);
        } else {
            scale_exponential(costs.instance(), order, bits);
        }
    }

    /// The exact cost that 1 stands for.
    [[nodiscard]] const Real& unit() const { return unit_; }
    /// No optimal amount of `place` is larger.
    [[nodiscard]] const Float& reach(int place) const { return reaches_[place - 1]; }
    /// Amounts strictly within reach that leave every window slack.
    [[nodiscard]] const Float& start(int place) const { return starts_[place - 1]; }

    [[nodiscard]] Local at(int place, const Float& amount) const {
        using std::exp;
        meter_.charge(1 + coefficients_.size());
        const Float& factor = factors_[place - 1];
        if (coefficients_.empty()) {
            const Float value = exp(factor + (rate_ * amount));
            return {value, value * rate_, value * rate_ * rate_};
        }
        const Float x = (amount + earliest_completion(place, machines_)) * rate_;
        Local sum;
        for (std::size_t k = coefficients_.size(); k-- > 0;) {
            sum.curvature = (sum.curvature * x) + sum.slope;
            sum.slope = (sum.slope * x) + sum.value;
            sum.value = (sum.value * x) + coefficients_[k];
        }
        return {factor * sum.value, factor * rate_ * sum.slope, factor * rate_ * rate_ * sum.curvature * 2};
    }

private:
    /// A cost is factor·Σ coefficient·(rate·time)^k.
    void scale_polynomial(const Instance& instance, std::span<const int> order, long bits) {
        const int time_exponent = std::ilogb(instance.horizon());
        rate_ = std::ldexp(1.0, -time_exponent);
        std::vector<BigFloat> coefficients;
        for (const Rational& coefficient : instance.objective.coefficients) {
            const auto degree = static_cast<int>(coefficients.size());
            coefficients.push_back(ldexp(BigFloat(coefficient, bits), degree * time_exponent));
        }
        const int shape_exponent = ilogb(*std::max_element(coefficients.begin(), coefficients.end()));
        const int weight_exponent = ilogb(BigFloat(instance.jobs[order.front()].weight, bits));
        for (const BigFloat& coefficient : coefficients) {
            coefficients_.push_back(static_cast<Float>(ldexp(coefficient, -shape_exponent)));
        }
        for (const int job : meter_.over(order)) {
            factors_.push_back(static_cast<Float>(ldexp(BigFloat(instance.jobs[job].weight, bits), -weight_exponent)));
        }
        unit_ = pow(Rational(2), shape_exponent + weight_exponent);
    }

    /// A cost is e^(factor + rate·amount). No job of an optimum costs more than n times the bottleneck, which confines
    /// the amounts to where the exponentials are tame.
    void scale_exponential(const Instance& instance, std::span<const int> order, long bits) {
        constexpr long whole_bits = 32;
        const Rational& alpha = instance.objective.alpha;
        std::vector<BigFloat> logarithms;
        std::vector<double> rough;
        for (const int place : meter_.over(1, instance.job_count() + 1)) {
            const Job& job = instance.jobs[order[place - 1]];
            const Rational exponent = alpha * (earliest_completion(place, machines_) - job.due.value_or(0));
            logarithms.push_back(log(BigFloat(job.weight, bits + whole_bits)) + BigFloat(exponent, bits + whole_bits));
            rough.push_back(static_cast<double>(logarithms.back()));
        }
        const double level = bottleneck_level(rough, alpha.to_double(), machines_, meter_);
        const double ceiling = level + std::log(instance.job_count()) + 1;
        // Weights can lift the level past the limit on exponents; a power of two makes up the rest.
        const auto exponent =
            static_cast<int>(std::clamp<double>(level, -limits::exponential_argument, limits::exponential_argument));
        const auto doublings = static_cast<int>((level - exponent) / std::log(2.0));
        unit_ = Real::exp(exponent, pow(Rational(2), doublings));
        const BigFloat unit_logarithm = (log(BigFloat(2, bits + whole_bits)) * doublings) + exponent;
        rate_ = nearest<Float>(alpha, bits);
        const double steepness = alpha.to_double() * machines_;
        for (const int k : meter_.over(0, instance.job_count())) {
            factors_.push_back(static_cast<Float>(logarithms[k] - unit_logarithm));
            if (steepness > 1) {
                const Float at_level = std::min<Float>((level - rough[k]) / alpha.to_double(), reaches_[k]);
                starts_[k] = at_level + ((starts_[k] - at_level) / steepness);
            }
            if (const double reach = (ceiling - rough[k]) / alpha.to_double(); reach < reaches_[k]) {
                reaches_[k] = nearest<Float>(Rational::from_double(reach), bits);
            }
        }
    }

    int machines_;
    Meter& meter_;
    Real unit_;
    Float rate_{};
    std::vector<Float> coefficients_; ///< None for F6.
    std::vector<Float> factors_;
    std::vector<Float> reaches_;
    std::vector<Float> starts_;
};

} // namespace unitshop::detail::active_set
