// Instance → solve → construct → check, against the enumerator's optimum where that is in reach.

#include "problem/features.hpp"
#include "support/cross_check.hpp"
#include "target.hpp"

#include <unitshop/solve.hpp>

using namespace unitshop;
using namespace unitshop::test;
using namespace unitshop::testkit;

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Choices choices({data, size});
    const bool is_small = !choices.one_in(4);
    const Instance instance = any_instance(choices, {.max_jobs = is_small ? 6 : 30,
                                                     .max_machines = is_small ? 5 : 8,
                                                     .agreeable_due_dates = choices.one_in(2),
                                                     .convex_points = choices.one_in(2),
                                                     .unprovable_curves = true,
                                                     .availability = choices.one_in(3),
                                                     .waiting = choices.one_in(4)});
    const Method method = method_for(instance);
    if ((method == Method::order_search && instance.job_count() > 6) ||
        ((method == Method::load_search || method == Method::period_search || detail::longest_wait(instance)) &&
         instance.job_count() > 12)) {
        return 0; // A long search would slow the fuzzer down.
    }
    if (const auto fault = cross_check(instance, choices).fault) {
        expect(false, fault->c_str(), show(instance));
    }
    return 0;
}
