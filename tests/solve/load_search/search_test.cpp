#include "proof/adapter.hpp"
#include "solve/load_search/branch_and_bound.hpp"
#include "support/property.hpp"

#include <unitshop/polyhedra.hpp>
#include <unitshop/solve.hpp>

namespace unitshop::test {
namespace {

using enum ObjectiveType;

const std::vector<ObjectiveType> searched_types{squared_tardiness, tardiness, late_jobs, piecewise_linear, custom};

bool needs_flow(const Instance& instance) {
    return method_for(instance) == Method::minimum_cost_flow;
}

void expect_optimum(const Instance& instance, const Real& optimum) {
    if (needs_flow(instance)) {
        return;
    }
    SCOPED_TRACE(show(instance));
    const Solution solution = solve(instance, {.build_schedule = false});
    EXPECT_EQ(solution.status, Status::optimal);
    EXPECT_EQ(solution.objective, optimum);
    EXPECT_EQ(solution.lower_bound, optimum);
}

/// Expects an optimal answer, where the checker's word is the only oracle.
void expect_certified(const Instance& instance) {
    if (!needs_flow(instance)) {
        EXPECT_EQ(solve(instance, {.build_schedule = false}).status, Status::optimal) << show(instance);
    }
}

Instance crowded_instance(Choices& choices, int max_jobs, std::vector<ObjectiveType> types = searched_types) {
    return any_instance(choices, {.max_jobs = max_jobs,
                                  .shop = Shop::open,
                                  .preemption = Preemption::none,
                                  .types = std::move(types),
                                  .more_jobs_than_machines = true});
}

/// Weights that no double tells apart, or holds at all.
void use_hostile_weights(Choices& choices, Instance& instance) {
    const Rational base = pow(Rational(10), choices.pick({25, 400, -400, 17}));
    for (Job& job : instance.jobs) {
        job.weight = Rational{choices.between(0, 3), choices.pick({1, 1, 7})};
        job.weight += base * choices.between(0, 2);
    }
}

TEST(LoadSearch, MatchesTheEnumeratorOnEveryObjective) {
    int searches = 0;
    for_all(600, drawn_by([&](Choices& choices) { return crowded_instance(choices, 7); }),
            [&](const Instance& instance) {
                searches += static_cast<int>(method_for(instance) == Method::load_search);
                expect_optimum(instance, enumerated_optimum(instance));
            });
    EXPECT_GT(searches, 200);
}

TEST(LoadSearch, MatchesTheEnumeratorOnCostTables) {
    for_all(300, drawn_by([&](Choices& choices) { return crowded_instance(choices, 7, {custom}); }),
            [](Instance instance) {
                instance.shop = Shop::parallel;
                instance.preemption = Preemption::integer;
                expect_optimum(instance, enumerated_optimum(instance));
            });
}

TEST(LoadSearch, MatchesTheEnumeratorWhereDoublesAreUseless) {
    for_all(150, drawn_by([&](Choices& choices) { return crowded_instance(choices, 6); }),
            [](Instance instance, Choices& choices) {
                use_hostile_weights(choices, instance);
                expect_optimum(instance, enumerated_optimum(instance));
            });
}

TEST(LoadSearch, ClosesTheGapPastEnumeration) {
    for_all(150, drawn_by([&](Choices& choices) { return crowded_instance(choices, 24); }),
            [](Instance instance, Choices& choices) {
                if (choices.one_in(4)) {
                    use_hostile_weights(choices, instance);
                }
                expect_certified(instance);
            });
}

TEST(LoadSearch, RefinesAGapThatPassesTheLargestDouble) {
    // Sevenths of weight, multiples of 10⁻⁴⁰⁰ on top, and halves of due date.
    const std::vector<std::array<int, 3>> jobs{{0, 2, 8},  {21, 2, 9},  {3, 0, 13}, {21, 2, 10}, {14, 1, 12},
                                               {21, 2, 6}, {14, 2, 12}, {3, 1, 8},  {14, 1, 6},  {0, 0, 8},
                                               {7, 0, 11}, {1, 2, 11},  {0, 1, 3},  {21, 0, 16}, {2, 2, 16},
                                               {0, 0, 10}, {7, 1, 10},  {0, 2, 6},  {1, 0, 13}};
    Instance instance{.machines = 2, .objective = {squared_tardiness}};
    for (const auto& [coarse, fine, due] : jobs) {
        instance.jobs.push_back(
            {.weight = Rational(coarse, 7) + (pow(Rational(10), -400) * fine), .due = Rational(due, 2)});
    }
    EXPECT_EQ(solve(instance, {.build_schedule = false, .max_tree_bytes = 100'000}).status, Status::optimal);
}

TEST(LoadSearch, SeparatesCostsThatDifferInTheLastDigit) {
    for_all(40, drawn_by([&](Choices& choices) { return crowded_instance(choices, 7); }),
            [](Instance instance, Choices& choices) {
                const Rational base = pow(Rational(10), choices.pick({25, 400}));
                for (Job& job : instance.jobs) {
                    job.weight = base + choices.between(0, 3);
                }
                expect_optimum(instance, enumerated_optimum(instance));
            });
}

TEST(LoadSearch, IsExactWhenTheRelaxationFails) {
    for_all(50, drawn_by([&](Choices& choices) { return crowded_instance(choices, 6); }),
            [](const Instance& instance, Choices& choices) {
                const Costs costs(instance);
                const SolveOptions options;
                detail::Budget budget(options);
                const detail::CostTable table(costs, 12 / detail::cost_unit(costs, budget).value());
                detail::LoadBound bound(table, budget);
                detail::SearchStart start{.unit = 12, .max_pivots = choices.pick({0, 3})};
                for (int job = 0; job < instance.job_count(); ++job) {
                    start.order.push_back(job);
                    start.times.push_back(block_completion(job + 1, instance.machines));
                    start.bound += table(job, instance.machines);
                }
                const detail::Answer answer = detail::branch_and_bound(bound, start, budget);
                const Report report =
                    check(instance, {.completion = answer.completion,
                                     .certificate = detail::as_certificate(answer.tree(detail::all_leaves, {}))});
                EXPECT_EQ(report.verdict, Verdict::optimal);
                EXPECT_EQ(report.objective, enumerated_optimum(instance));
            });
}

TEST(CostUnit, IsTheGreatestCommonDivisorOfAllCosts) {
    for_all(200, drawn_by([&](Choices& choices) { return crowded_instance(choices, 15); }),
            [](const Instance& instance) {
                const Costs costs(instance);
                Rational divisor;
                for (int job = 0; job < instance.job_count(); ++job) {
                    for (int time = instance.machines; time <= instance.horizon(); ++time) {
                        divisor = gcd(divisor, plain_cost(instance, job, time).rational_part());
                    }
                }
                const SolveOptions options;
                EXPECT_EQ(detail::cost_unit(costs, detail::Budget(options)), divisor.is_zero() ? 1 : divisor);
            });
}

TEST(Assignment, MatchesTheEnumerator) {
    int assignments = 0;
    for_all(500,
            instances({.max_jobs = 7, .shop = Shop::parallel, .preemption = Preemption::none, .types = searched_types}),
            [&](Instance instance, Choices& choices) {
                if (choices.one_in(6)) {
                    use_hostile_weights(choices, instance);
                }
                assignments += static_cast<int>(method_for(instance) == Method::assignment);
                expect_optimum(instance, enumerated_optimum(instance));
            });
    EXPECT_GT(assignments, 100);
}

TEST(Assignment, ClosesTheGapPastEnumeration) {
    for_all(100, [](Choices& choices) {
        expect_certified(any_instance(
            choices,
            {.max_jobs = 120, .shop = Shop::parallel, .preemption = Preemption::none, .types = searched_types}));
    });
}

TEST(Assignment, SolvesOneMachineWithAnyPreemption) {
    // The lightest job is late by two, which costs less than making the heaviest late by one.
    const Instance instance{.preemption = Preemption::any,
                            .objective = {.type = squared_tardiness},
                            .jobs = {{.weight = 9, .due = 2}, {.weight = 1, .due = 1}, {.weight = 2, .due = 1}}};
    EXPECT_EQ(method_for(instance), Method::assignment);
    expect_optimum(instance, 4);
}

} // namespace
} // namespace unitshop::test
