// Why a method, a kind of proof or a model cannot be used, by the feature that it does not take.

#include "problem/features.hpp"
#include "message/reasons.hpp"

namespace unitshop {

std::string_view why::not_taken(detail::Feature feature) {
    using enum detail::Feature;
    switch (feature) {
    case sum: return "is only for makespan and max-lateness, and this objective is a sum";
    case maximum: return "is only for a sum of costs, and this objective is a maximum";
    case integer_times: return "needs free preemption (\"any\")";
    case free_preemption: return "needs integer times, and preemption is \"any\"";
    case block_times:
        return "is not for block times: one machine, no more jobs than machines, or parallel machines without "
               "preemption";
    case staggered_times:
        return "needs block times: one machine, no more jobs than machines, or parallel machines without preemption";
    case unbroken_jobs: return "is not for parallel machines without preemption";
    case availability: return "cannot state releases, deadlines, absences or breaks";
    case early_availability:
        return "ignores releases, deadlines, absences and breaks, and here one of them applies while the jobs may "
               "still be running";
    case limited_waiting: return "takes no limit on waiting";
    case nonquadratic_costs: return "needs piecewise-quadratic costs";
    case irrational_costs: return "needs rational costs, and these are exponentials";
    case unordered_costs: return "needs agreeable costs, and here no one order of the jobs is sure to be best";
    case nonconvex_costs: return "needs convex costs";
    case nonconcave_costs: return "needs concave costs, or block times";
    case graded_costs: return "needs the costs of late jobs: nothing until some time, and one fixed amount after it";
    case many_machines: return "takes at most 100 machines";
    }
    return "does not take this instance";
}

} // namespace unitshop
