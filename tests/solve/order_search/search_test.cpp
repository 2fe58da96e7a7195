#include "generate/any_curves.hpp"
#include "support/property.hpp"

#include <unitshop/solve.hpp>

#include <algorithm>
#include <set>
#include <stop_token>

namespace unitshop::test {
namespace {

using enum ObjectiveType;

Instance any_searched(Choices& choices, int max_jobs, int max_machines, std::vector<ObjectiveType> types) {
    return any_instance(choices, {.max_jobs = max_jobs,
                                  .max_machines = max_machines,
                                  .preemption = Preemption::any,
                                  .types = std::move(types),
                                  .more_jobs_than_machines = true});
}

Instance any_with_curves(Choices& choices, int max_jobs, CurveStyle style) {
    Instance instance = any_searched(choices, max_jobs, 4, {custom});
    instance.objective.curves.resize(choices.one_in(4) ? 1 : instance.jobs.size());
    std::ranges::generate(instance.objective.curves, [&] { return any_curve(choices, instance, style); });
    return instance;
}

/// Due dates that leave many jobs late, and weights from 1 to 10.
Instance crowded(ObjectiveType type, int jobs, int machines) {
    Instance instance{.machines = machines, .preemption = Preemption::any, .objective = {.type = type}};
    std::mt19937 engine(7);
    for (int job = 0; job < jobs; ++job) {
        instance.jobs.push_back({.weight = 1 + (engine() % 10), .due = machines + Rational(engine() % jobs, 2)});
    }
    return instance;
}

/// `solve` runs the checker, so the status and the bound are the checker's.
Solution solved(const Instance& instance, SolveOptions options = {}) {
    options.build_schedule = false;
    return solve(instance, options);
}

const OrderTree& tree_of(const Solution& solution) {
    return std::get<OrderTree>(solution.certificate.value());
}

void expect_optimal(const Instance& instance) {
    SCOPED_TRACE(show(instance));
    if (method_for(instance) == Method::order_search) {
        const Solution solution = solved(instance);
        EXPECT_EQ(solution.status, Status::optimal);
        EXPECT_EQ(solution.lower_bound, solution.objective);
    }
}

void expect_agreement_with_enumerator(const Instance& instance) {
    SCOPED_TRACE(show(instance));
    if (method_for(instance) != Method::order_search) {
        return;
    }
    constexpr int grid = 2;
    const Solution solution = solved(instance);
    const Real enumerated = enumerated_optimum(instance, grid);
    ASSERT_EQ(solution.status, Status::optimal);
    EXPECT_LE(solution.objective, enumerated);
    if (std::ranges::all_of(*solution.completion, [](const Rational& time) { return (time * grid).is_integer(); })) {
        EXPECT_EQ(solution.objective, enumerated);
    }
}

void expect_gap_within(const Solution& solution, const Rational& relative) {
    EXPECT_LE(*solution.objective - *solution.lower_bound, abs(solution.objective->rational_part()) * relative);
}

TEST(OrderSearch, AgreesWithTheEnumeratorOnHalfUnits) {
    for_all(300, [](Choices& choices) {
        expect_agreement_with_enumerator(
            choices.one_in(4)
                ? any_with_curves(choices, 5, CurveStyle::convex_parts)
                : any_searched(choices, 5, 3, {squared_tardiness, tardiness, late_jobs, piecewise_linear, custom}));
    });
}

TEST(OrderSearch, ProvesEveryObjectiveOptimal) {
    for (const ObjectiveType type : {squared_tardiness, tardiness, late_jobs, piecewise_linear, custom}) {
        for_all(80, drawn_by([&](Choices& choices) { return any_searched(choices, 9, 6, {type}); }),
                [](const Instance& instance) { expect_optimal(instance); });
    }
}

TEST(OrderSearch, AgreesWithTheEnumeratorOnStaircases) {
    for_all(60, [](Choices& choices) {
        Instance instance = any_with_curves(choices, 5, CurveStyle::convex_parts);
        for (Curve& curve : instance.objective.curves) {
            std::vector<Quadratic> steps{{}};
            while (steps.size() < curve.pieces().size()) {
                steps.push_back({.constant = steps.back().constant + choices.pick({0, 1, 5})});
            }
            curve = Curve(curve.breakpoints(), std::move(steps));
        }
        expect_agreement_with_enumerator(instance);
    });
}

TEST(OrderSearch, ProvesInstancesWhoseColumnsMostlyStayOffTheShortlist) {
    for (const ObjectiveType type : {squared_tardiness, tardiness, late_jobs}) {
        expect_optimal(crowded(type, 24, 3));
    }
}

TEST(OrderSearch, EndsWhenWeightsAreTooFarApartForDoubles) {
    Instance instance{.machines = 5, .preemption = Preemption::any, .objective = {.type = squared_tardiness}};
    for (const auto& [bits, due] : {std::pair(28, 4), {62, 4}, {57, 7}, {0, 5}, {35, 4}, {53, 5}}) {
        instance.jobs.push_back({.weight = pow(Rational(2), bits), .due = due});
    }
    expect_optimal(instance);
}

TEST(OrderSearch, ProvesCurvesWithJumpsAndConvexPiecesOptimal) {
    for_all(100, drawn_by([](Choices& choices) { return any_with_curves(choices, 7, CurveStyle::convex_parts); }),
            [](const Instance& instance) { expect_optimal(instance); });
}

TEST(OrderSearch, ProvesCurvesWithJumpsAndConcavePiecesOptimal) {
    for_all(100, drawn_by([](Choices& choices) { return any_with_curves(choices, 7, CurveStyle::concave_parts); }),
            [](const Instance& instance) { expect_optimal(instance); });
}

TEST(OrderSearch, ClosesTiedOptimaThatHalvingAChordNeverHits) {
    // The quadratic pieces of each job from time 7/2, each with the time at which it ends.
    const std::vector<std::vector<std::pair<Quadratic, Rational>>> table{
        {{{{-483, 4}, 45, -3}, {15, 2}}, {{{-1273, 4}, 72, -3}, {23, 2}}},
        {{{{-227, 4}, 20, -1}, 6}, {{{-299, 4}, 23, -1}, 10}},
        {{{{-395, 4}, 39, -3}, {13, 2}}, {{{-391, 4}, 26, -1}, 9}},
        {{{{-287, 4}, 31, -3}, 5}, {{{-587, 4}, 46, -3}, {15, 2}}, {{{-1107, 4}, 64, -3}, {21, 2}}},
        {{{{-189, 4}, 17, -1}, 7}, {{{-273, 4}, 20, -1}, {17, 2}}}};
    Instance instance{.machines = 4,
                      .preemption = Preemption::any,
                      .objective = {.type = custom},
                      .jobs = {{.weight = {6, 7}}, {.weight = 18}, {}, {}, {.weight = {7, 3}}}};
    for (const auto& row : table) {
        std::vector<Rational> breakpoints{{7, 2}};
        std::vector<Quadratic> pieces{{}};
        for (const auto& [piece, end] : row) {
            pieces.push_back(piece);
            breakpoints.push_back(end);
        }
        pieces.push_back({.constant = pieces.back()(breakpoints.back())});
        instance.objective.curves.emplace_back(std::move(breakpoints), std::move(pieces));
    }
    EXPECT_EQ(solved(instance, {.max_tree_bytes = 1 << 18}).status, Status::optimal);
}

TEST(OrderSearch, LeavesAtMostASmallGapWithConvexAndConcavePieces) {
    for_all(60, drawn_by([&](Choices& choices) { return any_with_curves(choices, 6, CurveStyle::mixed_parts); }),
            [](const Instance& instance) { expect_gap_within(solved(instance), {1, 10'000}); });
}

/// Job 1 completes at 2, and the window makes the others complete at 2 + x and 4 − x.
Instance convex_against_concave(const Quadratic& in_x, const Quadratic& in_two_less_x) {
    const Curve levelled({2}, {in_two_less_x, {.constant = in_two_less_x(2)}});
    const Curve steep = Curve({.linear = 1000}).transformed(1, 2);
    return {.machines = 2,
            .preemption = Preemption::any,
            .objective = {.type = custom, .curves = {steep, Curve(in_x).transformed(1, 2), levelled.transformed(1, 2)}},
            .jobs = std::vector<Job>(3)};
}

TEST(OrderSearch, EnclosesAnOptimumInsideAConcavePiece) {
    // 4x² + 6(2 − x) − (2 − x)² is least at x = 1/3.
    const Solution solution = solved(convex_against_concave({.square = 4}, {.linear = 6, .square = -1}));
    EXPECT_LE(solution.lower_bound, Real(Rational(23, 3)));
    expect_gap_within(solution, {1, 1'000'000'000'000});
}

TEST(OrderSearch, EndsOnALineOfOptimaInsideAConcavePiece) {
    // x² + 4(2 − x) − (2 − x)² is 4 everywhere.
    const Solution solution = solved(convex_against_concave({.square = 1}, {.linear = 4, .square = -1}));
    EXPECT_EQ(solution.objective, Real(4));
    expect_gap_within(solution, {1, 1'000'000});
}

TEST(OrderSearch, ProvesOptimalityWhereDoublesAreUseless) {
    for_all(40, drawn_by([&](Choices& choices) {
                return any_searched(choices, 7, 4, {squared_tardiness, tardiness, late_jobs, custom});
            }),
            [](Instance instance, Choices& choices) {
                const Rational huge = pow(Rational(10), choices.pick({400, -400, 25}));
                for (Job& job : instance.jobs) {
                    job.weight = huge * choices.between(0, 2);
                    job.weight += choices.between(0, 3);
                }
                expect_optimal(instance);
            });
}

TEST(OrderSearch, DoesNotEnumerateTiedOrders) {
    for (const ObjectiveType type : {squared_tardiness, tardiness, late_jobs}) {
        Instance instance{.machines = 3, .preemption = Preemption::any, .objective = {.type = type}};
        for (int job = 0; job < 16; ++job) {
            // Two classes of identical jobs, and unlike jobs that can be on time in many orders.
            instance.jobs.push_back(job < 8 ? Job{.weight = 1 + (4 * (job % 2)), .due = 4 + (2 * (job % 2))}
                                            : Job{.weight = job, .due = 17 + Rational(job, 17)});
        }
        const Solution solution = solved(instance);
        EXPECT_EQ(solution.status, Status::optimal);
        EXPECT_LT(tree_of(solution).nodes.size(), 200U);
    }
}

TEST(OrderSearch, GivesTheSameAnswerTwice) {
    const Instance instance = crowded(squared_tardiness, 12, 4);
    EXPECT_EQ(solved(instance), solved(instance));
}

TEST(OrderSearch, BracketsTheOptimumAtEveryMemoryLimit) {
    const Instance instance = crowded(late_jobs, 16, 4);
    const Solution optimal = solved(instance);
    std::set<std::size_t> sizes;
    for (std::size_t bytes = 0; bytes < 100'000; bytes = (bytes * 2) + 1000) {
        const Solution solution = solved(instance, {.max_tree_bytes = bytes});
        EXPECT_LE(solution.lower_bound, optimal.objective);
        EXPECT_GE(solution.objective, optimal.objective);
        EXPECT_LE(tree_of(solution).nodes.size(), 3 + (bytes / sizeof(OrderTree::Node)));
        sizes.insert(tree_of(solution).nodes.size());
    }
    EXPECT_GE(sizes.size(), 3U);
}

TEST(OrderSearch, StopsOnRequestAndKeepsWhatItReported) {
    std::stop_source source;
    std::vector<Progress> reports;
    const auto stop_at_second_report = [&](const Progress& progress) {
        reports.push_back(progress);
        if (reports.size() == 2) {
            source.request_stop();
        }
    };
    const Solution solution =
        solved(crowded(tardiness, 70, 8), {.stop = source.get_token(), .on_progress = stop_at_second_report});
    ASSERT_GE(reports.size(), 2U);
    EXPECT_EQ(solution.status, Status::feasible);
    EXPECT_GT(reports[0].lower_bound, 0);
    EXPECT_GE(solution.lower_bound, Real(reports[1].lower_bound));
    EXPECT_LE(solution.objective, Real(reports[1].objective));
}

TEST(OrderSearch, AnswersWhereverTheTimeRunsOut) {
    const Instance instance = crowded(squared_tardiness, 14, 4);
    const Solution optimal = solved(instance);
    for (int microseconds = 0; microseconds < 50'000; microseconds = (microseconds * 3 / 2) + 20) {
        const Solution solution = solved(instance, {.time_limit = std::chrono::microseconds(microseconds)});
        EXPECT_LE(solution.lower_bound, optimal.objective);
        EXPECT_GE(solution.objective, optimal.objective);
    }
}

TEST(OrderSearch, BoundsInstancesTooLargeToSearch) {
    for (const ObjectiveType type : {squared_tardiness, tardiness, late_jobs}) {
        const Solution solution = solved(crowded(type, 1500, 4));
        EXPECT_EQ(tree_of(solution).nodes.size(), 1U);
        expect_gap_within(solution, {1, 10});
    }
}

TEST(OrderSearch, MeetsAllDueDatesWhenItCanAtAnySize) {
    Instance instance = crowded(tardiness, 5000, 4);
    for (int job = 0; job < instance.job_count(); ++job) {
        instance.jobs[job].due = std::max<Rational>(4, instance.job_count() - job + Rational(3, 2));
    }
    const Solution solution = solved(instance);
    EXPECT_EQ(solution.status, Status::optimal);
    EXPECT_EQ(solution.objective, Real(0));
}

} // namespace
} // namespace unitshop::test
