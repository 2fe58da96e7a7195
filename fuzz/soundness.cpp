// A solution or its certificate is spoiled. Whatever the checker still accepts must be true.

#include "support/plain_rules.hpp"
#include "target.hpp"

#include <unitshop/solve.hpp>
#include <unitshop/testkit/draw.hpp>
#include <unitshop/testkit/enumerator.hpp>

using namespace unitshop;
using namespace unitshop::test;
using namespace unitshop::testkit;

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Choices choices({data, size});
    Instance instance = any_instance(choices, {.max_jobs = 5, .max_machines = 4});
    const Solution solved = solve(instance);
    Solution solution{.schedule = solved.schedule, .certificate = solved.certificate};
    for (int changes = choices.between(1, 4); changes > 0; --changes) {
        switch (choices.between(0, 4)) {
        case 0: spoil(choices, *solution.schedule); break;
        case 1: spoil(choices, *solution.certificate); break;
        case 2: solution.certificate = any_certificate(choices, instance); break;
        case 3: instance.jobs[choices.between(0, instance.job_count() - 1)].weight += choices.between(1, 9); break;
        default: instance.preemption = choices.pick({Preemption::none, Preemption::integer, Preemption::any});
        }
    }

    const std::string context = show(instance);
    const Report report = check(instance, solution);
    expect((report.verdict != Verdict::infeasible) == plainly_feasible(instance, *solution.schedule), "feasibility",
           context);
    // With free preemption the enumerator gives the cost of some schedule, which no bound may exceed either.
    const int grid = !instance.has_integer_times() && instance.machines <= 3 ? 2 : 1;
    const Real best = enumerated_optimum(instance, grid);
    if (const auto proof = proved_bound(instance, *solution.certificate);
        const Real* bound = std::get_if<Real>(&proof)) {
        expect(*bound <= best, "a proved bound is a lower bound", context);
    }
    if (report.verdict == Verdict::optimal) {
        const Real cost = plain_cost(instance, completion_times(*solution.schedule, instance.job_count()));
        expect(instance.has_integer_times() ? cost == best : cost <= best, "what is accepted as optimal is optimal",
               context);
    }
    return 0;
}
