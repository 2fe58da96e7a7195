#include "problem/poll.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace unitshop::test {
namespace {

TEST(Poll, TellsItsWatcherThePercentageAfterEveryThousandSteps) {
    std::vector<int> told;
    const detail::Poll poll([&](int percent) { told.push_back(percent); });
    for (const int done : {1, 3, 4}) {
        const std::size_t before = told.size();
        poll(999);
        EXPECT_EQ(told.size(), before);
        poll();
        poll.reached(done, 3);
    }
    EXPECT_EQ(told, (std::vector{0, 33, 100}));
    EXPECT_NO_THROW(detail::Poll()(1000));
}

TEST(Poll, CallsTheThreadsWatchWithoutAWatcherOfItsOwn) {
    int calls = 0;
    const Watch watch([&] { ++calls; });
    const detail::Poll poll;
    poll(1000);
    poll(999);
    EXPECT_EQ(calls, 1);
}

} // namespace
} // namespace unitshop::test
