// The verdict on a solution: feasibility first, then its claims, then how near it is proved to be to the optimum.

#include "check/check.hpp"
#include "check/bounds.hpp"
#include "message/names.hpp"
#include "message/text.hpp"

#include <unitshop/check.hpp>
#include <unitshop/costs.hpp>
#include <unitshop/polyhedra.hpp>

#include <array>

namespace unitshop {
namespace {

std::variant<Real, Violation> bound_or_violation(const Costs& costs, const Certificate& certificate) {
    try {
        return std::visit([&](const auto& kind) { return detail::bound_of(costs, kind); }, certificate);
    } catch (const detail::BrokenCertificate& broken) {
        return Violation{.rule = Rule::certificate,
                         .message = fmt::format("the certificate is not valid: {}", broken.what())};
    }
}

std::vector<Violation> deadline_violations(const Instance& instance, std::span<const Rational> deadlines) {
    if (deadlines.size() != instance.jobs.size()) {
        return {{.rule = Rule::deadlines,
                 .message =
                     fmt::format("there are {} completion times for {} jobs", deadlines.size(), instance.jobs.size())}};
    }
    const auto witness = deadline_violation(deadlines, instance.machines, instance.shop, instance.preemption);
    if (!witness) {
        return {};
    }
    const bool rounded = instance.has_integer_times() && !std::ranges::all_of(deadlines, &Rational::is_integer);
    return {{.rule = Rule::deadlines,
             .message = fmt::format("no schedule meets these times{}: {}",
                                    rounded ? ", which round down without free preemption" : "",
                                    to_string(*witness, instance.time_unit)),
             .jobs = witness->jobs}};
}

/// Fills in the report on a feasible solution.
class Judgement {
public:
    Judgement(const Costs& costs, const Solution& solution, const Rational& tolerance)
        : costs_(&costs), solution_(&solution), tolerance_(tolerance),
          claimed_tolerance_(solution.tolerance.value_or(tolerance)) {}

    /// `reference` is the report on another solution, if there is one.
    Report run(const Report* reference) && {
        price();
        best_cost_ = reference != nullptr ? std::min(cost_, *reference->objective) : cost_;
        if (solution_->certificate) {
            auto proof = bound_or_violation(*costs_, *solution_->certificate);
            if (Real* bound = std::get_if<Real>(&proof)) {
                report_.lower_bound = std::move(*bound);
            } else {
                report_.violations.push_back(std::get<Violation>(std::move(proof)));
            }
        }
        check_objective();
        check_bound();
        check_status();
        if (reference != nullptr) {
            report_.lower_bound = std::max(report_.lower_bound, reference->lower_bound);
        }
        report_.verdict = verdict();
        report_.objective = std::move(cost_);
        return std::move(report_);
    }

private:
    void reject(Rule rule, std::string message, std::vector<int> jobs = {}) {
        report_.violations.push_back({.rule = rule, .message = std::move(message), .jobs = std::move(jobs)});
    }

    /// Whether the cost is `optimum`, or above an irrational `optimum` by no more than the tolerance.
    [[nodiscard]] bool is_near(const Real& optimum, const Rational& tolerance) const {
        return cost_ == optimum || (costs_->optimum_can_be_irrational() && cost_ - optimum <= optimum * tolerance);
    }

    void price() {
        if (!solution_->schedule) {
            cost_ = costs_->total(*solution_->completion);
            return;
        }
        const Instance& instance = costs_->instance();
        const std::vector<Rational> actual = completion_times(*solution_->schedule, instance.job_count());
        cost_ = costs_->total(actual);
        const std::vector<Rational>& claimed = solution_->completion ? *solution_->completion : actual;
        if (claimed.size() != actual.size()) {
            reject(Rule::claimed_completion,
                   fmt::format("it states {} completion times for {} jobs", claimed.size(), actual.size()));
        } else if (const auto [stated, real] = std::ranges::mismatch(claimed, actual); stated != claimed.end()) {
            const auto job = static_cast<int>(stated - claimed.begin());
            reject(Rule::claimed_completion,
                   fmt::format("it states that {} completes at {}, but its last piece ends at {}",
                               describe_job(instance, job), *stated * instance.time_unit, *real * instance.time_unit),
                   {job});
        }
    }

    void check_objective() {
        if (!solution_->objective || *solution_->objective == cost_) {
            return;
        }
        const Real error = *solution_->objective - cost_;
        const Real allowed = cost_.is_rational() ? Real() : cost_ * tolerance_;
        if (error > allowed || -error > allowed) {
            reject(Rule::claimed_objective,
                   fmt::format("it states the objective {}, but costs {}", *solution_->objective, cost_));
        }
    }

    // The next two claims must follow from the solution's own certificate, if it has a valid one, and may not
    // contradict a known schedule in any case.

