#pragma once

#include <unitshop/curve.hpp>
#include <unitshop/rational.hpp>

#include <optional>
#include <string_view>
#include <vector>

/// @file
/// What is minimised.

namespace unitshop {

/// The cost f(C) of a job that completes at C, before its weight.
enum class ObjectiveType {
    completion,           ///< F1: C
    squared_completion,   ///< F2: C²
    squared_waiting,      ///< F3: (C − m)²
    squared_tardiness,    ///< F4: max(C − due, 0)²
    discounted,           ///< F5: 1 − e^(−rate·C)
    exponential_lateness, ///< F6: e^(alpha·(C − due))
    tardiness,            ///< max(C − due, 0)
    late_jobs,            ///< 1 if C > due
    polynomial,           ///< Σ coefficients[k]·C^k
    piecewise_linear,     ///< through `points`; the end pieces extend
    custom,               ///< `curves`
    makespan,             ///< The greatest C. See is_maximum.
    max_lateness,         ///< The greatest C − due, which may be negative. See is_maximum.
};

/// Σ weight·f(C), or a maximum. Only the parameter of its type may be set, as in `{.type = ObjectiveType::discounted,
/// .rate = {1, 10}}`.
struct Objective {
    ObjectiveType type = ObjectiveType::completion; ///< Which f.
    Rational rate{};                                ///< Positive.
    Rational alpha{};                               ///< Positive.
    std::vector<Rational> coefficients{};           ///< From the constant up; none negative.
    std::vector<Point> points{};                    ///< Two or more; x increases strictly and y never falls.
    std::vector<Curve> curves{};                    ///< One for all jobs or one for each; nondecreasing from C = m.

    friend bool operator==(const Objective&, const Objective&) = default;
};

/// Whether every job needs a due date.
[[nodiscard]] bool uses_due_dates(ObjectiveType type);
/// Whether a schedule costs as much as its dearest job, and not the sum: `makespan` and `max_lateness`. They ignore the
/// weights, and count on the user's clock, so they are multiplied by Instance::time_unit.
[[nodiscard]] bool is_maximum(ObjectiveType type);
/// The name in files, such as "squared-completion".
[[nodiscard]] std::string_view to_string(ObjectiveType type);
/// The type with this name, or with the paper's name "F1" … "F6".
[[nodiscard]] std::optional<ObjectiveType> objective_type_named(std::string_view name);

} // namespace unitshop
