// Instance → solve → construct → check, against the enumerator's optimum where that is in reach.

#include "oracle/enumerator.hpp"
#include "oracle/generators.hpp"
#include "target.hpp"

#include <unitshop/polyhedra.hpp>
#include <unitshop/solve.hpp>

using namespace unitshop;
using namespace unitshop::test;

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Choices choices({data, size});
    const bool is_small = !choices.one_in(4);
    const Instance instance = any_instance(choices, {.max_jobs = is_small ? 6 : 30,
                                                     .max_machines = is_small ? 5 : 8,
                                                     .agreeable_due_dates = choices.one_in(2),
                                                     .convex_points = choices.one_in(2)});
    const Method method = method_for(instance);
    if ((method == Method::order_search && instance.job_count() > 6) ||
        (method == Method::load_search && instance.job_count() > 12)) {
        return 0; // A long search would slow the fuzzer down.
    }
    const std::string context = show(instance);
    const Solution solution = solve(instance);
    const Verdict verdict = check(instance, solution).verdict;
    const bool may_be_inexact = Costs(instance).optimum_can_be_irrational() && !instance.has_integer_times();
    expect(verdict == Verdict::optimal || (may_be_inexact && verdict == Verdict::within_tolerance),
           "the answer is proved", context);
    expect(solution.objective == plain_cost(instance, *solution.completion), "the objective is the cost", context);
    expect(reduce_to_undominated(*solution.completion, instance.machines) == solution.completion, "it is undominated",
           context);
    if (is_small) {
        const Real optimum = enumerated_optimum(instance);
        expect(instance.has_integer_times() ? solution.objective == optimum : solution.lower_bound <= optimum,
               "it agrees with the enumerator", context);
    }
    return 0;
}
