// Confirming a report with the extracted checker.
//
// That checker never solves: it judges one solution by that solution's certificate. A report may rest on more, so up to
// three solutions are put to both checkers, and the report must then follow from what they agree on:
//
//   solution.json        the answer as it was given, with its claims
//   with-reference.json  the answer with our reference's certificate, which shows the bound, or `proved-infeasible`
//   better.json          the better solution, which shows `suboptimal`, or that there is a schedule after all
//
// A solver's proof about the instance is a fourth file, and may show the bound or `proved-infeasible` too.

#include "external/judge/forgiven.hpp"
#include "message/names.hpp"
#include "message/text.hpp"
#include "number/mpfr_state.hpp"
#include "proof/adapter.hpp"
#include "verify/both_checkers.hpp"
#include "verify/proof.hpp"

#include <algorithm>
#include <array>

namespace unitshop {
namespace {

using detail::BothCheckers;

/// What both checkers found on the solutions behind a report.
struct Findings {
    std::string_view file = "solution.json"; ///< Where the answer is.
    Report given{};
    std::optional<Report> with_reference{};
    std::optional<Report> better{};
    bool by_witness = false; ///< The extracted checker saw a witness in the place of the answer, and so not its claims.
    bool own_solution = false;                   ///< It saw the answer in the user's own bytes.
    std::optional<detail::Opinion> tied_proof{}; ///< What it found of a solver's proof about the instance.
    bool has_false_proof = false;                ///< Both checkers reject the solver's proof.
};

bool is_accepted(Verdict verdict) {
    return verdict == Verdict::optimal || verdict == Verdict::within_tolerance || verdict == Verdict::proved_infeasible;
}

/// Whether all that `solution` says is that there is no schedule.
bool is_denial(const Solution& solution) {
    return !solution.schedule && !solution.completion;
}

bool is_rejected(Verdict verdict) {
    return verdict == Verdict::infeasible || verdict == Verdict::false_claim;
}

bool has_claims(const Solution& solution) {
    return solution.status || solution.objective || solution.lower_bound || detail::has_proof(solution) ||
           (solution.schedule && solution.completion);
}

/// `solution` less the parts of it that `report` did not take into account; nothing if there are none.
std::optional<Solution> as_judged(const Solution& solution, const Report& report, const Rational& tolerance) {
    // A limit cut the check of its certificate short.
    const bool skips_certificate = detail::has_proof(solution) && report.limit && !report.lower_bound;
    std::vector<Rule> skipped = report.forgiven;
    // The extracted checker has too few digits to hold an irrational objective to so fine a tolerance.
    if (solution.objective && report.objective && !report.objective->is_rational() &&
        tolerance < pow(Rational(10), -detail::digits_compared) &&
        std::ranges::count(report.violations, Rule::claimed_objective, &Violation::rule) == 0) {
        skipped.push_back(Rule::claimed_objective);
    }
    if (!skips_certificate && skipped.empty()) {
        return std::nullopt;
    }
    Solution rest = detail::without_claims(solution, skipped);
    if (skips_certificate) {
        set_proof(rest, std::nullopt);
    }
    return rest;
}

Findings gather(BothCheckers& both, const Solution& solution, const Report& report, const Rational& tolerance) {
    Findings findings{.by_witness = both.needs_witness(solution)};
    const std::optional<Certificate>& reference =
        report.better && is_accepted(report.verdict) ? report.better->certificate : report.reference_certificate;
    if (reference) {
        Solution certified{.schedule = solution.schedule, .certificate = reference};
        if (is_denial(solution)) {
            certified.status = Status::infeasible;
        } else if (!solution.schedule) {
            certified.completion = solution.completion;
        }
        findings.with_reference = both.agree_on(certified, "with-reference.json");
    }
    if (const std::optional<Solution> rest = as_judged(solution, report, tolerance)) {
        findings.given = both.agree_on(*rest, "solution.json");
    } else if (const std::string_view bytes = both.own_bytes_of(solution);
               reference && !has_claims(solution) && bytes.empty()) {
        findings.file = "with-reference.json"; // It has just been checked, and a long schedule is slow to read.
        findings.given = *findings.with_reference;
    } else {
        findings.given = both.agree_on(solution, findings.file, bytes);
        findings.own_solution = !bytes.empty();
    }
    if (report.better) {
        findings.better = both.agree_on(*report.better, "better.json");
    }
    return findings;
}

/// The bound that a solver's proof shows for the instance.
std::optional<Real> bound_by_proof(const Findings& findings) {
    return findings.tied_proof ? findings.tied_proof->bound : std::nullopt;
}

/// The verdict that this proof adds to the answer's own, or else `unproved`.
Verdict verdict_by_proof(const Findings& findings) {
    if (const std::optional<Real>& cost = findings.given.objective) {
        return cost == bound_by_proof(findings) ? Verdict::optimal : Verdict::unproved;
    }
    const bool shows_none =
        findings.tied_proof && findings.tied_proof->verdict == to_string(Verdict::proved_infeasible);
    return shows_none ? Verdict::proved_infeasible : Verdict::unproved;
}

/// The part of `report` that does not follow from `findings`; empty if all of it does.
std::string_view unsupported_part(const Report& report, const Findings& findings) {
    const Report& given = findings.given;
    const Report& with_reference = findings.with_reference ? *findings.with_reference : given;
    const Report& better = findings.better ? *findings.better : given;
    if (report.objective != given.objective) {
        return "cost";
    }
    if (report.lower_bound >
        std::max({given.lower_bound, with_reference.lower_bound, better.lower_bound, bound_by_proof(findings)})) {
        return "lower bound";
    }
    if (report.better && (is_rejected(better.verdict) || better.objective != report.better->objective ||
                          (given.objective && better.objective >= given.objective))) {
        return "better solution";
    }
    bool follows = true;
    if (findings.has_false_proof && report.verdict == Verdict::false_claim) {
        return "";
    }
    if (is_rejected(given.verdict) || report.verdict == Verdict::infeasible) {
        follows = report.verdict == given.verdict;
    } else if (is_accepted(report.verdict)) {
        follows = report.verdict == given.verdict || report.verdict == with_reference.verdict ||
                  report.verdict == verdict_by_proof(findings);
    } else if (report.verdict == Verdict::suboptimal || (report.verdict == Verdict::false_claim && !given.objective)) {
        follows = findings.better.has_value();
    }
    return follows ? "" : "verdict";
}

void require_support(BothCheckers& both, const Report& report, const Findings& findings) {
    if (const std::string_view part = unsupported_part(report, findings); !part.empty()) {
        both.extracted().disagree(findings.file,
                                  fmt::format("the report says {}, and the extracted checker does not bear out its {}",
                                              to_string(report.verdict), part));
    }
}

/// Whether the theorem shows that a claim of `solution` is false. It does not where a certificate may merely have
/// failed to prove the claim, or where the cost is rounded.
bool refutes_claim(const Instance& instance, const Solution& solution, const Findings& findings) {
    const ObjectiveType type = instance.objective.type;
    return findings.given.verdict == Verdict::false_claim && !findings.by_witness && !detail::has_proof(solution) &&
           type != ObjectiveType::discounted && type != ObjectiveType::exponential_lateness;
}

/// What the extracted checker did with a claim that there is no schedule.
std::string_view said_of_denial(const Report& report, bool is_refuted) {
    if (report.verdict == Verdict::proved_infeasible) {
        return "confirms that there is no schedule";
    }
    if (report.better) {
        return "confirms that a schedule exists";
    }
    return is_refuted ? "confirms that a claim does not hold" : "gives the same verdict, which no theorem covers";
}

/// What the extracted checker confirmed of a schedule or times, for a report that follows from `findings`.
std::string confirmed_part(const Solution& solution, const Report& report, const Findings& findings, bool is_refuted) {
    const std::string_view subject = solution.schedule ? "the schedule is" : "the completion times are";
    if (report.verdict == Verdict::infeasible) {
        return fmt::format("that {} infeasible{}", subject, report.better ? ", and the cost of the one offered" : "");
    }
    if (is_accepted(report.verdict)) {
        return fmt::format("that {} feasible and {}", subject,
                           report.verdict == Verdict::optimal ? "optimal" : "within the tolerance of the optimum");
    }
    std::vector<std::string_view> parts{"the cost"};
    if (report.lower_bound) {
        parts.emplace_back("the lower bound");
    }
    if (report.better) {
        parts.emplace_back("that a cheaper schedule exists");
    }
    if (is_refuted) {
        parts.emplace_back("that a claim does not hold");
    }
    std::string sentence = fmt::format("that {} feasible", subject);
    for (std::size_t k = 0; k < parts.size(); ++k) {
        sentence += fmt::format(", {}{}", k + 1 == parts.size() ? "and " : "", parts[k]);
    }
    if (report.verdict == Verdict::false_claim && !is_refuted && !findings.has_false_proof) {
        const bool saw_claims = findings.given.verdict == Verdict::false_claim && !findings.by_witness;
        sentence += saw_claims ? "; it too rejects a claim or the certificate, which no theorem covers"
                               : "; the claims were weighed outside it";
    }
    return sentence;
}

/// A sentence on whose files the extracted checker read. There is none if the caller named no file.
std::string_view sources_of(const BothCheckers& both, const VerifyOptions& options, const Findings& findings) {
    if (options.instance_bytes.empty()) {
        return "";
    }
    if (!both.has_own_instance() || findings.by_witness) {
        return ". It verified the instance as read";
    }
    if (findings.own_solution) {
        return ". It verified the bytes of your own two files";
    }
    return options.solution_bytes.empty() ? ". It verified the bytes of your own instance file"
                                          : ". It verified the bytes of your own instance file, and the answer as read";
}

Verification conclude(const Instance& instance, const Solution& solution, const Report& report,
                      const Findings& findings, std::string_view sources) {
    if (report.better && report.objective && !is_accepted(report.verdict)) {
        const Real& cost = *report.objective;
        const Real& less = *report.better->objective;
        if (!(cost.is_rational() && less.is_rational()) && detail::look_alike(cost, less)) {
            return {.outcome = Confirmation::undecided,
                    .message = fmt::format("the extracted checker finds both solutions feasible, but their costs share "
                                           "the {} digits that are compared, so it does not show which is cheaper",
                                           detail::digits_compared)};
        }
    }
    const bool is_refuted = refutes_claim(instance, solution, findings);
    const std::string deed = is_denial(solution) ? std::string(said_of_denial(report, is_refuted))
                                                 : "confirms " + confirmed_part(solution, report, findings, is_refuted);
    return {.outcome = Confirmation::confirmed,
            .verdict = report.verdict,
            .message = fmt::format("the checker proved in Coq {}{}", deed, sources)};
}

/// The result of `confirm(both checkers)`, or the reason why the extracted one had no opinion.
template <class Confirm>
Verification with_both(const Instance& instance, const VerifyOptions& options, Confirm confirm) {
    const detail::MpfrCaches caches;
    const detail::MpfrRange range;
    try {
        BothCheckers both(instance, options);
        return confirm(both);
    } catch (const detail::NoOpinion& none) {
        return {.outcome = none.outcome, .message = none.why};
    }
}

Verification nothing_to_judge(const Report& report) {
    const std::string_view why =
        report.verdict == Verdict::infeasible ? "values break its model, and so give" : "file gives";
    return {.outcome = Confirmation::undecided,
            .message =
                fmt::format("the solver's {} no schedule or completion times for the extracted checker to judge", why)};
}

/// For a solver's proof that holds, and that counts for the instance.
Verification verify_tied_proof(const Instance& instance, const ExternalReport& result, const VerifyOptions& options) {
    const Report& report = result.report;
    if (!result.solution && (report.verdict != Verdict::unproved || !report.lower_bound)) {
        return nothing_to_judge(report);
    }
    return with_both(instance, options, [&](BothCheckers& both) -> Verification {
        Findings findings = result.solution
                                ? gather(both, *result.solution, report, options.tolerance)
                                : Findings{.file = detail::proof_name, .given = {.verdict = report.verdict}};
        findings.tied_proof = agree_on_tied_proof(both.extracted(), options.solution_bytes, *result.proof);
        require_support(both, report, findings);
        const std::string_view sources = both.has_own_instance()
                                             ? ". It verified the bytes of your own instance file and of the proof"
                                             : ". It verified the instance as read, and the bytes of the proof";
        if (result.solution) {
            return conclude(instance, *result.solution, report, findings, sources);
        }
        return {.outcome = Confirmation::confirmed,
                .verdict = report.verdict,
                .message = fmt::format("the checker proved in Coq confirms the lower bound{}", sources)};
    });
}

/// For a proof that is false, or about another model. It is judged by itself, and the answer as any solver's.
Verification verify_beside_proof(const Instance& instance, const ExternalReport& result, const VerifyOptions& options) {
    const Report& report = result.report;
    Verification of_proof = verify_proof(options.solution_bytes, *result.proof, options);
    if (!of_proof.is_confirmed() || (!result.solution && of_proof.verdict == report.verdict)) {
        return of_proof;
    }
    if (!result.solution) {
        return nothing_to_judge(report);
    }
    return with_both(instance, options, [&](BothCheckers& both) {
        Findings findings = gather(both, *result.solution, report, options.tolerance);
        findings.has_false_proof = of_proof.verdict == Verdict::false_claim;
        require_support(both, report, findings);
        const std::string_view also = findings.has_false_proof
                                          ? ". It rejects the proof too, which no theorem covers"
                                          : ". It confirms the proof only for the program that it states";
        return conclude(instance, *result.solution, report, findings,
                        fmt::format("{}{}", also, sources_of(both, options, findings)));
    });
}

} // namespace

Verification verify(const Instance& instance, const Solution& solution, const VerifyOptions& options) {
    return with_both(instance, options, [&](BothCheckers& both) {
        const std::string_view bytes = both.own_bytes_of(solution);
        const Findings findings{.given = both.agree_on(solution, "solution.json", bytes),
                                .by_witness = both.needs_witness(solution),
                                .own_solution = !bytes.empty()};
        return conclude(instance, solution, findings.given, findings, sources_of(both, options, findings));
    });
}

Verification verify_report(const Instance& instance, const Solution& solution, const Report& report,
                           const VerifyOptions& options) {
    return with_both(instance, options, [&](BothCheckers& both) {
        const Findings findings = gather(both, solution, report, options.tolerance);
        require_support(both, report, findings);
        return conclude(instance, solution, report, findings, sources_of(both, options, findings));
    });
}

Verification verify_output(const Instance& instance, const ExternalReport& result, const VerifyOptions& options) {
    if (result.proof) {
        if (options.solution_bytes.empty()) {
            return {.outcome = Confirmation::undecided,
                    .message = "the extracted checker needs the bytes of the proof, and none were given"};
        }
        return result.proof_covers_instance ? verify_tied_proof(instance, result, options)
                                            : verify_beside_proof(instance, result, options);
    }
    return result.solution ? verify_report(instance, *result.solution, result.report, options)
                           : nothing_to_judge(result.report);
}

std::string_view to_string(Confirmation outcome) {
    static constexpr auto names = std::to_array<std::string_view>({"confirmed", "undecided", "stopped", "failed"});
    return detail::name_of(outcome, names);
}

} // namespace unitshop
