// Every phase stops on request, and a run that stops early says why. No test here depends on the machine's speed.

#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/generate.hpp>
#include <unitshop/io.hpp>
#include <unitshop/solve.hpp>

#include <sstream>
#include <thread>

namespace unitshop::test {
namespace {

using namespace std::chrono_literals;

Instance drawn(int jobs, int machines, ObjectiveType type, Preemption preemption, Shop shop = Shop::open) {
    return generate({.jobs = jobs,
                     .seed = 1,
                     .free_due_dates = uses_due_dates(type),
                     .settings = {.machines = machines, .shop = shop, .preemption = preemption, .objective = type}});
}

/// Options that request a stop as `phase` begins. Each report from then on takes longer than any phase is granted.
class StopIn {
public:
    explicit StopIn(Phase phase, bool hard_limits = true) {
        options = {.stop = source_.get_token(),
                   .hard_limits = hard_limits,
                   .on_activity = [this, phase](const Activity& activity) {
                       if (activity.phase == phase && pauses_++ < 2) {
                           source_.request_stop();
                           std::this_thread::sleep_for(350ms);
                       }
                   }};
    }
    SolveOptions options;

private:
    std::stop_source source_;
    int pauses_ = 0;
};

void expect_accepted(const Instance& instance, const Solution& solution) {
    EXPECT_TRUE(check(instance, solution).violations.empty());
    std::stringstream file;
    write_solution(file, instance, solution);
    EXPECT_TRUE(read_solution(file, "solution", instance) == solution);
}

TEST(Limits, EveryMethodNamesTheOneThatStoppedIt) {
    std::stop_source source;
    source.request_stop();
    const SolveOptions no_time{.build_schedule = false, .time_limit = 0s};
    // The convex methods look at the limits only after some work, so their instances are larger.
    for (const Instance& instance : {drawn(2000, 100, ObjectiveType::squared_completion, Preemption::none),
                                     drawn(2000, 4, ObjectiveType::squared_completion, Preemption::any),
                                     drawn(30, 4, ObjectiveType::tardiness, Preemption::none, Shop::parallel),
                                     drawn(30, 4, ObjectiveType::tardiness, Preemption::none),
                                     drawn(30, 4, ObjectiveType::tardiness, Preemption::any)}) {
        const Solution stopped = solve(instance, {.build_schedule = false, .stop = source.get_token()});
        EXPECT_EQ(stopped.limit, Limit::stop_request) << stopped.method;
        EXPECT_EQ(solve(instance, no_time).limit, Limit::time) << stopped.method;
        EXPECT_EQ(judge(instance, {.completion = stopped.completion}, no_time).limit, Limit::time);
        expect_accepted(instance, stopped);
    }
    EXPECT_FALSE(solve(drawn(30, 4, ObjectiveType::completion, Preemption::none), {.time_limit = 0s}).limit);
}

TEST(Limits, MemoryIsToldApartFromTime) {
    for (const Preemption preemption : {Preemption::none, Preemption::any}) {
        EXPECT_EQ(solve(drawn(15, 4, ObjectiveType::tardiness, preemption), {.max_tree_bytes = 0}).limit,
                  Limit::tree_memory);
    }
    const Instance large = drawn(360, 10, ObjectiveType::squared_tardiness, Preemption::any);
    EXPECT_EQ(solve(large, {.build_schedule = false}).limit, Limit::too_large);
    EXPECT_EQ(solve(large, {.build_schedule = false, .time_limit = 0s}).limit, Limit::too_large);
    EXPECT_EQ(solve(large, {.build_schedule = false, .time_limit = 0s, .max_tree_bytes = 1U << 30U}).limit,
              Limit::time);
}

TEST(Limits, ConvexAndConcavePiecesTogetherAreNamed) {
    const Objective mixed{.type = ObjectiveType::custom,
                          .curves = {Curve({.linear = 100}), Curve({.square = 3}),
                                     Curve({9}, {{.linear = 21, .square = -1}, {.constant = 108}})}};
    const Solution solution = solve(open_shop(2, mixed, {1, 1, 1}, {}, Preemption::any));
    EXPECT_EQ(solution.limit, Limit::mixed_curvature);
    EXPECT_EQ(solution.completion, (Times{2, {9, 4}, {15, 4}}));
    EXPECT_EQ(solution.objective, Rational(2239, 8));
}

TEST(Limits, HardOnesLeaveOutAScheduleThatIsNotReady) {
    for (const auto& [phase, preemption] : {std::pair{Phase::building_schedule, Preemption::any},
                                            {Phase::building_schedule, Preemption::none},
                                            {Phase::checking_schedule, Preemption::none}}) {
        const Instance instance = drawn(200, 20, ObjectiveType::squared_completion, preemption);
        const Solution solution = solve(instance, StopIn(phase).options);
        EXPECT_EQ(solution.status, Status::optimal);
        EXPECT_FALSE(solution.schedule || solution.limit);
        EXPECT_EQ(solution.schedule_limit, Limit::stop_request);
        expect_accepted(instance, solution);
    }
    const Instance instance = drawn(200, 20, ObjectiveType::squared_completion, Preemption::none);
    EXPECT_TRUE(solve(instance, StopIn(Phase::building_schedule, false).options).schedule);
}

TEST(Limits, HardOnesReplaceACertificateThatIsNotChecked) {
    for (const Instance& instance : {drawn(200, 4, ObjectiveType::squared_completion, Preemption::any),
                                     drawn(200, 4, ObjectiveType::tardiness, Preemption::none, Shop::parallel)}) {
        StopIn stop(Phase::checking_certificate);
        stop.options.build_schedule = false;
        const Solution solution = solve(instance, stop.options);
        EXPECT_EQ(solution.limit, Limit::stop_request);
        expect_accepted(instance, solution);

        const Solution optimum = solve(instance, {.build_schedule = false});
        const Report report = judge(instance, optimum, StopIn(Phase::checking_certificate).options);
        EXPECT_EQ(report.verdict, Verdict::unproved);
        EXPECT_EQ(report.limit, Limit::stop_request);
    }
}

TEST(Limits, APrunedTreeIsAccepted) {
    for (const Preemption preemption : {Preemption::none, Preemption::any}) {
        const Instance instance =
            drawn(preemption == Preemption::any ? 14 : 40, 4, ObjectiveType::tardiness, preemption);
        StopIn stop(Phase::checking_certificate);
        stop.options.build_schedule = false;
        const Solution solution = solve(instance, stop.options);
        EXPECT_EQ(solution.limit.has_value(), solution.status == Status::feasible);
        expect_accepted(instance, solution);
    }
}

} // namespace
} // namespace unitshop::test
