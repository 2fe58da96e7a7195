// The flow from jobs to slots, and how its work grows.

#include "solve/periods/layers.hpp"
#include "support/property.hpp"
#include "support/work.hpp"

#include <unitshop/availability.hpp>
#include <unitshop/solve.hpp>

#include <map>

namespace unitshop::test {
namespace {

using detail::Calendar;
using detail::Placement;
using detail::Slot;

Instance makespan_day(int jobs, int machines, const Job& job = {}) {
    return {.machines = machines, .objective = {.type = ObjectiveType::makespan}, .jobs = std::vector(jobs, job)};
}

Instance day_with_absences(Choices& choices) {
    const int jobs = choices.between(2, 30);
    Instance instance = makespan_day(jobs, choices.between(1, 6));
    for (Job& job : instance.jobs) {
        const int away = choices.between(0, jobs);
        job.release = choices.between(0, jobs / 3);
        job.deadline = choices.between(jobs * 3 / 4, jobs) + instance.machines;
        job.unavailable = {{away, away + choices.between(1, 1 + (jobs / 3))}};
    }
    return instance;
}

/// The number of operations that have a slot, each of which must be allowed.
int placed_work(const Placement& placement) {
    const Calendar& calendar = placement.calendar();
    std::map<Slot, int> loads;
    int work = 0;
    for (int job = 0; job < calendar.jobs(); ++job) {
        Slot previous;
        for (const Slot slot : placement.slots_of(job)) {
            EXPECT_TRUE(slot > previous && calendar.last_open_by(job, slot) == slot);
            EXPECT_LE(++loads[slot], calendar.machines());
            previous = slot;
            ++work;
        }
    }
    return work;
}

TEST(Layers, PlaceAsMuchAsSinglePathsDo) {
    int with_several_phases = 0;
    for_all(300, drawn_by(day_with_absences), [&](const Instance& instance) {
        const Calendar calendar(instance);
        Placement by_paths(calendar);
        Placement by_layers(calendar);
        std::vector<int> waiting = by_arrival(calendar);
        for (const int job : waiting) {
            static_cast<void>(by_paths.place(job));
        }
        int phases = 0;
        for (int before = -1; std::exchange(before, placed_work(by_layers)) < placed_work(by_layers); ++phases) {
            std::erase_if(waiting, [&](int job) { return by_layers.is_placed(job); });
            detail::Layers::push(by_layers, waiting);
        }
        EXPECT_EQ(placed_work(by_layers), placed_work(by_paths));
        with_several_phases += static_cast<int>(phases > 2);
    });
    EXPECT_GT(with_several_phases, 50);
}

/// Solves, builds and checks, and returns the steps for each operation.
std::int64_t steps_to_find(const Instance& instance, int makespan) {
    return steps_of([&] { EXPECT_EQ(solve(instance).objective, Real(makespan)); }) / instance.job_count() /
           instance.machines;
}

TEST(LargeDays, ManyMachinesTakeAFewStepsForEachOperation) {
    EXPECT_LT(steps_to_find(makespan_day(3, 4000), 4000), 30);
    EXPECT_LT(steps_to_find(makespan_day(135, 120), 135), 150);
}

TEST(LargeDays, SoDoManyBreaks) {
    Instance instance = makespan_day(2001, 2);
    for (int time = 1; time < 4001; time += 2) {
        instance.breaks.push_back({time, time + 1});
    }
    EXPECT_LT(steps_to_find(instance, 4001), 150);
}

TEST(LargeDays, SoDoesAGreedyStartThatIsWrongForHalfOfTheJobs) {
    Instance instance = makespan_day(1000, 2, {.deadline = 2000});
    instance.jobs.resize(2000, {.deadline = 2001, .unavailable = {{1000, 2000}}});
    EXPECT_LT(steps_to_find(instance, 2000), 400);
}

TEST(LargeDays, TheWorkOnAConflictIsBounded) {
    const Instance instance = makespan_day(5000, 5, {.deadline = 4999});
    const auto finds_all = [&] { EXPECT_EQ(conflict_in(instance, solve(instance)).value().jobs.size(), 5000); };
    EXPECT_LT(steps_of(finds_all), 12'000'000);
}

/// Hard limits that have passed, for a run that would take minutes.
class StoppedAtOnce : public testing::Test {
protected:
    StoppedAtOnce() { source.request_stop(); }

    std::stop_source source;
    SolveOptions options{.stop = source.get_token(), .hard_limits = true};
};

TEST_F(StoppedAtOnce, AFirstFlowIsGivenUp) {
    const Instance instance = makespan_day(20'000, 10'000, {.release = 1});
    EXPECT_TRUE(solve(instance, options) == (Solution{.status = Status::undecided, .limit = Limit::stop_request}));
    const Report report = judge(instance, {.status = Status::infeasible}, options);
    EXPECT_EQ(report.verdict, Verdict::unproved);
    EXPECT_EQ(report.limit, Limit::stop_request);
}

TEST_F(StoppedAtOnce, TimesThatCannotBeJudgedGetNoVerdict) {
    const Instance instance = makespan_day(20'000, 10'000, {.release = 1});
    EXPECT_THROW(static_cast<void>(judge(instance, {.completion = std::vector<Rational>(20'000, 20'001)}, options)),
                 Stopped);
}

TEST(HardLimits, EndArithmeticOnAMillionDigits) {
    Instance instance{.machines = 2,
                      .preemption = Preemption::any,
                      .objective = {.type = ObjectiveType::polynomial, .coefficients = {1}},
                      .jobs = {{.weight = 1}, {.weight = 2}, {.weight = 3}, {.weight = 4}, {.weight = 5}}};
    for (std::vector<Rational>& terms = instance.objective.coefficients; terms.size() <= 100;) {
        terms.push_back(terms.back() * pow(Rational(10), -10'000));
    }
    EXPECT_EQ(solve(instance, {.time_limit = std::chrono::milliseconds(300), .hard_limits = true}).limit, Limit::time);
}

} // namespace
} // namespace unitshop::test
