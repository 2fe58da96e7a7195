// A solution, its certificate or its instance is spoiled. Whatever the checker still accepts must be true.

#include "support/plain_rules.hpp"
#include "target.hpp"

#include <unitshop/solve.hpp>
#include <unitshop/testkit/draw.hpp>
#include <unitshop/testkit/enumerator.hpp>

using namespace unitshop;
using namespace unitshop::test;
using namespace unitshop::testkit;

namespace {

/// Changes the instance under its answer.
void change_problem(Choices& choices, Instance& instance, bool has_periods) {
    if (!has_periods) {
        instance.preemption = choices.pick({Preemption::none, Preemption::integer, Preemption::any});
        return;
    }
    Job& job = instance.jobs[choices.between(0, instance.job_count() - 1)];
    const int time = choices.between(0, instance.horizon() + 2);
    switch (choices.between(0, 5)) {
    case 0: job.deadline = job.deadline ? *job.deadline + choices.pick({1, -1, 9}) : time; break;
    case 1: job.release = job.release.value_or(0) + choices.pick({-1, 1}); break;
    case 2: job.unavailable.clear(); break;
    case 3: instance.breaks.clear(); break;
    case 4: instance.max_wait = choices.pick<std::optional<int>>({std::nullopt, 0, 1, 2}); break;
    default: instance.breaks.push_back({time, time + 1});
    }
}

/// The least cost that the enumerator finds, or nothing if there is no schedule. With free preemption it is the cost of
/// some schedule, which no bound may exceed either.
std::optional<Real> enumerated(const Instance& instance) {
    if (instance.has_availability()) {
        return solve_by_enumeration(instance).objective;
    }
    return enumerated_optimum(instance, !instance.has_integer_times() && instance.machines <= 3 ? 2 : 1);
}

} // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Choices choices({data, size});
    const bool has_periods = choices.one_in(2);
    Instance instance = any_instance(
        choices,
        {.max_jobs = 5, .max_machines = 4, .availability = has_periods, .waiting = has_periods && choices.one_in(2)});
    const Solution solved = solve(instance);
    Schedule schedule = solved.schedule.value_or(Schedule());
    Certificate certificate = *solved.certificate;
    for (int changes = choices.between(1, 4); changes > 0; --changes) {
        switch (choices.between(0, 4)) {
        case 0: spoil(choices, schedule); break;
        case 1: spoil(choices, certificate); break;
        case 2: certificate = any_certificate(choices, instance); break;
        case 3: instance.jobs[choices.between(0, instance.job_count() - 1)].weight += choices.between(1, 9); break;
        default: change_problem(choices, instance, has_periods);
        }
    }

    const std::string context = show(instance);
    const std::optional<Real> best = enumerated(instance);
    const Report report = check(instance, {.schedule = schedule, .certificate = certificate});
    expect((report.verdict != Verdict::infeasible) == plainly_feasible(instance, schedule), "feasibility", context);
    if (report.verdict == Verdict::optimal) {
        const Real cost = plain_cost(instance, completion_times(schedule, instance.job_count()));
        expect(instance.has_integer_times() ? cost == best : cost <= best, "what is accepted as optimal is optimal",
               context);
    }
    if (!best) {
        return 0; // Every bound holds, and so does the claim that there is no schedule.
    }
    if (const auto proof = proved_bound(instance, certificate); const Real* bound = std::get_if<Real>(&proof)) {
        expect(*bound <= *best, "a proved bound is a lower bound", context);
    }
    expect(check(instance, {.status = Status::infeasible, .certificate = certificate}).verdict == Verdict::false_claim,
           "a false claim that there is no schedule is refused", context);
    return 0;
}
