#include "display.hpp"
#include "files.hpp"
#include "terminal.hpp"
#include "verified.hpp"

#include <unitshop/vipr.hpp>

namespace unitshop::cli {
namespace {

std::string show_claim(const ProofReport& report) {
    const std::string_view optimum = report.maximises ? "maximum" : "minimum";
    const auto& [lower, upper] = std::tie(report.lower, report.upper);
    if (report.infeasible) {
        return "the program has no solution";
    }
    if (lower && upper) {
        return lower == upper ? fmt::format("the {} is {}", optimum, show_value(*lower))
                              : fmt::format("the {} is from {} to {}", optimum, show_value(*lower), show_value(*upper));
    }
    if (lower || upper) {
        return fmt::format("the {} is at {} {}", optimum, lower ? "least" : "most",
                           show_value(lower ? *lower : *upper));
    }
    return "nothing";
}

std::string_view meaning_for_proof(Verdict verdict) {
    switch (verdict) {
    case Verdict::optimal: return "the proof holds, and its best solution is optimal";
    case Verdict::proved_infeasible: return "the proof holds";
    case Verdict::unproved: return "the proof holds, but its claim leaves the optimum open";
    default: return "the proof does not hold";
    }
}

std::string show_proof(const ProofReport& report) {
    std::string text =
        show_field("Program", fmt::format("variables: {}, constraints: {}", report.variables, report.constraints)) +
        show_field("Claim", show_claim(report));
    if (report.best) {
        text += show_field("Solution", "the best has the objective " + show_value(*report.best));
    }
    text += show_field("Steps", fmt::format("{} checked, of which {} weak", report.steps, report.weak_steps)) +
            show_field("Verdict", fmt::format("{} ({})", to_string(report.verdict), meaning_for_proof(report.verdict)));
    if (report.verdict == Verdict::false_claim) {
        text += show_field("Fault", fmt::format("line {}: {}", report.line, report.message));
    }
    return text;
}

int run_check_proof(const Arguments& arguments) {
    Verified verified(arguments);
    InputFile file(*arguments.text("FILE"));
    verified.record_solution(file);
    const ProofReport report = check_proof(file.stream(), file.name());
    verified.run([&](const VerifyOptions& options) { return verify_proof(options.solution_bytes, report, options); });
    if (arguments.has("--json")) {
        print([&](std::ostream& out) {
            verified.result() ? write_verified_report(out, report, *verified.result()) : write_report(out, report);
        });
    } else {
        print(show_proof(report) + verified.show());
    }
    return verified.finish(exit_code_for(report.verdict));
}

} // namespace

Command check_proof_command() {
    return {
        .name = "check-proof",
        .summary = "Check a VIPR proof about any mixed-integer program, which it states itself",
        .options = {{{.names = "FILE", .help = "A proof in VIPR 1.0 or 1.1, or - for standard input", .required = true},
                     verified_option()}},
        .examples = {"unitshop check-proof docs/examples/visits.vipr"},
        .run = run_check_proof};
}

} // namespace unitshop::cli
