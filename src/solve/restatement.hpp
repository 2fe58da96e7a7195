#pragma once

// Solving an instance by way of the restated one of check/restated.hpp. The checker knows that its optimum is no
// higher. For two kinds of instance it is no lower either: those whose only availability is breaks, and those with free
// preemption whose costs step at whole times. Every method for integer times then serves them too.

#include "solve/classify.hpp"
#include "solve/methods.hpp"

namespace unitshop::detail {

/// Its members refer to each other, so it stays where it is made.
struct Restatement {
    explicit Restatement(const Costs& given);
    Restatement(const Restatement&) = delete;
    Restatement& operator=(const Restatement&) = delete;

    Instance instance;
    Costs costs;
    Classified problem;
};

/// Whether an instance with these `features` has the optimum of the restated one, and has anything to gain from it.
[[nodiscard]] bool is_worth_restating(const Costs& costs, Features features);

/// An answer for the restated instance as one for the `given` instance. If that has breaks, it has a schedule.
[[nodiscard]] Answer carried_over(Answer restated, const Instance& given);

} // namespace unitshop::detail
