#pragma once

// The period model. Every allowed schedule gives a point of it that costs no more, so a bound on it is a bound on the
// instance. Period t runs from t − 1 to t, and a job takes it if the job is being worked on just before time t. Then
// each job takes m open periods, none after its completion, and no period has more than m jobs.
//
// A job has columns only for its first n + m − 1 open periods. If it takes a later one, it leaves n of those free. The
// other jobs fill at most n − 1 periods, so it can move into one, and no cost rises.
//
// Unbroken jobs on parallel machines complete no earlier than if they ran in blocks of m. Such a job takes just one
// of the periods m, 2m, …: that in which it completes.

#include "check/vipr/program.hpp"
#include "problem/supported.hpp"

#include <unitshop/costs.hpp>

namespace unitshop::detail::vipr {

struct PeriodProgram {
    /// A period that a job may take, and two binary columns: whether it does, and whether it completes then or later.
    struct Choice {
        std::int64_t period;
        int run;
        int live;
    };

    /// Column 0 is fixed at 1 and carries the constant. The objective is the instance's own cost.
    Program program{};
    std::vector<std::vector<Choice>> choices{}; ///< By job, in the order of time.
};

[[nodiscard]] bool has_unbroken_jobs(const Costs& costs);
/// Throws InvalidInput if the instance has a feature that the model does not take. It has O(n(n + m)²) coefficients.
[[nodiscard]] PeriodProgram period_program(const Costs& costs);

} // namespace unitshop::detail::vipr
