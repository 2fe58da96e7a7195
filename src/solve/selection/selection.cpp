// Late jobs with integer times. Only the choice of the jobs that are on time matters, and a set of jobs can be on time
// exactly when it obeys the load rule at its due dates. Equal weights need one sweep, and others a branch and cut.

#include "solve/methods.hpp"
#include "solve/selection/branch_and_cut.hpp"

namespace unitshop::detail {

Answer solve_by_selection(const Costs& costs, Budget& budget) {
    using namespace selection;
    const Candidates candidates(costs.instance());
    Chosen chosen;
    const std::optional<Overload> overload = candidates.drop_lightest(chosen, true);
    proof::LoadLeaf leaf;
    if (overload) {
        for (int k = 0; k < candidates.size(); ++k) {
            if (candidates.weight(k) != candidates.unit()) {
                return branch_and_cut(costs, candidates, std::move(chosen), budget);
            }
        }
        // The sweep kept the latest due dates. At this price the last job that it dropped pays its weight to be on
        // time, no dropped job pays less and no kept job more. That job and the kept ones break the load rule, so the
        // bound exceeds the cost without it, and rounds up to the cost with it.
        leaf.load = {{overload->time, candidates.unit() / candidates.load(overload->candidate, overload->time)}};
    }
    return {.completion = candidates.times_by_job(chosen),
            .certificate = proof::LoadTree{.nodes = {std::move(leaf)}, .unit = candidates.unit()}};
}

} // namespace unitshop::detail
