// Feasibility, realisability and dominance, against the enumerator's schedules.

#include "support/plain_rules.hpp"
#include "target.hpp"

#include <unitshop/polyhedra.hpp>
#include <unitshop/testkit/draw.hpp>
#include <unitshop/testkit/enumerator.hpp>

using namespace unitshop;
using namespace unitshop::test;
using namespace unitshop::testkit;

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Choices choices({data, size});
    const int m = choices.between(1, 5);
    const int n = choices.between(1, 7);
    const int grid = n <= 5 && m <= 3 ? choices.between(1, 2) : 1;
    const std::vector<Rational> times = any_times(choices, n, m, grid);
    const std::vector<int> ticks = sorted_ticks(times, grid);
    std::vector<Rational> sorted = times;
    std::ranges::sort(sorted);

    const auto witness = deadline_violation(times, m);
    expect(!witness == some_schedule_meets(times, m, Moves::preemptive, grid), "free preemption: feasibility");
    expect(!deadline_violation(times, m, Shop::open, Preemption::none) ==
               some_schedule_meets(times, m, Moves::preemptive),
           "integer times: feasibility");
    expect(!deadline_violation(times, m, Shop::parallel, Preemption::none) ==
               some_schedule_meets(times, m, Moves::to_the_end),
           "parallel machines without preemption: feasibility");
    expect(in_p1(times, m) == (!witness && times == sorted), "P1 holds the sorted feasible vectors");
    expect(in_p2(sorted, m) == !witness, "P2 agrees with P1 on sorted vectors");
    if (n * m * grid <= 16) {
        expect(!realisability_violation(times, m) ==
                   all_completions(n, m, Moves::preemptive, n + m + 1, grid).contains(ticks),
               "realisability");
    }
    if (witness) {
        expect(witness_holds(*witness, times, m), "the witness is a broken inequality");
        return 0;
    }
    const auto& minimal = minimal_completions(n, m, Moves::preemptive, grid);
    expect(!dominating_point(sorted, m) == std::ranges::binary_search(minimal, ticks), "dominance");
    const std::vector<Rational> reduced = reduce_to_undominated(times, m);
    expect(std::ranges::equal(reduced, times, std::less_equal{}), "reduction delays no job");
    expect(std::ranges::binary_search(minimal, sorted_ticks(reduced, grid)), "reduction ends undominated");
    return 0;
}
