#include "solve/convex/sorted_point.hpp"
#include "support/property.hpp"

#include <unitshop/polyhedra.hpp>

#include <numeric>

namespace unitshop::test {
namespace {

using Times = std::vector<Rational>;

Times pooled(const Times& times, bool whole) {
    const SolveOptions options;
    const detail::Budget budget(options);
    detail::Meter meter(budget);
    std::vector<std::int64_t> integers(times.size());
    std::ranges::transform(times, integers.begin(), [](const Rational& time) { return time.to_int64().value(); });
    return whole ? sorted_point(integers, meter) : sorted_point(times, meter);
}

TEST(SortedPoint, MendsAnOptimumOfP2ThatIsNoSchedule) {
    const Times times{4, 4, 4, 4, 8, 9, 7};
    ASSERT_TRUE(in_p2(times, 4) && deadline_violation(times, 4));
    EXPECT_EQ(pooled(times, true), (Times{4, 4, 4, 4, 8, 8, 8}));
    EXPECT_EQ(pooled(times, false), (Times{4, 4, 4, 4, 8, 8, 8}));
}

TEST(SortedPoint, SharesASumAsEvenlyAsTheTimesAllow) {
    EXPECT_EQ(pooled({3, 6, 5}, true), (Times{3, 5, 6}));
    EXPECT_EQ(pooled({3, 6, 5}, false), (Times{3, {11, 2}, {11, 2}}));
}

TEST(SortedPoint, IsWhereMovesOfOneUnitEnd) {
    for_all(500, [](Choices& choices) {
        Times times(choices.between(0, 15));
        std::ranges::generate(times, [&] { return choices.between(0, 12); });
        const Times expected = pooled(times, true);
        for (auto late = std::ranges::is_sorted_until(times); late != times.end();
             late = std::ranges::is_sorted_until(times)) {
            *std::prev(late) -= 1;
            *late += 1;
        }
        EXPECT_EQ(expected, times);
    });
}

TEST(SortedPoint, TakesP2IntoP1) {
    for_all(500, [](Choices& choices) {
        const int m = choices.between(2, 6);
        const int n = choices.between(m + 1, 16);
        Times times;
        for (int place = 1; place <= n; ++place) {
            Rational time = choices.between(earliest_completion(place, m), latest_completion(place, m));
            if (place > m) {
                time = std::max(time, (place * m) - std::accumulate(times.end() - (m - 1), times.end(), Rational()));
            }
            times.push_back(time);
        }
        ASSERT_TRUE(in_p2(times, m));
        EXPECT_TRUE(in_p1(pooled(times, true), m));
        EXPECT_TRUE(in_p1(pooled(times, false), m));
    });
}

} // namespace
} // namespace unitshop::test
