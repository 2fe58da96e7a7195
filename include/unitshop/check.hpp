#pragma once

#include <unitshop/certificate.hpp>
#include <unitshop/instance.hpp>
#include <unitshop/rational.hpp>
#include <unitshop/real.hpp>
#include <unitshop/schedule.hpp>
#include <unitshop/solution.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

/// @file
/// The checker. It links no solver and never searches. docs/certificates.md states its rules.
/// Every function throws InvalidInput if the instance is not valid.

namespace unitshop {

/// The first that applies is given, except that with integer times `suboptimal` comes before `within_tolerance`.
enum class Verdict {
    infeasible,        ///< It breaks a rule of the problem.
    false_claim,       ///< Its status, objective, bound, completion times or certificate do not hold.
    optimal,           ///< Feasible and proved optimal.
    within_tolerance,  ///< Feasible and proved within the tolerance of an irrational optimum.
    suboptimal,        ///< Feasible, and a better schedule exists.
    unproved,          ///< Feasible, and optimality was not decided. Or said to be `infeasible`, without a proof.
    proved_infeasible, ///< It says that the instance has no schedule, and that is proved.
};

/// What a Violation breaks.
enum class Rule {
    unknown_job,        ///< A piece names a job that the instance lacks.
    unknown_machine,    ///< A piece names a machine that the instance lacks.
    negative_start,     ///< A piece starts before time 0.
    empty_piece,        ///< A piece does not end after it starts.
    machine_overlap,    ///< A machine runs two pieces at once.
    job_overlap,        ///< A job is in two pieces at once.
    work,               ///< A job gets too much or too little processing.
    preemption,         ///< A job is interrupted where it may not be.
    deadlines,          ///< Completion times without a schedule cannot be met, or are not one for each job.
    claimed_completion, ///< The stated completion times are not the schedule's.
    claimed_objective,  ///< The stated objective is not the cost.
    claimed_bound,      ///< The stated lower bound is not proved, or is refuted.
    claimed_status,     ///< The stated status is not proved, or is refuted.
    certificate,        ///< The certificate breaks one of its own rules.
    release,            ///< Work starts before the job's release.
    deadline,           ///< Work ends after the job's deadline.
    unavailable,        ///< Work lies inside an absence of the job.
    in_break,           ///< Work lies inside a break. Its name in reports is "break".
    waiting,            ///< A job waits longer than Instance::max_wait.
};

/// A broken rule, in words and as data. Times in the data are in operations, and in the message on the user's clock.
struct Violation {
    Rule rule = Rule::certificate;  ///< What is broken.
    std::string message{};          ///< A sentence for people.
    std::vector<int> jobs{};        ///< Those concerned.
    std::optional<int> machine{};   ///< The one concerned, if there is one.
    std::optional<Rational> from{}; ///< When it begins, if it has a time.
    std::optional<Rational> to{};   ///< When it ends.
};

/// What the checker finds about a solution.
struct Report {
    Verdict verdict = Verdict::unproved; ///< The finding in one word.
    std::optional<Real> objective{};     ///< The solution's true cost, if it is feasible.
    std::optional<Real> lower_bound{};   ///< The best bound that was proved.
    std::vector<Violation> violations{}; ///< At most max_violations.
    std::optional<Solution> better{};    ///< A checked solution that costs less, if one is known.
    std::optional<Limit> limit{};        ///< What kept `judge` from finding the optimum, if that left a gap.
    /// The certificate of the reference that the solution was judged against, unless that reference is `better`. With
    /// it, `lower_bound` can be checked again.
    std::optional<Certificate> reference_certificate{};
    /// Stands in for `reference_certificate`, as Solution::proof does for Solution::certificate.
    std::optional<Proof> reference_proof{};
    /// The claims that `judge_solution` let pass as rounded, though they are not exactly true: `claimed_objective` or
    /// `claimed_bound`. The verdict is that on the solution without them.
    std::vector<Rule> forgiven{};
};

/// Reports stop at this many violations.
inline constexpr std::size_t max_violations = 100;

/// The rules of the problem that `schedule` breaks; none if it is feasible. O(p log p) for p pieces.
[[nodiscard]] std::vector<Violation> schedule_violations(const Instance& instance, const Schedule& schedule);

/// The lower bound that `certificate` proves for every schedule of `instance`, or the rule that it breaks. A proof that
/// there is no schedule gives no number, and so a Violation: `check` judges it, in a solution that is `infeasible`.
[[nodiscard]] std::variant<Real, Violation> proved_bound(const Instance& instance, const Certificate& certificate);

/// Judges `solution` by its own certificate alone, so the verdict is never `suboptimal`. `judge` in solve.hpp also
/// finds the optimum. Throws InvalidInput if `tolerance` < 0, or if it has no schedule, no completion times and not the
/// status `infeasible`. With availability or a limit on waiting, times alone are refused too: meeting them takes a
/// search, which `judge` does.
[[nodiscard]] Report check(const Instance& instance, const Solution& solution,
                           const Rational& tolerance = default_tolerance());

/// Judges `solution` with the help of `reference`, another solution of the instance. The reference is checked too, and
/// InvalidInput is thrown if it is infeasible or makes a false claim.
[[nodiscard]] Report check_against(const Instance& instance, const Solution& solution, const Solution& reference,
                                   const Rational& tolerance = default_tolerance());

/// The names in reports, such as "false-claim" and "machine-overlap".
[[nodiscard]] std::string_view to_string(Verdict verdict);
[[nodiscard]] std::string_view to_string(Rule rule);

} // namespace unitshop
