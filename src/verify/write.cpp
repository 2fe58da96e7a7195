// Solutions and reports in JSON, with the result of their verification.

#include "io/formats.hpp"
#include "io/stream/output.hpp"

#include <unitshop/verify.hpp>

#include <sstream>

namespace unitshop {
namespace {

/// Writes the JSON object in `report` with two more members.
void write_with_verification(std::ostream& out, const std::ostringstream& report, const Verification& verification) {
    const std::string_view object = report.view();
    detail::Output json(out);
    json << object.substr(0, object.rfind('}'))
         << ",\n \"verified\": " << (verification.is_confirmed() ? "true" : "false")
         << ",\n \"verification\": " << detail::JsonText{verification.message} << "}\n";
    json.flush();
}

} // namespace

void write_verified_solution(std::ostream& out, const Instance& instance, const Solution& solution,
                             const Verification& verification) {
    const bool is_sound = verification.verdict != Verdict::infeasible && verification.verdict != Verdict::false_claim;
    detail::write_json_solution(out, instance, solution, verification.is_confirmed() && is_sound);
}

void write_verified_report(std::ostream& out, const Instance& instance, const Report& report,
                           std::span<const std::string> notes, const Verification& verification) {
    std::ostringstream plain;
    write_report(plain, instance, report, notes);
    write_with_verification(out, plain, verification);
}

void write_verified_report(std::ostream& out, const Instance& instance, const SolverOutput& output,
                           const ExternalReport& result, const Verification& verification) {
    std::ostringstream plain;
    write_report(plain, instance, output, result);
    write_with_verification(out, plain, verification);
}

void write_verified_report(std::ostream& out, const ProofReport& report, const Verification& verification) {
    std::ostringstream plain;
    write_report(plain, report);
    write_with_verification(out, plain, verification);
}

} // namespace unitshop
