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
    bool (*suits)(const Classified& problem) = nullptr;
};

/// A method, and the form in which it gets the problem. It refers to `problem`.
struct Route {
    const MethodRow* row;
    const Classified* problem;
    bool is_restated; ///< The method gets the problem's restatement.

    /// As MethodRow::run. The answer is for the problem as it was given.
    [[nodiscard]] std::optional<Answer> run(int attempt, Budget& budget) const;
    /// What is known if that gives nothing: the block vector is feasible, and no place is early.
    [[nodiscard]] Answer unsolved() const;
};

/// The way to the method that is `asked` for, or else to the first that takes `problem` or its restatement, and suits
/// it. Throws InvalidInput, with the reason, if there is none.
[[nodiscard]] Route choose_route(const Classified& problem, std::optional<Method> asked = {});

} // namespace unitshop::detail
