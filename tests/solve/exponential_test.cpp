// F5 and F6 through `solve` and `judge`: the tolerance, and the state of MPFR that the host owns.

#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/solve.hpp>

#include <mpfr.h>

#include <thread>

namespace unitshop::test {
namespace {

TEST(Exponential, TheToleranceHidesNoCheaperScheduleWithIntegerTimes) {
    const Instance f5 = open_shop(4, {.type = ObjectiveType::discounted, .rate = {15, 2}}, {9, 5, 3, 2, 1});
    const Instance f6 =
        open_shop(2, {.type = ObjectiveType::exponential_lateness, .alpha = 1}, Times(5, 1), {-30, 2, 3, 4, 5});
    for (const auto& [instance, times] : {std::pair(f5, Times{50, 40, 30, 20, 10}), {f6, {2, 6, 5, 4, 3}}}) {
        const Solved best = solve(instance);
        EXPECT_EQ(judge(instance, {.completion = times}).verdict, Verdict::suboptimal);
        const Solution stored{
            .status = Status::within_tolerance, .completion = times, .certificate = best.solution.certificate};
        EXPECT_EQ(check(instance, stored).verdict, Verdict::within_tolerance);
        const Report report = judge(instance, stored);
        EXPECT_EQ(report.verdict, Verdict::suboptimal) << "its claim is true, so it is no false claim";
        EXPECT_EQ(report.better.value().objective, best.objective);
    }
}

TEST(Exponential, AnswersDoNotDependOnTheExponentRangeOfTheHost) {
    // The block vector, the flow with rounded slopes, and the smooth active set, each far outside a double's range.
    const Objective f6{.type = ObjectiveType::exponential_lateness, .alpha = 1};
    const Times due{-800, -801, -799, {-1601, 2}};
    for (const Instance& instance : {
             open_shop(2, {.type = ObjectiveType::discounted, .rate = 900}, {3, 2, 1}),
             open_shop(2, f6, Times(4, 1), due),
             open_shop(2, {.type = ObjectiveType::exponential_lateness, .alpha = 900}, Times(4, 1), due),
             open_shop(2, f6, Times(4, 1), due, Preemption::any),
             open_shop(2, {.type = ObjectiveType::polynomial, .coefficients = {0, 0, 0, 1}}, {9, 8, 7}, {},
                       Preemption::any),
         }) {
        const SolveOptions options{.tolerance = pow(Rational(10), -50), .time_limit = std::chrono::seconds(60)};
        const Solved expected = solve(instance, options);
        EXPECT_NE(expected.status, Status::feasible);
        // A thread of its own has nothing cached, and leaves the other tests their range.
        std::jthread([&] {
            mpfr_set_emin(-20);
            mpfr_set_emax(20);
            mpfr_clear_flags();
            const Solved answer = solve(instance, options);
            EXPECT_EQ(answer.solution, expected.solution);
            EXPECT_TRUE(judge(instance, answer.solution, options).violations.empty());
            EXPECT_EQ(std::tuple(mpfr_get_emin(), mpfr_get_emax(), mpfr_flags_save()), std::tuple(-20, 20, 0U));
        }).join();
    }
}

} // namespace
} // namespace unitshop::test