    void check_bound() {
        const std::optional<Real>& claimed = solution_->lower_bound;
        if (claimed && report_.lower_bound && *claimed > *report_.lower_bound) {
            reject(Rule::claimed_bound, fmt::format("it states the lower bound {}, but its certificate proves only {}",
                                                    *claimed, report_.lower_bound->to_string(Rounding::down)));
        } else if (claimed && *claimed > best_cost_) {
            reject(Rule::claimed_bound,
                   fmt::format("it states the lower bound {}, but a schedule costs {}", *claimed, best_cost_));
        }
    }

    void check_status() {
        if (!solution_->status || *solution_->status == Status::feasible) {
            return;
        }
        const auto holds_for = [&](const Real& optimum) {
            return *solution_->status == Status::optimal ? cost_ == optimum : is_near(optimum, claimed_tolerance_);
        };
        const std::string_view status = to_string(*solution_->status);
        if (*solution_->status == Status::within_tolerance && claimed_tolerance_ < 0) {
            reject(Rule::claimed_status, fmt::format("it states the negative tolerance {}", claimed_tolerance_));
        } else if (!holds_for(best_cost_)) {
            reject(Rule::claimed_status, fmt::format("it is said to be {} at a cost of {}, but a schedule costs {}",
                                                     status, cost_, best_cost_));
        } else if (report_.lower_bound && !holds_for(*report_.lower_bound)) {
            reject(Rule::claimed_status,
                   fmt::format("it is said to be {} at a cost of {}, but its certificate proves only {}", status, cost_,
                               report_.lower_bound->to_string(Rounding::down)));
        }
    }

    [[nodiscard]] Verdict verdict() const {
        if (!report_.violations.empty()) {
            return Verdict::false_claim;
        }
        if (report_.lower_bound == cost_) {
            return Verdict::optimal;
        }
        if (best_cost_ < cost_ && costs_->instance().has_integer_times()) {
            return Verdict::suboptimal;
        }
        if (report_.lower_bound && is_near(*report_.lower_bound, tolerance_)) {
            return Verdict::within_tolerance;
        }
        return best_cost_ < cost_ ? Verdict::suboptimal : Verdict::unproved;
    }

    const Costs* costs_;
    const Solution* solution_;
    Rational tolerance_;
    Rational claimed_tolerance_;
    Real cost_;
    Real best_cost_; // Of any schedule that is known.
    Report report_;
};

Report examine(const Costs& costs, const Solution& solution, const Rational& tolerance, const Report* reference) {
    if (!solution.schedule && !solution.completion) {
        detail::refuse("a solution needs a \"schedule\" or \"completion\" times");
    }
    if (tolerance < 0) {
        detail::refuse("tolerance: may not be negative, but is {}", tolerance);
    }
    std::vector<Violation> violations = solution.schedule ? detail::broken_rules(costs, *solution.schedule)
                                                          : deadline_violations(costs.instance(), *solution.completion);
    if (!violations.empty()) {
        return {.verdict = Verdict::infeasible, .violations = std::move(violations)};
    }
    return Judgement(costs, solution, tolerance).run(reference);
}

} // namespace

std::variant<Real, Violation> proved_bound(const Instance& instance, const Certificate& certificate) {
    return bound_or_violation(Costs(instance), certificate);
}

Report check(const Instance& instance, const Solution& solution, const Rational& tolerance) {
    return detail::check_with(Costs(instance), solution, tolerance);
}

Report check_against(const Instance& instance, const Solution& solution, const Solution& reference,
                     const Rational& tolerance) {
    return detail::check_with(Costs(instance), solution, reference, tolerance);
}

Report detail::check_with(const Costs& costs, const Solution& solution, const Rational& tolerance) {
    return examine(costs, solution, tolerance, nullptr);
}

Report detail::check_with(const Costs& costs, const Solution& solution, const Solution& reference,
                          const Rational& tolerance) {
    const Report known = check_with(costs, reference, tolerance);
    if (!known.violations.empty()) {
        detail::refuse("the reference solution is rejected: {}", known.violations.front().message);
    }
    Report report = examine(costs, solution, tolerance, &known);
    if (report.objective && *known.objective < *report.objective) {
        report.better = reference;
    }
    return report;
}

std::string_view to_string(Verdict verdict) {
    static constexpr auto names = std::to_array<std::string_view>(
        {"infeasible", "false-claim", "optimal", "within-tolerance", "suboptimal", "unproved"});
    return detail::name_of(verdict, names);
}

std::string_view to_string(Rule rule) {
    static constexpr auto names = std::to_array<std::string_view>(
        {"unknown-job", "unknown-machine", "negative-start", "empty-piece", "machine-overlap", "job-overlap", "work",
         "preemption", "deadlines", "claimed-completion", "claimed-objective", "claimed-bound", "claimed-status",
         "certificate"});
    return detail::name_of(rule, names);
}

} // namespace unitshop
