#pragma once

// Which method solves an instance. methods.cpp has the table.

#include "problem/supported.hpp"
#include "solve/classify.hpp"
#include "solve/methods.hpp"

namespace unitshop::detail {

enum class Effort {
    light,      ///< Near-linear time in practice.
    polynomial, ///< It may take long, but never searches.
    search,     ///< It uses all the time that it is given, and leaves the schedule to be built afterwards.
    schedules,  ///< It builds the schedule itself.
};

/// A method, with one class of instances that it takes.
struct MethodRow {
    Method method;
    Part part;
    Effort effort;
    /// Nothing if the budget runs out before there is an answer, which happens only to the convex methods.
    std::optional<Answer> (*run)(const Classified& problem, int attempt, Budget& budget);
    /// If it is set and says no, a later row is better, though this one applies.
    bool (*suits)(const Instance& instance) = nullptr;
};

/// The row of the method that is `asked` for, or else the first that takes `features` and suits `instance`. Throws
/// InvalidInput, with the reason, if there is none.
[[nodiscard]] const MethodRow& choose_method(const Instance& instance, Features features,
                                             std::optional<Method> asked = {});

/// What is known of a convex problem without solving it: the block vector is feasible, and no place is early.
[[nodiscard]] Answer unsolved_convex(const Classified& problem);

} // namespace unitshop::detail
