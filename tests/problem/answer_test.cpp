// Schedules and solutions as data.

#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/schedule.hpp>
#include <unitshop/solution.hpp>

#include <ranges>

namespace unitshop::test {
namespace {

static_assert(std::ranges::forward_range<Schedule>);

TEST(Schedule, ReturnsThePiecesItWasGiven) {
    for_all(200, [](Choices& choices) {
        const std::vector<Rational> times{0, 5, -1, {1, 2}, 2147483647, 2147483648, pow(Rational(-2, 3), 70)};
        std::vector<Piece> pieces(choices.between(0, 20));
        Schedule schedule;
        for (Piece& piece : pieces) {
            piece = {choices.between(-1, 9), choices.between(-1, 9), times[choices.between(0, 6)],
                     times[choices.between(0, 6)]};
            schedule.add(piece);
        }
        EXPECT_EQ(std::vector(schedule.begin(), schedule.end()), pieces);
    });
}

TEST(Schedule, IsAContainer) {
    const Schedule two{{1, 0, 3, 4}, {1, 1, 0, {1, 2}}};
    const Schedule one{two[0]};
    EXPECT_TRUE(Schedule().empty() && !one.empty());
    EXPECT_TRUE(two == Schedule({two[0], two[1]}) && two != one && one != two && one != Schedule{two[1]});
    auto next = two.begin();
    EXPECT_EQ(*next++, (Piece{1, 0, 3, 4}));
    EXPECT_EQ(*next, two[1]);
    EXPECT_EQ(Piece(), (Piece{0, 0, 0, 0}));
}

TEST(Schedule, CompletesAJobWithItsLastPiece) {
    EXPECT_EQ(completion_times({{0, 0, 1, 3}, {0, 1, 2, 5}, {0, 1, 0, 1}}, 2), (Times{5, 0}));
    EXPECT_EQ(completion_times({}, -1), Times());
    EXPECT_TRUE(refuses([] { return completion_times({{2, 0, 0, 1}}, 2); }, "names job 3"));
    EXPECT_TRUE(refuses([] { return completion_times({{-1, 0, 0, 1}}, 2); }, "names job 0"));
}

TEST(Solved, ReadsASolutionWithoutOptionals) {
    Solution solution{.status = Status::feasible, .objective = 56, .lower_bound = 55, .completion = Times{2, 4}};
    const Solved answer = solution;
    EXPECT_EQ(std::tie(answer.status, answer.objective, answer.lower_bound), std::tuple(Status::feasible, 56, 55));
    EXPECT_EQ(answer.completion, (Times{2, 4}));
    EXPECT_EQ(answer.solution, solution);
    solution.lower_bound.reset();
    EXPECT_TRUE(refuses([&] { return Solved(solution); }, "lacks"));
    EXPECT_EQ(default_tolerance(), Rational::parse("1e-12"));
}

} // namespace
} // namespace unitshop::test
