// The slopes of F6 as long fixed-point integers.
//
// The slope at time c is w·e^(α(c − due)), times a common factor e^α − 1 that is left out. The power is rounded as a
// function of its exponent alone and then multiplied by the exact weight. So slopes that cancel symbolically cancel
// here too, however large they are, and leave the decision to the small ones.

#include "solve/flow/rational_slopes.hpp"
#include "solve/flow/rounded.hpp"

#include <unitshop/limits.hpp>

#include <mpfr.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>

namespace unitshop::detail::flow {
namespace {

/// The potentials of all nodes together stay within about this many bits.
constexpr long memory_bits = 1L << 31;
/// Multipliers are a·e^k with k a multiple of this, so that neighbours add up to few terms.
constexpr int exponent_grid = 64;

/// mantissa·2^exponent.
struct Binary {
    Big mantissa = 0;
    long exponent = 0;

    [[nodiscard]] long magnitude() const { return bit_length(mantissa) + exponent; }
    /// The leading `bits` bits.
    [[nodiscard]] Binary cut(long bits) const {
        const long dropped = std::max(bit_length(mantissa) - bits, 0L);
        return {.mantissa = mantissa >> dropped, .exponent = exponent + dropped};
    }
    friend Binary operator*(const Binary& a, const Binary& b) {
        return {.mantissa = a.mantissa * b.mantissa, .exponent = a.exponent + b.exponent};
    }
};

/// function(x) to `bits` bits, for an x within the limit on exponents.
Binary evaluate(decltype(mpfr_exp)& function, const Rational& x, long bits) {
    Binary result;
    const mpq_class argument = x.to_mpq();
    mpfr_t value;
    mpfr_init2(value, bits + 32);
    mpfr_set_q(value, argument.get_mpq_t(), MPFR_RNDN);
    function(value, value, MPFR_RNDN);
    result.exponent = mpfr_get_z_2exp(result.mantissa.get_mpz_t(), value);
    mpfr_clear(value);
    return result.cut(bits);
}

/// A power is split as e^(α(c − due − r))·e^(αr), where r = ⌊c − due⌋ mod (m + 1). So a place needs two first factors.
struct Powers {
    struct Place {
        std::array<Binary, 2> factors; ///< With the weight.
        int remainder = 0;             ///< r at offset −1.
    };
    std::vector<Place> places;
    std::vector<Binary> steps; ///< e^(αr)
    long unit = 0;             ///< Slopes are multiples of 2^unit.

    [[nodiscard]] std::pair<const Binary&, const Binary&> factors(int place, int offset) const {
        const int r = places[place].remainder + offset + 1;
        const int period = static_cast<int>(steps.size());
        return {places[place].factors[r / period], steps[r % period]};
    }
    void get(int place, int offset, Big& slope) const {
        const auto [factor, step] = factors(place, offset);
        slope = factor.mantissa * step.mantissa;
        if (const long shift = factor.exponent + step.exponent - unit; shift >= 0) {
            slope <<= shift;
        } else {
            slope >>= -shift;
        }
    }
};

Powers powers_of(const Instance& instance, std::span<const int> order, std::span<const Rational> weights, int bits) {
    const Rational& alpha = instance.objective.alpha;
    const int period = instance.machines + 1;
    Powers powers{.places = std::vector<Powers::Place>(order.size() + 1), .steps = {}};
    for (int r = 0; r < period; ++r) {
        powers.steps.push_back(evaluate(mpfr_exp, alpha * r, bits));
    }
    for (int place = 1; place <= std::ssize(order); ++place) {
        const Rational lateness = place - 1 - *instance.jobs[order[place - 1]].due;
        const Rational remainder = lateness.floor() - ((lateness / period).floor() * period);
        const Binary weight{.mantissa = from_rational<Big>(weights[place - 1])};
        const auto factor = [&](int ahead) {
            return weight * evaluate(mpfr_exp, alpha * (lateness - remainder + ahead), bits);
        };
        powers.places[place] = {.factors = {factor(0), factor(period)},
                                .remainder = static_cast<int>(*remainder.to_int64())};
    }
    return powers;
}

/// Takes the unit in which no slope loses a bit, unless memory forbids. Then it keeps the bits just below the largest
/// cost that no schedule avoids, and returns false.
bool choose_unit(Powers& powers, const Instance& instance, int precision) {
    const Shape shape{.n = instance.job_count(), .m = instance.machines};
    long finest = std::numeric_limits<long>::max();
    long unavoidable = std::numeric_limits<long>::min();
    for (int place = 1; place <= shape.n; ++place) {
        if (const auto [factor, step] = powers.factors(place, shape.low(place)); factor.mantissa != 0) {
            // The exponent can fall by one where the first factor changes.
            finest = std::min(finest, factor.exponent + step.exponent - 1);
            unavoidable = std::max(unavoidable, factor.magnitude() + step.magnitude());
        }
    }
    if (unavoidable < finest) {
        return true;
    }
    const long depth = std::max(memory_bits / shape.n, 8L * precision) + powers.steps[1].magnitude();
    powers.unit = std::max(finest, unavoidable - depth);
    return powers.unit == finest;
}

/// Turns a count of units into one term a·e^k.
class TermWriter {
public:
    TermWriter(Binary unit, int bits) : unit_(std::move(unit)), bits_(bits) {}

    Real operator()(const Big& units) {
        if (units == 0) {
            return {};
        }
        const Binary value = Binary{.mantissa = units}.cut(bits_) * unit_;
        const long logarithm = std::lround(static_cast<double>(value.magnitude()) * std::numbers::ln2);
        const long k = std::clamp<long>(logarithm, -limits::exponential_argument, limits::exponential_argument) /
                       exponent_grid * exponent_grid;
        const auto [inverse, is_new] = inverses_.try_emplace(k);
        if (is_new) {
            inverse->second = evaluate(mpfr_exp, -k, bits_);
        }
        const auto [mantissa, exponent] = (value * inverse->second).cut(bits_);
        const mpq_class coefficient(mantissa << std::max(exponent, 0L), Big(1) << std::max(-exponent, 0L));
        return Real::exp(k, Rational(coefficient));
    }

private:
    Binary unit_;
    int bits_;
    std::map<long, Binary> inverses_; ///< e^−k
};

} // namespace

RoundedSlopes exponential_slopes(const Costs& costs, std::span<const int> order, int precision) {
    const Instance& instance = costs.instance();
    const Rational& alpha = instance.objective.alpha;
    // With a small α, neighbouring slopes differ by a share α, and neighbouring differences by α².
    const int bits = precision + (2 * static_cast<int>(bit_length(from_rational<Big>(1 / alpha))));

    std::vector<Rational> weights;
    weights.reserve(order.size());
    for (const int job : order) {
        weights.push_back(instance.jobs[job].weight);
    }
    const mpq_class scale = make_integers(weights, bits).scale.to_mpq();
    Powers powers = powers_of(instance, order, weights, bits);
    const bool is_whole = choose_unit(powers, instance, bits);

    const long spare = bit_length(scale.get_num()) + bits;
    const Binary inverse_scale{.mantissa = (scale.get_den() << spare) / scale.get_num(),
                               .exponent = powers.unit - spare};
    return {.slopes = std::make_unique<SlopesBy<Big, Powers>>(std::move(powers), instance.machines),
            .value_of = TermWriter(evaluate(mpfr_expm1, alpha, bits) * inverse_scale, bits),
            .precision = bits,
            .is_truncated = !is_whole};
}

} // namespace unitshop::detail::flow
