#pragma once

#include <unitshop/certificate.hpp>
#include <unitshop/proof.hpp>
#include <unitshop/rational.hpp>
#include <unitshop/real.hpp>
#include <unitshop/schedule.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// @file
/// An answer, with its claims and their proof.

namespace unitshop {

/// What a solution says of itself. The checker's finding is a Verdict.
enum class Status {
    optimal,          ///< No schedule costs less.
    within_tolerance, ///< The optimum is irrational, and the cost is proved within the tolerance of it.
    feasible,         ///< A limit was reached. The lower bound still holds.
    infeasible,       ///< The instance has no schedule. There is a certificate, but no objective, bound or times.
    /// A limit was reached before a schedule was found or ruled out, so there is nothing to check. It takes
    /// SolveOptions::hard_limits, or else availability together with Instance::max_wait or unbroken jobs.
    undecided,
};

/// Why a run stopped early.
enum class Limit {
    time,            ///< SolveOptions::time_limit.
    stop_request,    ///< SolveOptions::stop.
    tree_memory,     ///< The search tree outgrew SolveOptions::max_tree_bytes.
    too_large,       ///< One linear program of the search would outgrow it, so there was no search.
    mixed_curvature, ///< Free preemption with both convex and concave quadratic pieces, which may have no finite proof.
    precision,       ///< A method that rounds did not reach the tolerance.
};

/// The relative gap that counts as `within_tolerance` unless another is asked for: 10⁻¹².
[[nodiscard]] inline Rational default_tolerance() {
    return {1, 1'000'000'000'000};
}

/// An answer to an instance. The checker needs `schedule`, `completion` or the status `infeasible`, and treats
/// everything else as a claim. That is why every field is optional. Solved, below, reads the result of `solve` more
/// plainly.
struct Solution {
    std::optional<Status> status{};    ///< How good it is said to be.
    std::optional<Real> objective{};   ///< What it costs.
    std::optional<Real> lower_bound{}; ///< No schedule costs less.
    /// By job. Without a schedule these are deadlines, priced as given.
    std::optional<std::vector<Rational>> completion{};
    std::optional<Schedule> schedule{};       ///< The work on each machine.
    std::optional<Certificate> certificate{}; ///< The proof of the bound, or that there is no schedule.
    /// The relative gap that the status `within_tolerance` claims. With a negative one, that claim is false.
    std::optional<Rational> tolerance{};
    /// How it was found, such as "minimum-cost-flow". For information; it is not checked.
    std::string method{};
    /// Sentences for whoever reads the answer, such as the warnings in Reading::notes. They are not checked.
    std::vector<std::string> notes{};
    /// `solve` sets it exactly when the status is `feasible` or `undecided`. For information; it is not checked.
    std::optional<Limit> limit{};
    /// Why a schedule that was asked for is missing. That happens only with SolveOptions::hard_limits.
    std::optional<Limit> schedule_limit{};
    /// Stands in for `certificate` if that is not set. The library puts here only what a Certificate cannot hold.
    std::optional<Proof> proof{};

    friend bool operator==(const Solution&, const Solution&) = default;
};

/// The proof of `solution`, whichever of its two fields holds it.
[[nodiscard]] std::optional<Proof> proof_of(const Solution& solution);
/// Replaces or removes the proof of `solution`. It goes into `certificate` if that can hold it, and else into `proof`.
void set_proof(Solution& solution, const std::optional<Proof>& given);

/// What `solve` always sets, without the optionals: `const Solved answer = solve(instance);` and then `answer.status`.
struct Solved {
    /// Throws InvalidInput if one of the four is not set, as when the status is `infeasible`.
    Solved(Solution whole)
        : status(given(whole.status)), objective(given(whole.objective)), lower_bound(given(whole.lower_bound)),
          completion(given(whole.completion)), solution(std::move(whole)) {}

    Status status;                    ///< As the checker found it.
    Real objective;                   ///< What it costs.
    Real lower_bound;                 ///< No schedule costs less.
    std::vector<Rational> completion; ///< By job, in operations.
    Solution solution;                ///< All of it: for the schedule, the certificate, `check` and the writers.

private:
    template <class Value> static const Value& given(const std::optional<Value>& field) {
        return field ? *field : throw InvalidInput("the solution lacks its status, objective, bound or times");
    }
};

/// The name in files.
[[nodiscard]] std::string_view to_string(Status status);
/// The status with this name, if there is one.
[[nodiscard]] std::optional<Status> status_named(std::string_view name);
/// The name in files.
[[nodiscard]] std::string_view to_string(Limit limit);
/// The limit with this name, if there is one.
[[nodiscard]] std::optional<Limit> limit_named(std::string_view name);

/// For people: a phrase such as "stopped at the time limit".
[[nodiscard]] std::string_view reason_for(Limit limit);
/// For people: sentences on what would help.
[[nodiscard]] std::string_view advice_on(Limit limit);

} // namespace unitshop
