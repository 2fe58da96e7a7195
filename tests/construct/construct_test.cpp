#include "construct/split/rounding.hpp"
#include "construct/steps.hpp"
#include "construct/whole/edge_colouring.hpp"
#include "support/property.hpp"

#include <unitshop/check.hpp>
#include <unitshop/construct.hpp>
#include <unitshop/limits.hpp>
#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <limits>
#include <numeric>
#include <set>
#include <tuple>

namespace unitshop::test {
namespace {

using Times = std::vector<Rational>;

/// Expects a feasible schedule in order of job and time, and returns its completion times.
Times checked(const Schedule& schedule, std::size_t jobs, int machines, Shop shop, Preemption preemption) {
    const Instance instance{
        .machines = machines, .shop = shop, .preemption = preemption, .jobs = std::vector<Job>(jobs)};
    for (const Violation& violation : schedule_violations(instance, schedule)) {
        ADD_FAILURE() << violation.message;
    }
    const std::vector<Piece> pieces(schedule.begin(), schedule.end());
    EXPECT_TRUE(std::ranges::is_sorted(pieces, {}, [](const Piece& p) { return std::tie(p.job, p.start); }));
    return completion_times(schedule, instance.job_count());
}

Preemption least_preemption(const Times& times) {
    return std::ranges::all_of(times, &Rational::is_integer) ? Preemption::integer : Preemption::any;
}

/// Feasible deadlines in any order with many tight windows: each is the least that the ones before it allow, or, one
/// time in `odds`, later by a multiple of 1/`denominator`.
Times tight_times(std::mt19937_64 random, int jobs, int machines, int denominator, unsigned odds = 4) {
    Times times;
    Rational window; // The sum of the last m − 1 times.
    for (int place = 1; place <= jobs; ++place) {
        Rational time = times.empty() ? Rational(machines) : times.back();
        if (place > machines) {
            time = std::max(time, (Rational(place) * machines) - window);
        }
        if (random() % odds == 0) {
            time += Rational(static_cast<int>(random() % (2 * std::uint64_t(denominator))), denominator);
        }
        times.push_back(time);
        window += place >= machines ? time - times[place - machines] : time;
    }
    for (std::size_t i = 1; i < times.size(); ++i) {
        std::swap(times[i], times[random() % (i + 1)]);
    }
    return times;
}

/// Any feasible parallel-machine schedule: in each period of 1/`grid`, some jobs run on any machines. Some periods
/// come after a gap, which may be vast.
Schedule any_parallel(Choices& choices, int jobs, int machines, int grid) {
    std::mt19937_64 random = choices.engine();
    const Rational gap = choices.pick<Rational>({0, Rational(1, grid), Rational::parse("1e30")});
    std::vector<int> left(jobs, machines * grid);
    Schedule schedule;
    for (Rational time; std::ranges::max(left) > 0; time += Rational(1, grid) + (random() % 5 == 0 ? gap : 0)) {
        std::vector<bool> running(jobs);
        for (int machine = 0; machine < machines; ++machine) {
            if (const int job = static_cast<int>(random() % jobs); left[job] > 0 && !running[job]) {
                --left[job];
                running[job] = true;
                schedule.add({job, machine, time, time + Rational(1, grid)});
            }
        }
    }
    return schedule;
}

TEST(ScheduleMeeting, MeetsDeadlinesOrQuotesTheWitness) {
    for_all(1500, [](Choices& choices) {
        const int n = choices.between(1, 12);
        const int m = choices.between(1, 7);
        const Shop shop = choices.pick({Shop::open, Shop::parallel});
        const Preemption preemption = choices.pick({Preemption::none, Preemption::integer, Preemption::any});
        Times deadlines = any_times(choices, n, m, choices.pick({1, 2, 7}));
        deadlines[0] += choices.one_in(8) ? Rational::parse("1e30") : 0;
        const auto build = [&] { return schedule_meeting(deadlines, m, shop, preemption); };
        if (const auto witness = deadline_violation(deadlines, m, shop, preemption)) {
            EXPECT_TRUE(refuses(build, to_string(*witness)));
        } else {
            EXPECT_TRUE(std::ranges::equal(checked(build(), n, m, shop, preemption), deadlines, std::less_equal()));
        }
    });
}

TEST(ScheduleMeeting, MeetsEveryEnumeratedMinimalVectorExactly) {
    for (const auto& [n, m, grid] : {std::tuple{7, 3, 1}, {6, 4, 1}, {6, 5, 1}, {5, 2, 3}, {4, 3, 2}}) {
        for (const std::vector<int>& periods : minimal_completions(n, m, Moves::preemptive, grid)) {
            Times times;
            for (const int time : periods) {
                times.emplace_back(time, grid);
            }
            const Preemption preemption = grid == 1 ? Preemption::none : Preemption::any;
            EXPECT_EQ(checked(schedule_meeting(times, m, Shop::open, preemption), n, m, Shop::open, preemption), times);
        }
    }
}

TEST(ScheduleMeeting, PreemptsAtMostAllButTwoJobsOnceOnParallelMachines) {
    for_all(500, [](Choices& choices) {
        const int n = choices.between(2, 30);
        const int m = choices.between(1, 9);
        const Times deadlines = tight_times(choices.engine(), n, m, choices.pick({1, 3, 1000}), choices.between(1, 4));
        const Schedule schedule = schedule_meeting(deadlines, m, Shop::parallel, Preemption::any);
        EXPECT_EQ(checked(schedule, n, m, Shop::parallel, Preemption::any), reduce_to_undominated(deadlines, m));
        EXPECT_LE(std::ssize(schedule) - n, n - 2);
    });
    const Times needs_one{2, {12, 5}, {18, 5}};
    EXPECT_EQ(schedule_meeting(needs_one, 2, Shop::parallel, Preemption::any).size(), 4U);
}

TEST(ScheduleMeeting, ColoursLargeShopsOfAnyShape) {
    for (const auto& [n, m] : {std::pair{2000, 7}, {300, 31}, {150, 50}, {70, 64}, {3, 10'007}}) {
        const Times deadlines = tight_times(std::mt19937_64(1), n, m, 1);
        const Schedule schedule = schedule_meeting(deadlines, m, Shop::open, Preemption::none);
        EXPECT_EQ(checked(schedule, n, m, Shop::open, Preemption::none), reduce_to_undominated(deadlines, m));
        EXPECT_EQ(std::ssize(schedule), n * m);
        EXPECT_TRUE(schedule == schedule_meeting(deadlines, m, Shop::open, Preemption::none));
    }
}

TEST(ScheduleMeeting, DividesAnOperationIntoFewerThanThreePiecesOnAverage) {
    for (const auto& [n, m] : {std::pair{300, 2}, {300, 3}, {200, 8}, {120, 21}}) {
        const Times deadlines = tight_times(std::mt19937_64(1), n, m, 1'000'003, 2);
        const Schedule schedule = schedule_meeting(deadlines, m, Shop::open, Preemption::any);
        EXPECT_EQ(checked(schedule, n, m, Shop::open, Preemption::any), reduce_to_undominated(deadlines, m));
        EXPECT_GT(std::ssize(schedule), n * m);
        EXPECT_LT(std::ssize(schedule), 3 * n * m);
    }
}

TEST(ScheduleRealising, SeparatesTimesThatDifferByAlmostNothing) {
    for_all(300, [](Choices& choices) {
        const int n = choices.between(2, 16);
        const int m = choices.between(2, 6);
        const Rational tiny = choices.pick<Rational>({{1, std::int64_t{3} << 31}, Rational::parse("1e-40")});
        Times times = tight_times(choices.engine(), n, m, choices.pick({1, 2}));
        for (int job = 0; job < n; ++job) {
            times[job] += tiny * ((n * choices.between(0, 2)) + job);
        }
        EXPECT_EQ(checked(schedule_realising(times, m, Shop::open), n, m, Shop::open, Preemption::any), times);
        EXPECT_EQ(checked(schedule_meeting(times, m, Shop::open, Preemption::any), n, m, Shop::open, Preemption::any),
                  reduce_to_undominated(times, m));
    });
}

TEST(ScheduleRealising, SucceedsExactlyOnTheEnumeratedVectors) {
    for_all(1000, [](Choices& choices) {
        const auto [n, m] = choices.pick<std::pair<int, int>>({{3, 1}, {5, 2}, {4, 3}, {2, 4}});
        const Times times = any_times(choices, n, m);
        std::vector<int> sorted;
        for (const int job : completion_order(times)) {
            sorted.push_back(static_cast<int>(*times[job].to_int64()));
        }
        const auto build = [&] { return schedule_realising(times, m, Shop::open); };
        if (all_completions(n, m, Moves::open_shop, n + m + 1).contains(sorted)) {
            EXPECT_EQ(checked(build(), n, m, Shop::open, Preemption::none), times);
        } else {
            EXPECT_TRUE(refuses(build, "no schedule has these completion times"));
        }
    });
}

TEST(ScheduleRealising, RebuildsTheTimesOfAnySchedule) {
    for_all(500, [](Choices& choices) {
        const int n = choices.between(1, 12);
        const int m = choices.between(1, 6);
        const Shop shop = choices.pick({Shop::open, Shop::parallel});
        const int grid = choices.pick({1, 2, 5});
        const Times times = choices.one_in(2) ? completion_times(any_parallel(choices, n, m, grid), n)
                                              : tight_times(choices.engine(), n, m, grid);
        if (!realisability_violation(times, m)) {
            EXPECT_EQ(checked(schedule_realising(times, m, shop), n, m, shop, least_preemption(times)), times);
        }
    });
}

TEST(ScheduleApproximating, CompletesAtMostEpsilonEarly) {
    for_all(500, [](Choices& choices) {
        const int n = choices.between(1, 12);
        const int m = choices.between(1, 5);
        const Shop shop = choices.pick({Shop::open, Shop::parallel});
        const Rational epsilon = choices.pick<Rational>({{1, 10}, 100, Rational::parse("1e-30")});
        const int step = choices.between(1, 8);
        Times times = tight_times(choices.engine(), n, m, 3);
        for (Rational& time : times) {
            time = (time / step).ceil() * step;
        }
        const Times actual = checked(schedule_approximating(times, m, shop, epsilon), n, m, shop, Preemption::any);
        for (int job = 0; job < n; ++job) {
            EXPECT_LE(actual[job], times[job]);
            EXPECT_GE(actual[job], times[job] - epsilon);
        }
        EXPECT_EQ(actual == times, !realisability_violation(times, m));
    });
}

TEST(ResultA, KeepsCompletionTimesBothWays) {
    for_all(500, [](Choices& choices) {
        const int n = choices.between(1, 10);
        const int m = choices.between(1, 9);
        const int grid = choices.pick({1, 2, 3});
        const Preemption preemption = grid == 1 ? Preemption::integer : Preemption::any;
        const Schedule parallel = any_parallel(choices, n, m, grid);
        const Schedule open = open_from_parallel(parallel, n, m);
        EXPECT_EQ(checked(open, n, m, Shop::open, preemption), completion_times(parallel, n));
        EXPECT_EQ(checked(parallel_from_open(open, n, m), n, m, Shop::parallel, preemption),
                  completion_times(parallel, n));
    });
}

/// The distinct ends of fragments, counted in each bin.
std::int64_t count_ends(const detail::MachinePlan& plan) {
    std::set<std::pair<int, Rational>> ends;
    for (int bin = 0; bin < plan.bin_count(); ++bin) {
        for (const int id : plan.bin(bin).fragments()) {
            ends.emplace(bin, plan.fragment(id).stretch.from.exact());
            ends.emplace(bin, plan.fragment(id).stretch.to.exact());
        }
        for (const detail::MachinePlan::Turn& turn : plan.bin(bin).turns) {
            ends.emplace(bin, turn.stretch.to.exact());
        }
    }
    return std::ssize(ends);
}

TEST(Rounding, GivesEachJobItsUnitWithAtMostOneNewCellForEachJob) {
    for_all(200, [](Choices& choices) {
        const int n = choices.between(1, 12);
        const int m = choices.between(1, 6);
        const int grid = choices.pick({2, 7, 1'000'003});
        const Schedule parallel = grid == 2 ? any_parallel(choices, n, m, grid)
                                            : detail::sahni_schedule(tight_times(choices.engine(), n, m, grid, 2), m);
        detail::Moments moments;
        const detail::PeriodGrid periods = detail::period_grid(parallel, n, m, moments);
        detail::MachinePlan plan(periods.fragments, periods.bins, n, moments);
        for (int depth = m; depth > 0; --depth, plan.next_machine()) {
            const std::int64_t before = count_ends(plan);
            detail::plan_by_rounding(plan, depth, moments);
            EXPECT_LE(count_ends(plan), before + n);
            Times work(n + 1);
            for (int bin = 0; bin < plan.bin_count(); ++bin) {
                for (const detail::MachinePlan::Turn& turn : plan.bin(bin).turns) {
                    work.at(turn.job) += turn.stretch.length();
                    EXPECT_TRUE((turn.stretch.to.exact() * grid).is_integer());
                }
            }
            work.pop_back();
            EXPECT_EQ(work, Times(n, 1));
        }
    });
}

TEST(Rounding, TakesOverWhereverThePathsRunOutOfAllowance) {
    for_all(300, [](Choices& choices) {
        const int n = choices.between(1, 12);
        const int m = choices.between(1, 6);
        Times times = tight_times(choices.engine(), n, m, choices.pick({2, 1'000'003}), 2);
        for (Rational& time : times) {
            time += Rational::parse("1e-40") * choices.between(0, 9);
        }
        const Schedule parallel = detail::sahni_schedule(times, m);
        detail::PathAllowance allowance = detail::PathAllowance::ample(std::ssize(parallel), m);
        if (choices.one_in(2)) {
            allowance.moves = choices.between(0, n * m / 2);
        } else {
            allowance.looks = choices.between(0, n * m * m);
        }
        EXPECT_EQ(checked(detail::split_operations(parallel, n, m, allowance), n, m, Shop::open, Preemption::any),
                  completion_times(parallel, n));
    });
}

TEST(Rounding, ReplacesThePathsOnlyWhenEitherAllowanceIsSpent) {
    const int n = 40;
    const int m = 5;
    const Schedule parallel = detail::sahni_schedule(tight_times(std::mt19937_64(1), n, m, 1'000'003, 2), m);
    const auto pieces = [&](std::int64_t moves, std::int64_t looks) {
        return detail::split_operations(parallel, n, m, {moves, looks}).size();
    };
    const auto [moves, looks] = detail::PathAllowance::ample(std::ssize(parallel), m);
    const std::int64_t endless = std::numeric_limits<std::int64_t>::max();
    EXPECT_EQ(pieces(moves, looks), pieces(endless, endless));
    EXPECT_LT(pieces(moves, looks), pieces(0, 0));
    EXPECT_EQ(pieces(0, looks), pieces(0, 0));
    EXPECT_EQ(pieces(moves, 0), pieces(0, 0));
}

TEST(EdgeColouring, SplitsRegularMultigraphsIntoPerfectMatchings) {
    for_all(200, [](Choices& choices) {
        const int vertices = choices.between(1, 20);
        const int degree = choices.between(1, 70);
        std::vector<int> edges(static_cast<std::size_t>(vertices) * degree);
        std::ranges::generate(edges, [&, next = 0]() mutable { return next++ % vertices; });
        std::ranges::shuffle(edges, choices.engine());
        std::vector<int> coloured = edges;
        detail::colour_edges(coloured, degree);

        std::multiset<std::pair<int, int>> before;
        std::multiset<std::pair<int, int>> after;
        std::set<std::pair<int, int>> colours_at_right;
        for (int edge = 0; edge < std::ssize(edges); ++edge) {
            before.emplace(edge / degree, edges[edge]);
            after.emplace(edge % vertices, coloured[edge]);
            colours_at_right.emplace(edge / vertices, coloured[edge]);
        }
        EXPECT_EQ(before, after);
        EXPECT_EQ(colours_at_right.size(), edges.size());
    });
}

TEST(Constructors, BuildNothingForNoJobs) {
    EXPECT_TRUE(schedule_meeting({}, 3, Shop::open, Preemption::any).empty());
    EXPECT_TRUE(schedule_realising({}, 3, Shop::open).empty());
    EXPECT_TRUE(open_from_parallel({}, 0, 3).empty());
}

TEST(Constructors, RefuseBadInput) {
    const Times many(2001, 100'000);
    const Times two{2, 2};
    const Schedule on_one_machine{{0, 0, 0, 2}};
    EXPECT_TRUE(refuses([&] { return schedule_meeting(many, 100'000, Shop::open, Preemption::none); }, "limit"));
    EXPECT_TRUE(refuses([&] { return schedule_realising(many, 100'000, Shop::open); }, "limit"));
    EXPECT_TRUE(refuses([&] { return schedule_approximating(many, 100'000, Shop::open, 1); }, "limit"));
    EXPECT_TRUE(refuses([&] { return open_from_parallel({}, limits::jobs, 100); }, "limit"));
    EXPECT_TRUE(refuses([&] { return open_from_parallel({}, -1, 2); }, "number of jobs"));
    EXPECT_TRUE(refuses([&] { return schedule_realising(two, 0, Shop::open); }, "number of machines"));
    EXPECT_TRUE(refuses([&] { return schedule_approximating(two, 2, Shop::open, 0); }, "epsilon"));
    EXPECT_TRUE(refuses([&] { return schedule_approximating(two, 1, Shop::open, -1); }, "epsilon"));
    EXPECT_TRUE(refuses([&] { return schedule_approximating(two, 3, Shop::open, 1); }, "no schedule meets"));
    EXPECT_TRUE(refuses([&] { return open_from_parallel(on_one_machine, 1, 3); }, "needs 3"));
    EXPECT_TRUE(refuses([&] { return parallel_from_open(on_one_machine, 1, 2); }, "needs 1"));
    EXPECT_EQ(schedule_meeting(many, 100'000, Shop::parallel, Preemption::none).size(), many.size());
}

} // namespace
} // namespace unitshop::test
