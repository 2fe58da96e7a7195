// Which method an instance gets, and all that apply to it against each other.

#include "support/cross_check.hpp"
#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/solve.hpp>

#include <map>

namespace unitshop::test {
namespace {

constexpr auto every_method = std::to_array(
    {Method::block_vector, Method::assignment, Method::minimum_cost_flow, Method::active_set, Method::load_search,
     Method::order_search, Method::recursion, Method::selection, Method::period_flow, Method::period_search});

/// Jobs with weights from 1 to 100 and due dates up to the horizon, which follow no pattern.
Instance scattered_jobs(int jobs, int machines, const Objective& objective) {
    Instance instance{.machines = machines, .objective = objective};
    for (int job = 0; job < jobs; ++job) {
        instance.jobs.push_back({.weight = (job * job * 37 % 100) + 1, .due = job * job * 11 % (jobs * 2 / 3)});
    }
    return instance;
}

TEST(Methods, ThatApplyAgreeAndTheOthersAreRefused) {
    std::map<std::string, int> reached;
    const auto compare = [&](const Instance& instance) {
        const std::vector<Method> methods = methods_for(instance);
        for (const Method method : every_method) {
            if (std::ranges::count(methods, method) == 0) {
                EXPECT_TRUE(refuses([&] { return solve(instance, {.method = method}); },
                                    std::string("method: ").append(to_string(method))));
            }
        }
        const CrossCheck result = compare_methods(instance);
        EXPECT_EQ(result.fault, std::nullopt);
        for (const std::string& name : result.covered) {
            ++reached[name];
        }
    };
    // With integer times these are beyond the enumerator, so the methods have only each other.
    for_all(150, instances({.max_jobs = 12, .max_machines = 4, .integer_times = true}), compare);
    for_all(80, instances({.max_jobs = 5, .max_machines = 3, .preemption = Preemption::any}), compare);
    for_all(60, instances({.availability = true}), compare);
    for (const Method method : every_method) {
        EXPECT_GE(reached[std::string("method: ").append(to_string(method))], 3) << method;
    }
}

TEST(Methods, AreRefusedWithTheReasonAndThoseThatApply) {
    Instance instance = scattered_jobs(9, 2, {ObjectiveType::tardiness});
    const auto is_refused = [&](Method method, const std::string& reason) {
        return refuses([&] { return solve(instance, {.method = method}); }, reason);
    };
    EXPECT_TRUE(is_refused(Method::minimum_cost_flow, "needs agreeable costs"));
    EXPECT_TRUE(is_refused(Method::order_search, "These apply: load-search, period-search"));
    EXPECT_TRUE(is_refused(Method::period_flow, "this objective is a sum"));
    EXPECT_TRUE(is_refused(static_cast<Method>(99), "there is none"));
    instance.objective.type = ObjectiveType::squared_completion;
    EXPECT_TRUE(is_refused(Method::block_vector, "needs concave costs, or block times"));
    instance.breaks = {{9, 10}};
    EXPECT_TRUE(is_refused(Method::minimum_cost_flow, "needs convex costs")) << "the break puts a jump into them";
    instance.jobs[0].release = 1;
    EXPECT_TRUE(is_refused(Method::load_search, "ignores releases, deadlines, absences and breaks"));
    instance = open_shop(2, {.type = ObjectiveType::discounted, .rate = 1}, {0, 0, 0});
    EXPECT_EQ(methods_for(instance), std::vector{Method::block_vector});
    instance = scattered_jobs(102, 101, {});
    EXPECT_TRUE(is_refused(Method::recursion, "at most 100 machines"));
}

TEST(Methods, HaveNames) {
    for (const Method method : every_method) {
        EXPECT_EQ(parse_method(to_string(method)), method);
    }
    EXPECT_TRUE(refuses([] { return parse_method("load_search"); }, "did you mean \"load-search\""));
}

TEST(Routing, AvailabilityAfterTheHorizonChangesNothing) {
    for (const ObjectiveType type : {ObjectiveType::squared_completion, ObjectiveType::late_jobs}) {
        const Instance plain = scattered_jobs(60, 5, {type});
        Instance day = plain;
        day.breaks = {{plain.horizon(), 5001}};
        day.jobs[0].deadline = plain.horizon();
        EXPECT_EQ(method_for(day), method_for(plain));
        // A day gets a schedule even unasked, since only that shows that it is allowed. It is then not made compact.
        EXPECT_EQ(solve(day, {.build_schedule = false}), solve(plain));
        EXPECT_EQ(solve(day).certificate, solve(plain).certificate);
    }
}

TEST(Routing, AnOptimumThatFitsTheDayNeedsNoSearch) {
    const Instance plain = scattered_jobs(60, 5, {ObjectiveType::squared_completion});
    const Solved best = solve(plain);
    const auto last = std::ranges::max_element(best.completion) - best.completion.begin();
    Instance day = plain;
    day.jobs[last].release = 20;
    EXPECT_EQ(method_for(day), Method::period_search);
    const Solution fitted = solve(day);
    EXPECT_EQ(fitted.method, "minimum-cost-flow");
    EXPECT_EQ(fitted.objective, best.objective);
    EXPECT_EQ(check(day, fitted).verdict, Verdict::optimal);

    day = open_shop(2, {ObjectiveType::squared_completion}, {3, 2, 1});
    day.jobs[0].release = 1;
    EXPECT_EQ(solve(day).method, "period-search");
}

TEST(Routing, AReleaseAtZeroIsNone) {
    const Instance plain = open_shop(2, {}, {1, 1, 1}, {}, Preemption::any);
    Instance day = plain;
    day.jobs[0].release = 0;
    EXPECT_EQ(solve(day), solve(plain));
    EXPECT_EQ(judge(day, {.completion = Times{2, {5, 2}, {7, 2}}}).verdict, Verdict::optimal);
}

TEST(Routing, LateJobsGetTheSelectionHoweverTheyAreWritten) {
    const Instance named = scattered_jobs(60, 5, {ObjectiveType::late_jobs});
    const Costs costs(named);
    Instance curves{.machines = 5, .objective = {ObjectiveType::custom}, .jobs = std::vector<Job>(60)};
    for (int job = 0; job < named.job_count(); ++job) {
        // A table of the costs at whole times has ramps where the named objective has jumps.
        const auto cost = [&](int time) { return costs.rational_value(job, time); };
        curves.objective.curves.push_back(job % 2 == 0 ? costs.curve(job) : Curve::sample(cost, 5, named.horizon()));
    }
    const Solution solution = solve(curves);
    EXPECT_EQ(solution.method, "selection");
    EXPECT_EQ(solution, solve(named));

    for (const Curve& other : {Curve({9, 20}, {{}, {.constant = 1}, {.constant = 2}}), Curve({.constant = -1}),
                               Curve({9}, {{.constant = 1}, {.constant = 2}})}) {
        curves.objective.curves.back() = other;
        EXPECT_EQ(method_for(curves), Method::load_search);
    }
}

} // namespace
} // namespace unitshop::test
