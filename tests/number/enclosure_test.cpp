// Each operation on an enclosure must round outward. A wrong direction is off by one unit in the last place, which
// shows best at a few bits.

#include "number/enclosure.hpp"
#include "support/property.hpp"

namespace unitshop::test {
namespace {

using detail::Enclosure;

Rational exactly(detail::Float& value) {
    mpq_class result;
    mpfr_get_q(result.get_mpq_t(), value.get());
    return Rational(result);
}

TEST(Enclosure, OfAPowerHoldsItOnEitherSideOfAMachineNumber) {
    // ln 2 = Σ 1/(k·2^k), and the terms after the 200th add up to less than 2^−200.
    Rational below_ln2;
    for (int k = 1; k <= 200; ++k) {
        below_ln2 += pow(Rational(2), -k) / k;
    }
    Enclosure power(20);
    power.set_to_exp(below_ln2);
    EXPECT_LT(exactly(power.low), 2);
    EXPECT_GE(exactly(power.high), 2);
    power.set_to_exp(below_ln2 + pow(Rational(2), -200));
    EXPECT_LE(exactly(power.low), 2);
    EXPECT_GT(exactly(power.high), 2);
}

TEST(Enclosure, OfASumOrProductHoldsEveryValue) {
    for_all(100, [](Choices& choices) {
        Enclosure factor(5);
        factor.set_to_exp(Rational(choices.between(-9, 9), 5));
        Enclosure value(5);
        value.set_to_exp(Rational(choices.between(-9, 9), 5));
        const Rational to_either_side_of_zero = -(exactly(value.low) + exactly(value.high)) / 2;
        const Rational addend =
            choices.one_in(4) ? to_either_side_of_zero : Rational(choices.between(-40, 40), choices.pick({1, 7}));
        const Rational least = exactly(value.low) + addend;
        const Rational most = exactly(value.high) + addend;
        value.add(addend);
        const std::pair sum(exactly(value.low), exactly(value.high));
        EXPECT_LE(sum.first, least);
        EXPECT_GE(sum.second, most);
        value.multiply(factor);
        for (const Rational& end : {exactly(factor.low), exactly(factor.high)}) {
            EXPECT_LE(exactly(value.low), sum.first * end);
            EXPECT_GE(exactly(value.high), sum.second * end);
        }
    });
}

} // namespace
} // namespace unitshop::test
