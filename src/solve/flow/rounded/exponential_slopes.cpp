// The slopes of F6 as binary numbers.
//
// The slope at time c is w·e^(α(c − due)), times a common factor e^α − 1 that is left out. The power is rounded as a
// function of its exponent alone and then multiplied by the exact weight. So slopes that cancel symbolically cancel
// here too, however large they are, and leave the decision to the small ones.

#include "solve/flow/rational_slopes.hpp"

#include <unitshop/limits.hpp>

#include <mpfr.h>

#include <array>
#include <cmath>
#include <map>
#include <numbers>

namespace unitshop::detail::flow {
namespace {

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
    return result.truncated(bits);
}

/// A power is split as e^(α(c − due − r))·e^(αr), where r = ⌊c − due⌋ mod (m + 1). So a place needs two first factors.
struct Powers {
    struct Place {
        std::array<int, 2> factors{}; ///< Positions in the list.
        int remainder = 0;            ///< r at offset −1.
        Rational weight;              ///< An integer. Unlike a Big, a short one is held right here.
    };
    std::vector<Place> places;
    std::vector<Binary> factors; ///< Each has `bits` bits, as has each step.
    std::vector<Binary> steps;   ///< e^(αr)
    int bits;

    void operator()(int place, int offset, Binary& slope) const {
        const int r = places[place].remainder + offset + 1;
        const int period = static_cast<int>(steps.size());
        const Binary& factor = factors[places[place].factors[r < period ? 0 : 1]];
        const Binary& step = steps[r < period ? r : r - period];
        slope.exponent = factor.exponent + step.exponent + bits;
        if (const std::optional<Word> weight = places[place].weight.to_int64(); weight && bits > 64 && bits < 128) {
            multiply_short(factor.mantissa, step.mantissa, *weight, slope.mantissa);
            return;
        }
        slope.mantissa = factor.mantissa * step.mantissa;
        slope.mantissa >>= bits;
        mpz_mul(slope.mantissa.get_mpz_t(), slope.mantissa.get_mpz_t(), GmpView(places[place].weight).numerator());
    }

    /// The same product for mantissas of two limbs, as is usual. Most of its time would go into calling GMP.
    void multiply_short(const Big& a, const Big& b, Word weight, Big& product) const {
        __extension__ using Half = unsigned __int128;
        const auto limb = [](const Big& value, int index) -> Half { return mpz_getlimbn(value.get_mpz_t(), index); };
        const Half middle = (limb(a, 0) * limb(b, 1)) + ((limb(a, 0) * limb(b, 0)) >> 64U) + (limb(a, 1) * limb(b, 0));
        const Half power = ((limb(a, 1) * limb(b, 1)) << (128 - bits)) + (middle >> (bits - 64));
        const Half low = Half{static_cast<mp_limb_t>(power)} * weight;
        const Half high = ((power >> 64U) * weight) + (low >> 64U);
        mp_limb_t* const limbs = mpz_limbs_write(product.get_mpz_t(), 3);
        limbs[0] = static_cast<mp_limb_t>(low);
        limbs[1] = static_cast<mp_limb_t>(high);
        limbs[2] = static_cast<mp_limb_t>(high >> 64U);
        mpz_limbs_finish(product.get_mpz_t(), 3);
    }
};

Powers powers_of(const Instance& instance, std::span<const int> order, std::span<const Rational> weights, int bits,
                 Meter& meter) {
    const Rational& alpha = instance.objective.alpha;
    const int period = instance.machines + 1;
    Powers powers{.places = std::vector<Powers::Place>(order.size() + 1), .factors = {}, .steps = {}, .bits = bits};
    for (const int r : meter.over(0, period)) {
        powers.steps.push_back(evaluate(mpfr_exp, alpha * r, bits));
    }
    std::map<Rational, int> known;
    for (const int place : meter.over(1, instance.job_count() + 1)) {
        const Rational lateness = place - 1 - *instance.jobs[order[place - 1]].due;
        const Rational remainder = lateness.floor() - ((lateness / period).floor() * period);
        const auto factor = [&](int ahead) {
            const auto [power, is_new] =
                known.try_emplace(lateness - remainder + ahead, static_cast<int>(known.size()));
            if (is_new) {
                powers.factors.push_back(evaluate(mpfr_exp, alpha * power->first, bits));
            }
            return power->second;
        };
        powers.places[place] = {.factors = {factor(0), factor(period)},
                                .remainder = static_cast<int>(*remainder.to_int64()),
                                .weight = weights[place - 1].floor()};
    }
    return powers;
}

/// Turns a sum of slopes into one term a·e^k. It takes k so low that a is whole, which the checker handles faster.
class TermWriter {
public:
    TermWriter(Binary unit, int bits) : unit_(std::move(unit)), bits_(bits) {}

    Real operator()(const Binary& sum) {
        if (sum.mantissa == 0) {
            return {};
        }
        const Binary value = sum.truncated(bits_) * unit_;
        const double logarithm = static_cast<double>(value.magnitude() - bits_ - 1) * std::numbers::ln2;
        const long k =
            std::clamp<long>(std::lround(std::floor(logarithm / tuning::exponent_grid)) * tuning::exponent_grid,
                             -limits::exponential_argument, limits::exponential_argument);
        const auto [inverse, is_new] = inverses_.try_emplace(k);
        if (is_new) {
            inverse->second = evaluate(mpfr_exp, -k, bits_);
        }
        return Real::exp(k, (value * inverse->second).truncated(bits_).to_rational());
    }

private:
    Binary unit_;
    int bits_;
    std::map<long, Binary> inverses_; ///< e^−k
};

} // namespace

RoundedSlopes exponential_slopes(const Costs& costs, std::span<const int> order, int precision, Meter& meter) {
    const Instance& instance = costs.instance();
    const Rational& alpha = instance.objective.alpha;
    // With a small α, neighbouring slopes differ by a share α, and neighbouring differences by α².
    // With a large one, a cycle whose dearest block of places cancels has a cost that is smaller by about e^(αm).
    const auto steepness =
        static_cast<int>(std::min<double>(1.5 * alpha.to_double() * instance.machines, tuning::max_steep_bits));
    const int bits = precision + (2 * static_cast<int>(bit_length(from_rational<Big>(1 / alpha)))) + steepness;
    meter.expect_bits(bits);

    std::vector<Rational> weights;
    weights.reserve(order.size());
    for (const int job : order) {
        weights.push_back(instance.jobs[job].weight);
    }
    const mpq_class scale = make_integers(weights, bits, meter).scale.to_mpq();
    const long spare = bit_length(scale.get_num()) + bits;
    const Binary inverse_scale{.mantissa = (scale.get_den() << spare) / scale.get_num(), .exponent = -spare};
    constexpr int lost_bits = 2; // In truncating the product of a power's two factors.
    return {.formula = powers_of(instance, order, weights, bits + lost_bits, meter),
            .value_of = TermWriter(evaluate(mpfr_expm1, alpha, bits) * inverse_scale, bits),
            .precision = bits,
            .meter = meter};
}

} // namespace unitshop::detail::flow
