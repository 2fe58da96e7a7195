#include <unitshop/real.hpp>
#include <unitshop/watch.hpp>

#include <gtest/gtest.h>

#include <string>

namespace unitshop::test {
namespace {

TEST(Watch, AllThatLiveAreCalledTheOldestFirst) {
    std::string calls;
    Watch::look();
    {
        const Watch outer([&] { calls += 'a'; });
        {
            const Watch inner([&] { calls += 'b'; });
            Watch::look();
            Watch::look();
        }
        Watch::look();
    }
    Watch::look();
    EXPECT_EQ(calls, "ababa");
}

TEST(Watch, DoesNotCallItselfAndOutlivesItsException) {
    int calls = 0;
    const Watch watch([&] {
        ++calls;
        Watch::look();
        throw std::range_error("enough");
    });
    EXPECT_THROW(Watch::look(), std::range_error);
    EXPECT_THROW(Watch::look(), std::range_error);
    EXPECT_EQ(calls, 2);
}

TEST(Watch, SeesEachNumberOf512Bytes) {
    const Rational shorter = pow(Rational(2), (62 * 64) - 1); // With its denominator, 63 limbs.
    int calls = 0;
    const Watch watch([&] { ++calls; });
    EXPECT_GT(shorter + 1, shorter);
    EXPECT_EQ(calls, 0);
    EXPECT_GT(shorter * 2, shorter);
    EXPECT_EQ(calls, 1);
    EXPECT_GT(shorter * shorter, shorter);
    EXPECT_EQ(calls, 2);
}

TEST(Watch, SeesEachNewPowerOfE) {
    const Watch watch([] { throw std::range_error("enough"); });
    EXPECT_THROW(static_cast<void>(Real::exp({9001, 7919}).to_double()), std::range_error);
}

} // namespace
} // namespace unitshop::test
