#include "verify/proof.hpp"

#include "message/text.hpp"

namespace unitshop {
namespace {

using detail::ExtractedChecker;
using detail::Opinion;
using detail::proof_name;

Opinion opinion_of_proof(ExtractedChecker& extracted, std::string_view bytes, const ProofReport& ours) {
    return extracted.opinion_of(proof_name, [&](std::ostream& out) { out << bytes; }, ours.verdict);
}

/// How the two differ on a proof by itself; empty if they do not. Of a false one the extracted checker gives no values.
std::string_view difference_on_proof(const ProofReport& ours, const Opinion& theirs) {
    if (ours.verdict == Verdict::false_claim) {
        return "";
    }
    if (theirs.objective != ours.best) {
        return "they find different objectives for the proof's best solution";
    }
    return theirs.bound != (ours.maximises ? ours.upper : ours.lower) ? "they find that it proves different bounds"
                                                                      : "";
}

std::string_view said_of_proof(Verdict verdict) {
    switch (verdict) {
    case Verdict::optimal: return "confirms the optimum of the program that the proof states";
    case Verdict::proved_infeasible: return "confirms that the program that the proof states has no solution";
    case Verdict::unproved: return "confirms the range that the proof claims for the program that it states";
    default: return "rejects the proof too, which no theorem covers";
    }
}

} // namespace

Opinion detail::agree_on_tied_proof(ExtractedChecker& extracted, std::string_view bytes, const ProofReport& ours) {
    Opinion theirs = opinion_of_proof(extracted, bytes, ours);
    // Its verdict may differ from ours, which is about the model: a point may cost more than its schedule does.
    Verdict due = Verdict::proved_infeasible;
    if (!ours.infeasible) {
        due = theirs.bound && theirs.objective == theirs.bound ? Verdict::optimal : Verdict::unproved;
    }
    const bool has_bound_due = theirs.bound.has_value() == ours.lower.has_value();
    if (theirs.verdict != to_string(due) || !has_bound_due) {
        extracted.disagree(proof_name, fmt::format("the C++ checker finds that the proof holds for the instance, and "
                                                   "the extracted one says {}",
                                                   text::printable(theirs.verdict)));
    }
    return theirs;
}

Verification verify_proof(std::string_view bytes, const ProofReport& report, const VerifyOptions& options) {
    try {
        ExtractedChecker extracted(options);
        const Opinion theirs = opinion_of_proof(extracted, bytes, report);
        extracted.require_agreement(proof_name, report.verdict, theirs, difference_on_proof(report, theirs));
    } catch (const detail::NoOpinion& none) {
        return {.outcome = none.outcome, .message = none.why};
    }
    return {.outcome = Confirmation::confirmed,
            .verdict = report.verdict,
            .message = fmt::format("the checker proved in Coq {}", said_of_proof(report.verdict))};
}

} // namespace unitshop
