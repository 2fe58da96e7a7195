// No conversion to Rational may drop a digit.

#include "support/property.hpp"

#include <unitshop/rational.hpp>

#include <cmath>
#include <limits>

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

namespace unitshop::test {
namespace {

static_assert(!std::is_constructible_v<Rational, double> && !std::is_convertible_v<float, Rational>);

TEST(Conversion, AFloatingPartKeepsItsValue) {
    EXPECT_EQ(Rational(1.5, 2), Rational(3, 4));
    EXPECT_EQ(Rational(3, -0.5F), -6);
    EXPECT_EQ(Rational(0.1, 1), Rational::from_double(0.1));
    constexpr int digits = std::numeric_limits<double>::digits;
    if constexpr (std::numeric_limits<long double>::digits > digits) {
        EXPECT_EQ(Rational(std::ldexp(1.0L, digits) + 1, 1), pow(Rational(2), digits) + 1);
    }
    EXPECT_TRUE(refuses([] { return Rational(std::nan(""), 2); }, "not a finite number"));
    EXPECT_TRUE(refuses([] { return Rational(1, 0.0); }, "division by zero"));
}

TEST(Conversion, AWideIntegerDoesNotWrapAround) {
    __extension__ using Wide = __int128;
    EXPECT_EQ(Rational(std::numeric_limits<std::size_t>::max(), 2), (pow(Rational(2), 64) - 1) / 2);
    EXPECT_EQ(Rational(-3, std::size_t{6}), Rational(-1, 2));
    EXPECT_EQ(Rational(-(Wide{1} << 126) - 5, 1), -pow(Rational(2), 126) - 5);
}

TEST(Conversion, AnExponentIsNotTruncated) {
    EXPECT_EQ(pow(Rational(2, 3), -2.0), Rational(9, 4));
    EXPECT_TRUE(refuses([] { return pow(Rational(4), 0.5); }, "must be an int, not 1/2"));
    EXPECT_TRUE(refuses([] { return pow(Rational(1), 4294967296.0); }, "must be an int"));
    const auto released = &unitshop::pow;
    EXPECT_EQ(released(2, 3), 8);
}

} // namespace
} // namespace unitshop::test

#pragma GCC diagnostic pop
