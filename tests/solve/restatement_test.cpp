// Breaks, and free preemption with costs that step at whole times, reach the methods for plain integer times.

#include "proof/adapter.hpp"
#include "support/cross_check.hpp"
#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/solve.hpp>

#include <set>

namespace unitshop::test {
namespace {

/// All methods agree, those that get the instance as it stands too. Notes the method of a restated answer.
void compare_with_restated(const Instance& instance, Choices& choices, std::set<std::string>& reached) {
    EXPECT_EQ(cross_check(instance, choices).fault, std::nullopt);
    EXPECT_EQ(compare_methods(instance).fault, std::nullopt);
    for (const Method method : methods_for(instance)) {
        // An answer that is cut short has its certificate made in another way.
        const Solution hurried = solve(instance, {.time_limit = std::chrono::seconds(0), .method = method});
        EXPECT_TRUE(check(instance, hurried).violations.empty());
        if (detail::is_restated(hurried.certificate.value())) {
            reached.insert(std::string(to_string(method)));
        }
    }
}

TEST(Restatement, BreaksAloneAgreeWithThePeriodSearch) {
    std::set<std::string> reached;
    for_all(120, [&](Choices& choices) {
        const InstanceOptions options{.max_jobs = 8, .max_machines = 4, .availability = true};
        compare_with_restated(with_only_breaks(any_instance(choices, options)), choices, reached);
    });
    EXPECT_EQ(reached, (std::set<std::string>{"assignment", "block-vector", "load-search", "minimum-cost-flow",
                                              "recursion", "selection"}));
}

TEST(Restatement, WholeStepsAgreeWithTheOrderSearch) {
    std::set<std::string> reached;
    for_all(60, [&](Choices& choices) {
        Instance instance = any_instance(choices, {.max_jobs = 6,
                                                   .max_machines = 3,
                                                   .preemption = Preemption::any,
                                                   .types = {ObjectiveType::late_jobs},
                                                   .more_jobs_than_machines = true,
                                                   .plain_data = true});
        if (choices.one_in(2)) {
            const int first = choices.between(1, instance.horizon());
            const Curve stairs({first, first + choices.between(1, 2)}, {{}, {.constant = 2}, {.constant = 3}});
            instance.objective = {.type = ObjectiveType::custom, .curves = {stairs}};
        }
        compare_with_restated(instance, choices, reached);
    });
    for (const char* method : {"selection", "recursion", "load-search"}) {
        EXPECT_TRUE(reached.contains(method)) << method;
    }
}

TEST(Restatement, LateJobsAroundABreakGetTheSelection) {
    Instance day =
        open_shop(4, {ObjectiveType::late_jobs}, {2, 3, 3, 2, 2, 3, 2, 2, 3, 2, 3, 3, 2, 3, 3, 3, 3, 3, 3, 3, 3},
                  {11, 13, 12, 5, 4, 12, 7, 7, 7, 6, 11, 6, 5, 10, 13, 8, 13, 9, 12, 10, 12});
    day.breaks = {{8, 9}};
    const Solution solution = solve(day, {.build_schedule = false});
    EXPECT_EQ(solution.method, "selection");
    EXPECT_EQ(solution.objective, Real(23));
    EXPECT_EQ(check(day, solution).verdict, Verdict::optimal);
    EXPECT_EQ(std::get<Real>(proved_bound(day, solution.certificate.value())), Real(23));

    // The last job completes by the time 25, which is 24 on the clock that stops for the break.
    day.jobs[0].deadline = 25;
    EXPECT_EQ(method_for(day), Method::selection);
    day.jobs[0].deadline = 24;
    EXPECT_EQ(method_for(day), Method::period_search);
    day.jobs[0].deadline.reset();
    day.max_wait = 1;
    EXPECT_TRUE(refuses([&] { return solve(day, {.method = Method::selection}); }, "method: selection ignores"));
}

TEST(Restatement, SmoothCostsGetTheRecursionOnlyOnFewMachines) {
    const auto method_with = [](int jobs, int machines, TimeInterval closed) {
        Instance day = open_shop(machines, {ObjectiveType::squared_completion}, Times(jobs, 1));
        day.breaks = {closed};
        return method_for(day);
    };
    EXPECT_EQ(method_with(49, 9, {12, 14}), Method::recursion);
    EXPECT_EQ(method_with(49, 10, {12, 14}), Method::load_search);
    EXPECT_EQ(method_with(48, 7, {12, 14}), Method::load_search);
    EXPECT_EQ(method_with(25, 6, {12, 14}), Method::recursion);
    EXPECT_EQ(method_with(49, 10, {9, 14}), Method::minimum_cost_flow) << "no job completes before this break";
}

TEST(Restatement, FreeLateJobsGetTheSelectionIfDueDatesAreWhole) {
    Instance free =
        open_shop(8, {ObjectiveType::late_jobs}, {2, 3, 0, 0, 2, 2, 0, 2, 1, 3, 1, 2, 0, 0, 3, 2, 0, 1, 2, 0, 3},
                  {14, 15, 13, 8, 13, 12, 16, 9, 8, 12, 15, 12, 10, 11, 13, 11, 9, 8, 11, 9, 7});
    std::ranges::for_each(free.jobs, [](Job& job) { job.weight += 1000; });
    const std::optional<Real> with_integer_times = solve(free).objective;
    free.preemption = Preemption::any;
    const Solution solution = solve(free);
    EXPECT_EQ(solution.method, "selection");
    EXPECT_EQ(solution.objective, with_integer_times);
    EXPECT_EQ(check(free, solution).verdict, Verdict::optimal);
    free.jobs[0].due = {27, 2};
    EXPECT_EQ(methods_for(free), std::vector{Method::order_search});
}

} // namespace
} // namespace unitshop::test
