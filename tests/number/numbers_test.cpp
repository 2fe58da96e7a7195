#include "number/gmp_view.hpp"
#include "number/refuse.hpp"
#include "number/running_sum.hpp"
#include "support/property.hpp"

#include <unitshop/real.hpp>

#include <mpfr.h>

#include <cmath>
#include <thread>

namespace unitshop::test {
namespace {

/// Small, or next to a power of two at which machine arithmetic overflows.
mpz_class any_integer(Choices& choices) {
    mpz_class value = choices.between(-3, 3);
    if (!choices.one_in(4)) {
        value += mpz_class(1) << choices.pick({63, 62, 64, 31, 32, 2, 5, 100});
    }
    value *= choices.pick({1, -1, 1, -1, 3, 6});
    return value;
}

mpq_class any_fraction(Choices& choices) {
    const mpz_class below = choices.one_in(3) ? mpz_class(1) : any_integer(choices);
    mpq_class value(any_integer(choices), below == 0 ? mpz_class(7) : below);
    value.canonicalize();
    return value;
}

void expect_same(const Rational& ours, const mpq_class& theirs) {
    EXPECT_EQ(ours.to_string(), theirs.get_str());
    EXPECT_EQ(ours, Rational(theirs)) << "one value has two representations";
}

TEST(Rational, AgreesWithGmpOnBothSidesOfOverflow) {
    for_all(10000, [](Choices& choices) {
        const mpq_class x = any_fraction(choices);
        const mpq_class y = any_fraction(choices);
        const Rational a(x);
        const Rational b(y);
        expect_same(a + b, x + y);
        expect_same(a - b, x - y);
        expect_same(a * b, x * y);
        expect_same(-a, -x);
        if (y != 0) {
            expect_same(a / b, x / y);
        }
        EXPECT_EQ(a < b, x < y);
        EXPECT_EQ(a == b, x == y);
        EXPECT_EQ(a.sign(), sgn(x));
        EXPECT_TRUE(a.floor().is_integer() && a.floor() <= a && a < a.floor() + 1);
        EXPECT_TRUE(a.ceil().is_integer() && a.ceil() >= a && a > a.ceil() - 1);
        EXPECT_EQ(a.numerator() / a.denominator(), a);
        EXPECT_EQ(Rational::parse(a.to_string()), a);
    });
}

TEST(Rational, AgreesWithGmpOverOneLongDenominator) {
    for_all(1000, [](Choices& choices) {
        const mpq_class x = any_fraction(choices) / (mpz_class(3) << 90);
        const mpq_class y = (x * choices.pick({1, -1, 5})) + any_integer(choices);
        expect_same(Rational(x) + Rational(y), x + y);
        expect_same(Rational(x) - Rational(y), x - y);
        EXPECT_EQ(Rational(x) < Rational(y), x < y);
    });
}

TEST(Rational, CopiesAreIndependentAcrossThreads) {
    const Rational start = pow(Rational(2, 3), 100);
    std::vector<Rational> totals(2, start);
    {
        std::vector<std::jthread> threads;
        threads.reserve(totals.size());
        for (Rational& total : totals) {
            threads.emplace_back([&] {
                for (int k = 0; k < 2000; ++k) {
                    total += Rational(start);
                }
            });
        }
    }
    EXPECT_EQ(totals, std::vector(2, start * 2001));
}

TEST(Rational, StillWorksWhileAThreadIsEnding) {
    struct Last {
        Real* result;
        ~Last() { *result = std::max<Real>(Real::exp(200), pow(Rational(3), 200)); }
    };
    Real result;
    std::jthread([&] {
        thread_local const Last last{&result};
        EXPECT_GT(Real::exp(300), pow(Rational(3), 200));
    }).join();
    EXPECT_EQ(result, pow(Rational(3), 200));
}

TEST(Rational, HoldsEveryMachineInteger) {
    EXPECT_EQ(Rational(std::numeric_limits<std::int64_t>::min()), -pow(Rational(2), 63));
    EXPECT_EQ(Rational(std::numeric_limits<std::uint64_t>::max()), pow(Rational(2), 64) - 1);
    EXPECT_EQ(Rational(std::numeric_limits<std::int64_t>::min(), -1), pow(Rational(2), 63));
    EXPECT_EQ(gcd(Rational(3, 4), Rational(-5, 6)), Rational(1, 12));
    EXPECT_EQ(Rational::from_double(-0.375), Rational(-3, 8));
    EXPECT_TRUE(std::isinf(pow(Rational(10), 400).to_double()));
    EXPECT_TRUE(refuses([] { return Rational(1, 0); }, "division by zero"));
}

TEST(Rational, SmallerOperations) {
    const Rational big = pow(Rational(10), 30);
    EXPECT_EQ(Rational(5) -= 2, 3);
    EXPECT_EQ(pow(Rational(), 0), 1);
    EXPECT_EQ(gcd(12, -18), 6);
    EXPECT_EQ(gcd(6, big), 2);
    EXPECT_EQ(gcd(Rational(9, 2), 6), Rational(3, 2));
    EXPECT_DOUBLE_EQ(Rational(-1, 4).to_double(), -0.25);
    EXPECT_DOUBLE_EQ(((big + 1) / (big * big)).to_double(), 1e-30);
    EXPECT_EQ(detail::GmpView::from_reduced(mpz_class(2).get_mpz_t(), mpz_class(3).get_mpz_t()), Rational(2, 3));
    EXPECT_TRUE(refuses([] { return Rational(mpq_class(1, 0)); }, "division by zero"));
    for (Rational source : {Rational(2, 3), big}) {
        Rational moved = std::move(source);
        Rational& same = moved;
        moved = std::move(same);
        EXPECT_NE(moved, 0);
        EXPECT_EQ(source, 0); // NOLINT(bugprone-use-after-move): what is left must be a number.
    }
}

TEST(Limits, OfTheSizeMayBeReached) {
    EXPECT_NO_THROW(detail::validate_size(0, 1));
    EXPECT_NO_THROW(detail::validate_size(limits::jobs, limits::machines));
    EXPECT_TRUE(refuses([] { detail::validate_size(1, 0); }, "machines"));
    EXPECT_TRUE(refuses([] { detail::validate_size(1, limits::machines + 1); }, "machines"));
    EXPECT_TRUE(refuses([] { detail::validate_size(-1, 1); }, "jobs"));
    EXPECT_TRUE(refuses([] { detail::validate_size(limits::jobs + 1, 1); }, "jobs"));
}

TEST(Rational, IsReadFromItsDigits) {
    EXPECT_EQ(Rational::parse("0.1"), Rational(1, 10));
    EXPECT_EQ(Rational::parse("-6/4"), Rational(-3, 2));
    EXPECT_EQ(Rational::parse("+.5E1"), 5);
    EXPECT_EQ(Rational::parse("010"), 10);
    EXPECT_EQ(Rational::parse("0000000000000000000000010"), 10);
    EXPECT_EQ(Rational::parse("12.5e-400"), 125 * pow(Rational(10), -401));
    for (const char* bad :
         {"", "-", ".", "1/", "/2", "1/-2", "1.5/2", "1e", "e1", "0x10", "1 ", "nan", "1,5", "--1", "1/2x", "1.5-"}) {
        EXPECT_TRUE(refuses([&] { return Rational::parse(bad); }, "is not a number")) << bad;
    }
    EXPECT_TRUE(refuses([] { return Rational::parse("1/0"); }, "divides by zero"));
    EXPECT_TRUE(refuses([] { return Rational::parse("1e9999999999"); }, "limit"));
    EXPECT_TRUE(refuses([] { return Rational::parse("1e99999999999999999999"); }, "limit"));
    EXPECT_EQ(Rational::parse("1e5", 3, 5), 100'000) << "both limits may be reached";
    EXPECT_TRUE(refuses([] { return Rational::parse(std::string(limits::digits + 1, '1')); }, "limit"));
}

TEST(Real, DecidesTiesSymbolically) {
    const Real a = Real::exp(1, 3) + Real::exp(Rational(1, 2)) + 2;
    EXPECT_EQ(a, Real({{1, 1}, {2, 0}, {1, Rational(1, 2)}, {2, 1}}));
    EXPECT_EQ((a - a).sign(), 0);
    EXPECT_TRUE((a - Real::exp(1, 3) - Real::exp(Rational(1, 2))).is_rational());
}

TEST(Real, Scales) {
    Real a = Real::exp(1, 3) + 2;
    EXPECT_EQ(-a, Real({{-3, 1}, {-2, 0}}));
    EXPECT_EQ(a * 0, 0);
    EXPECT_EQ(Real::exp(1, 0), 0);
    EXPECT_EQ(a *= a.terms()[0].coefficient, Real({{9, 1}, {6, 0}}));
}

TEST(Real, RaisesThePrecisionUntilTheSignIsKnown) {
    Rational series;
    Rational term = 1;
    for (int k = 1; k <= 200; ++k) {
        series += term;
        term /= k;
    }
    EXPECT_GT(Real::exp(1), series + term);
    EXPECT_LT(Real::exp(1), series + (term * 2));
    EXPECT_LT(Real::exp(1, -1), -series);
    EXPECT_GT(Real::exp(9'000'000), Real::exp(8'999'999, 2));
    EXPECT_LT(1 - Real::exp(-9'000'000), 1);
    EXPECT_GT(Real::exp(limits::exponential_argument), 1);
    EXPECT_GT(Real::exp(pow(Rational(2), -300)), 1) << "the first enclosure of the difference starts at exactly 0";
    EXPECT_TRUE(refuses([] { return Real::exp(10'000'001); }, "limit"));
}

/// e^x to 400 bits, for |x| ≤ 20, from its series.
Rational series_of_exp(const Rational& x) {
    Rational sum = 1;
    for (int k = 200; k > 0; --k) {
        sum = 1 + (sum * x / k);
    }
    return sum;
}

TEST(Real, EnclosuresRoundOutward) {
    // The gap is far below the first precision, so an enclosure that misses the value would give a sign at random.
    for_all(300, [](Choices& choices) {
        Real value;
        Rational near;
        for (int count = choices.between(1, 4); count > 0; --count) {
            const Rational exponent(choices.between(-20, 20), choices.pick({1, 3, 1000}));
            const Rational coefficient(choices.between(-9, 9), choices.pick({1, 1, 7}));
            value += Real::exp(exponent, coefficient);
            near += coefficient * series_of_exp(exponent);
        }
        const Rational gap = pow(Rational(2), -300);
        EXPECT_GT(value, near - gap);
        EXPECT_LT(value, near + gap);
    });
}

TEST(Real, WritesDecimalsOnTheStatedSide) {
    EXPECT_EQ(Real::exp(1).to_decimal(6, Rounding::down), "2.71828");
    EXPECT_EQ(Real::exp(1, -1).to_decimal(6, Rounding::down), "-2.71829");
    EXPECT_EQ(Real::exp(1000).to_decimal(4, Rounding::up), "1.971e+434");
    EXPECT_EQ(Real(Rational(1, 10)).to_decimal(3, Rounding::up), "0.100");
    EXPECT_EQ(Real(Rational(9999, 10)).to_decimal(3, Rounding::up), "1.00e+3");
    for_all(500, [](Choices& choices) {
        const Real value =
            Real::exp(choices.between(-60, 60), choices.between(-2, 2)) + Rational(any_fraction(choices));
        const Rational low = Rational::parse(value.to_decimal(30, Rounding::down));
        const Rational high = Rational::parse(value.to_decimal(30, Rounding::up));
        EXPECT_LE(low, value);
        EXPECT_GE(high, value);
        EXPECT_LE(high - low, abs(high) * pow(Rational(10), -28));
    });
}

TEST(Real, PlacesTheDecimalPoint) {
    const auto down = [](const char* value, int digits) {
        return Real(Rational::parse(value)).to_decimal(digits, Rounding::down);
    };
    EXPECT_EQ(down("0", 3), "0");
    EXPECT_EQ(down("999", 3), "999");
    EXPECT_EQ(down("999", 2), "9.9e+2");
    EXPECT_EQ(down("999", 1), "9e+2");
    EXPECT_EQ(down("1e-6", 2), "0.0000010");
    EXPECT_EQ(down("1e-7", 2), "1.0e-7");
    EXPECT_EQ(down("1e-200", 2), "1.0e-200");
    EXPECT_EQ(down("1", limits::digits).size(), limits::digits + 1U);
    EXPECT_TRUE(refuses([&] { return down("1", 0); }, "digits"));
    EXPECT_TRUE(refuses([&] { return down("1", limits::digits + 1); }, "digits"));
    EXPECT_EQ(Real(Rational(1, 3)).to_string(), "1/3");
    EXPECT_EQ(Real::exp(1).to_string(), "2.718281828459045235360287471352662497758");
}

TEST(Real, DecimalsAreTightAndOnTheirSideWhereDigitsCancel) {
    EXPECT_EQ((1 + Real::exp(-1000)).to_decimal(3, Rounding::up), "1.01");
    EXPECT_EQ((1 - Real::exp(-1000)).to_decimal(3, Rounding::down), "0.999");
    const Real tiny = Real::exp(pow(Rational(10), -100) * 4 / 3) - 1;
    EXPECT_EQ(tiny.to_decimal(5, Rounding::down), "1.3333e-100");
    EXPECT_EQ(tiny.to_decimal(5, Rounding::up), "1.3334e-100");
    EXPECT_DOUBLE_EQ(tiny.to_double(), 4e-100 / 3);
    EXPECT_DOUBLE_EQ((Real::exp(pow(Rational(10), -30)) - 1).to_double(), 1e-30);
    EXPECT_EQ(Real::exp(1).to_decimal(100, Rounding::down), Real(series_of_exp(1)).to_decimal(100, Rounding::down));
}

TEST(Real, LeavesTheExponentRangeAndFlagsOfItsHostAlone) {
    std::jthread([] {
        mpfr_set_emin(-1073); // As MPFR's manual imitates doubles.
        mpfr_set_emax(1024);
        mpfr_clear_flags();
        EXPECT_GT(Real::exp(800), pow(Rational(2), 1154));
        EXPECT_LT(Real::exp(-800), pow(Rational(2), -1154));
        EXPECT_EQ(Real::exp(800).to_decimal(4, Rounding::down), "2.726e+347");
        EXPECT_DOUBLE_EQ(Real::exp(800, pow(Rational(10), -347)).to_double(), 2.7263745721125666);
        EXPECT_EQ(std::tuple(mpfr_get_emin(), mpfr_get_emax(), mpfr_flags_save()), std::tuple(-1073, 1024, 0U));
    }).join();
}

TEST(Sum, EqualsAddingInTurn) {
    for_all(100, [](Choices& choices) {
        Sum sum;
        Real expected;
        for (int count = choices.between(0, 40); count > 0; --count) {
            const Real value =
                Real::exp(choices.between(-1, 1), pow(Rational(any_fraction(choices)), choices.pick({1, 1, 30})));
            sum += value;
            expected += value;
        }
        EXPECT_EQ(sum.total(), expected);
    });
}

TEST(Sum, ARationalRunningSumComparesWithAnIrrationalValue) {
    detail::RunningReal sum;
    sum += 2;
    EXPECT_TRUE(sum < Real::exp(1));
    EXPECT_TRUE(sum > 3 - Real::exp(1));
}

TEST(Sum, RunningEqualsAddingAndSubtractingInTurn) {
    for_all(200, [](Choices& choices) {
        detail::RunningReal sum;
        Real expected;
        const int exponent = choices.pick({0, 0, 1});
        for (int count = choices.between(0, 30); count > 0; --count) {
            const Rational coefficient = pow(Rational(any_fraction(choices)), choices.pick({1, 1, 30}));
            const Real value = Real::exp(exponent * choices.between(-1, 1), coefficient);
            if (choices.one_in(2)) {
                sum += value;
                expected += value;
            } else {
                sum -= value;
                expected -= value;
            }
            if (choices.one_in(4)) {
                // Two irrational values whose difference is rational.
                sum += Real::exp(5) + 1;
                sum -= Real::exp(5);
                expected += 1;
            }
            EXPECT_EQ(sum.total(), expected);
            for (const Real& other : {expected, value, expected + value, expected - 1}) {
                EXPECT_TRUE((sum <=> other) == (expected <=> other));
            }
        }
    });
}

TEST(Sum, OfFractionsComparesWithAnyDenominator) {
    for (const int sixths : {1, 5}) {
        detail::FractionSum sum;
        sum.add({sixths, 6}, 1);
        for (int below = 1; below <= 12; ++below) {
            for (int above = 0; above <= below; ++above) {
                EXPECT_TRUE(sum.compare({above, below}) == (sixths * below <=> 6 * above)) << above << '/' << below;
            }
        }
    }
}

TEST(Sum, OfFractionsIsReducedOnlyWhenItHasDoubled) {
    // Reducing at every step would cost a long gcd each time.
    detail::FractionSum sum;
    int reductions = 0;
    for (int k = 0; k < 1000; ++k) {
        const Rational next = 1 / (pow(Rational(2), 62) + k);
        if (sum.has_outgrown(next)) {
            sum.reduce();
            ++reductions;
        }
        sum.add(next, 1);
    }
    EXPECT_EQ(reductions, 4);
}

} // namespace
} // namespace unitshop::test
