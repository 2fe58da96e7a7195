#include "solve/selection/beam.hpp"
#include "solve/selection/knapsacks.hpp"
#include "support/property.hpp"

#include <unitshop/io.hpp>
#include <unitshop/solve.hpp>

#include <gmock/gmock.h>

#include <random>
#include <sstream>

namespace unitshop::test {
namespace {

using WeightOf = std::function<Rational(std::mt19937&, int due)>;

/// Due dates that leave room for `percent` of the jobs.
Instance late_jobs_instance(int jobs, int machines, int percent, unsigned seed, const WeightOf& weight_of) {
    std::mt19937 engine(seed);
    Instance instance{.machines = machines, .objective = {.type = ObjectiveType::late_jobs}};
    for (int job = 0; job < jobs; ++job) {
        const int due = machines + static_cast<int>(engine() % ((jobs * percent / 100) + 1));
        instance.jobs.push_back({.weight = weight_of(engine, due), .due = due});
    }
    return instance;
}

Rational narrow_weight(std::mt19937& engine, int /*due*/) {
    return 1 + (engine() % 10);
}

/// Jobs that are due early are heavier, so that many load rules are tight and the search has work to do.
Rational falling_weight(std::mt19937& engine, int due) {
    return 1000 - due + (engine() % 8);
}

const LoadTree& tree_in(const Solution& solution) {
    return std::get<LoadTree>(solution.certificate.value());
}

std::string json_of(const Instance& instance, const Solution& solution) {
    std::ostringstream out;
    write_solution(out, instance, solution);
    return out.str();
}

TEST(Selection, MatchesTheEnumerator) {
    int selections = 0;
    const InstanceOptions options{
        .max_jobs = 7, .types = {ObjectiveType::late_jobs}, .more_jobs_than_machines = true, .integer_times = true};
    for_all(250, instances(options), [&](const Instance& instance) {
        const Solution solution = solve(instance, {.build_schedule = false});
        selections += static_cast<int>(solution.method == "selection");
        EXPECT_EQ(solution.status, Status::optimal);
        EXPECT_EQ(solution.objective, enumerated_optimum(instance));
    });
    EXPECT_GT(selections, 60);
}

TEST(Selection, ProvesEveryKindOfWeight) {
    const std::vector<WeightOf> kinds{
        narrow_weight, falling_weight, [](std::mt19937& engine, int) { return Rational(engine() % 1'000'000); },
        [](std::mt19937& engine, int) { return Rational(1 + (engine() % 100), 1 + static_cast<int>(engine() % 50)); },
        // No double tells these apart, or holds them at all.
        [](std::mt19937& engine, int) { return pow(Rational(10), 30) + (engine() % 10); },
        [](std::mt19937& engine, int) {
            const Rational size = pow(Rational(10), (static_cast<int>(engine() % 3) - 1) * 400);
            return size * (1 + (engine() % 10));
        }};
    int without_cuts = 0;
    int with_cuts = 0;
    int with_splits = 0;
    for (unsigned seed = 0; seed < 240; ++seed) {
        const int machines = std::array{2, 3, 5, 9, 20}[seed % 5];
        Instance instance = late_jobs_instance(60, machines, seed % 7 < 3 ? 30 : 70, seed, kinds[seed % kinds.size()]);
        for (Job& job : instance.jobs) {
            job.due = *job.due + Rational(seed % 4, 4) - (seed % 11 == 0 ? 3 : 0);
        }
        const Solution solution = solve(instance, {.build_schedule = false});
        ASSERT_EQ(solution.status, Status::optimal) << "seed " << seed;
        ++(tree_in(solution).cuts.empty() ? without_cuts : with_cuts);
        with_splits += static_cast<int>(tree_in(solution).nodes.size() > 1);
    }
    EXPECT_GT(without_cuts, 20);
    EXPECT_GT(with_cuts, 60);
    EXPECT_GT(with_splits, 0);
}

TEST(Selection, EqualWeightsNeedOneMultiplier) {
    for (unsigned seed = 0; seed < 60; ++seed) {
        const Instance instance = late_jobs_instance(seed == 0 ? 20'000 : 50, 2 + static_cast<int>(seed % 13), 40, seed,
                                                     [](std::mt19937&, int) { return Rational(3, 2); });
        const Solution solution = solve(instance, {.build_schedule = false, .time_limit = std::chrono::seconds(0)});
        EXPECT_EQ(solution.status, Status::optimal) << "seed " << seed;
        ASSERT_EQ(tree_in(solution).nodes.size(), 1U);
        EXPECT_EQ(std::get<LoadLeaf>(tree_in(solution).nodes.front()).load.size(), 1U);
        EXPECT_THAT(json_of(instance, solution), testing::Not(testing::HasSubstr("\"version\": 2")));
    }
}

TEST(Selection, OnlyAProofThatNeedsCutsHasVersion2) {
    int needing_none = 0;
    for (unsigned seed = 0; seed < 40; ++seed) {
        const Instance instance = late_jobs_instance(60, 5, 70, seed, narrow_weight);
        const Solution solution = solve(instance, {.build_schedule = false});
        const Solution uncut = solve(instance, {.build_schedule = false, .max_tree_bytes = 0});
        const bool needs_none = uncut.lower_bound == solution.objective;
        EXPECT_EQ(json_of(instance, solution).starts_with(R"({"version": 1)"), needs_none) << "seed " << seed;
        needing_none += static_cast<int>(needs_none);
    }
    EXPECT_GT(needing_none, 5);
    EXPECT_LT(needing_none, 35);
}

TEST(Selection, CutsAloneProveRandomInstances) {
    for (unsigned seed = 0; seed < 5; ++seed) {
        for (const int machines : {5, 20}) {
            const Solution solution =
                solve(late_jobs_instance(500, machines, 70, seed, narrow_weight), {.build_schedule = false});
            EXPECT_EQ(solution.status, Status::optimal);
            EXPECT_EQ(tree_in(solution).nodes.size(), 1U);
            EXPECT_LT(tree_in(solution).cuts.size(), 15U);
        }
    }
}

TEST(Selection, ManyTightRulesGetCutsWithSmallDenominators) {
    const auto steadily_falling = [](std::mt19937& /*engine*/, int due) { return Rational(1000 - due); };
    for (unsigned seed = 0; seed < 2; ++seed) {
        const Instance instance = late_jobs_instance(260, 5, 70, seed, steadily_falling);
        const Solution solution = solve(instance, {.build_schedule = false});
        EXPECT_EQ(solution.status, Status::optimal);
        const LoadTree& tree = tree_in(solution);
        EXPECT_LE(tree.nodes.size(), 5U);
        const auto is_small = [](const LoadCut& cut) {
            return std::ranges::all_of(cut.load, [](const Multiplier& each) { return each.value.denominator() <= 7; });
        };
        EXPECT_GE(std::ranges::count_if(tree.cuts, is_small), std::max<std::ptrdiff_t>(std::ssize(tree.cuts) - 1, 5));
    }
}

TEST(Selection, TheBeamFindsSetsThatRoundingMisses) {
    using namespace detail::selection;
    const SolveOptions options{.build_schedule = false};
    const detail::Budget budget(options);
    int optimal_by_rounding = 0;
    int optimal_by_beam = 0;
    for (unsigned seed = 0; seed < 20; ++seed) {
        const Instance instance = late_jobs_instance(50, 5, 70, seed, falling_weight);
        const Candidates candidates(instance);
        Knapsacks relaxation(candidates);
        ASSERT_TRUE(relaxation.improve(relaxation.heaviest(), budget));
        const Real optimum = solve(instance, options).objective.value();
        const auto is_optimal = [&](const std::optional<Chosen>& chosen) {
            return static_cast<int>(Real(relaxation.cost_of(chosen.value()) / relaxation.scale()) == optimum);
        };
        optimal_by_rounding += is_optimal(relaxation.rounded());
        optimal_by_beam += is_optimal(Beam(candidates, relaxation.program()).search(64, budget));
    }
    EXPECT_GT(optimal_by_beam, optimal_by_rounding + 3);
}

TEST(Selection, ALimitAtAnyMomentLeavesAValidAnswer) {
    const Instance instance = late_jobs_instance(120, 8, 70, 1, falling_weight);
    const Solution exact = solve(instance, {.build_schedule = false});
    ASSERT_EQ(exact.status, Status::optimal);
    EXPECT_TRUE(exact == solve(instance, {.build_schedule = false}));
    const auto expect_around_optimum = [&](const Solution& solution) {
        EXPECT_LE(solution.lower_bound, exact.objective);
        EXPECT_GE(solution.objective, exact.objective);
    };
    for (std::chrono::duration<double> limit(1e-5); limit.count() < 0.02; limit *= 1.5) {
        expect_around_optimum(solve(instance, {.build_schedule = false, .time_limit = limit}));
    }

    const Solution no_time = solve(instance, {.build_schedule = false, .time_limit = std::chrono::seconds(0)});
    const Solution no_memory = solve(instance, {.build_schedule = false, .max_tree_bytes = 0});
    expect_around_optimum(no_time);
    expect_around_optimum(no_memory);
    EXPECT_EQ(no_time.limit, Limit::time);
    EXPECT_EQ(no_memory.limit, Limit::tree_memory);
    EXPECT_GT(no_memory.lower_bound, no_time.lower_bound);
}

TEST(Selection, ReportsTrueBoundsAndStopsWhenAsked) {
    const Instance instance = late_jobs_instance(120, 8, 70, 1, falling_weight);
    std::stop_source source;
    std::optional<Progress> report;
    const auto on_progress = [&](const Progress& progress) {
        report = progress;
        source.request_stop();
    };
    const Solution solution =
        solve(instance, {.build_schedule = false, .stop = source.get_token(), .on_progress = on_progress});
    EXPECT_EQ(solution.limit, Limit::stop_request);
    EXPECT_GE(Real(report.value().objective), solution.objective);
    EXPECT_LE(Real(report.value().lower_bound), solution.lower_bound);
}

} // namespace
} // namespace unitshop::test
