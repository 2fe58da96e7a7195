#include "display.hpp"
#include "external_options.hpp"
#include "files.hpp"
#include "options.hpp"
#include "sheets.hpp"
#include "verified.hpp"

#include <unitshop/clock.hpp>
#include <unitshop/external.hpp>
#include <unitshop/gantt.hpp>

#include <fmt/ranges.h>

namespace unitshop::cli {
namespace {

/// The report on either kind of answer. Only a solver's file has notes.
ExternalReport judged(const Arguments& arguments, const Instance& instance,
                      std::variant<Solution, SolverOutput>& answer) {
    const SolverRun solver(arguments);
    JudgeOptions options = chosen_judging(arguments);
    options.find_optimum = !arguments.has("--certificate-only");
    options.solve = solver.options();
    options.solve.build_schedule = arguments.has("--output");
    if (Solution* solution = std::get_if<Solution>(&answer)) {
        return {.report = judge_solution(instance, *solution, options), .solution = std::move(*solution)};
    }
    return judge_output(instance, std::get<SolverOutput>(answer), options);
}

/// The schedule that is offered in place of a point that is none.
std::string show_substitute(const Instance& instance, const Solution& given, const Solution& real) {
    constexpr std::size_t most_shown = 20;
    const bool as_good = Costs(instance).total(*given.completion) == *real.objective;
    std::string text =
        show_field("Instead", fmt::format("{} schedule costs {}", as_good ? "an equally good real" : "a real",
                                          show_value(*real.objective)));
    std::string times = "Its jobs complete at";
    for (const Rational& time : std::span(*real.completion).first(std::min(most_shown, real.completion->size()))) {
        times += ' ' + (instance.start ? clock_of(instance).show(time) : show_number(time * instance.time_unit));
    }
    return text + show_field("", times + (real.completion->size() > most_shown ? " ..." : "."));
}

std::string show_external(const Instance& instance, const SolverOutput& output, const ExternalReport& result,
                          const std::string& offer) {
    std::string source = fmt::format("{} format", to_string(output.format));
    if (result.model) {
        source += fmt::format(", {} model", to_string(*result.model));
    }
    source += output.status.empty() ? ", no status" : ", status " + text::quote(output.status);
    std::string text = show_field("Solver file", source);
    for (const std::string& sentence : result.notes) {
        text += show_field("Note", sentence);
    }
    if (!result.unjudged.empty()) {
        text += show_field("Not judged", fmt::to_string(fmt::join(result.unjudged, ", ")));
    }
    if (result.printed_objective && result.distance > 0) {
        text +=
            show_field("As printed", fmt::format("the values cost {}, and lie within {} of the point that is judged",
                                                 show_value(*result.printed_objective),
                                                 Real(result.distance).to_decimal(2, Rounding::up)));
    }
    const Report& report = result.report;
    if (report.verdict == Verdict::infeasible && report.better) {
        return text + show_report(instance, {.verdict = report.verdict, .violations = report.violations}) + '\n' +
               show_substitute(instance, *result.solution, *report.better) + offer;
    }
    if (report.verdict != Verdict::infeasible && !result.solution) {
        const std::string why =
            report.violations.empty() ? "there is no solution to judge" : report.violations.front().message;
        return text + show_field("Verdict", fmt::format("{} ({})", to_string(report.verdict), why)) + offer;
    }
    return text + show_report(instance, report, nullptr, offer);
}

/// Why there is no schedule, if that is the verdict. The proof is the answer's own, or the one that was found for it.
std::string show_conflict(const Instance& instance, const ExternalReport& result) {
    if (result.report.verdict != Verdict::proved_infeasible) {
        return "";
    }
    const std::optional<Certificate>& found = result.report.reference_certificate;
    const std::string conflict = found || !result.solution
                                     ? conflict_of(instance, {.status = Status::infeasible, .certificate = found})
                                     : conflict_of(instance, *result.solution);
    return conflict.empty() ? "" : '\n' + conflict + '\n';
}

/// Saves the better schedule if there is one and it was asked for. Returns a line about it for people.
std::string offer_better(const Arguments& arguments, const Instance& instance, const Report& report) {
    const std::optional<std::string> output = arguments.text("--output");
    if (report.better && output) {
        save_solution(*output, instance, *report.better);
        return show_field("", "It is saved in " + text::printable(*output) + '.');
    }
    if (output) {
        note(text::printable(*output) + " is not written, since no better schedule was found");
    }
    return report.better ? show_field("", "Add -o FILE to save it.") : "";
}

void draw(const Arguments& arguments, const Instance& instance, const std::optional<Solution>& solution,
          const Report& report, std::span<const std::string> notes) {
    if (solution && solution->schedule) {
        save_sheets(arguments, instance, *solution->schedule, [&](std::ostream& out, std::string_view title) {
            write_chart(out, instance, *solution->schedule, report, notes, title);
        });
    } else {
        note_sheets_not_written(arguments, "the solution has no schedule to draw");
    }
}

/// `output` is null unless the answer is a solver's file.
void write_json(std::ostream& out, const Instance& instance, const SolverOutput* output, const ExternalReport& result,
                const std::optional<Verification>& verification) {
    if (verification) {
        output != nullptr ? write_verified_report(out, instance, *output, result, *verification)
                          : write_verified_report(out, instance, result.report, result.notes, *verification);
    } else {
        output != nullptr ? write_report(out, instance, *output, result)
                          : write_report(out, instance, result.report, result.notes);
    }
}

int run_check(const Arguments& arguments) {
    if (arguments.text("INSTANCE") == "-" && arguments.text("SOLUTION") == "-") {
        refuse("standard input can be the instance or the solution, but not both");
    }
    require_outputs(arguments, {"--output", "--gantt", "--handouts", "--save-instance"}, {"INSTANCE", "SOLUTION"});
    Verified verified(arguments);
    Reading reading = chosen_reading(arguments);
    const Instance instance = read_in_time(arguments, [&] { return verified.load_instance(arguments, reading); });
    InputFile file(*arguments.text("SOLUTION"));
    verified.record_solution(file);
    std::variant<Solution, SolverOutput> answer =
        read_in_time(arguments, [&] { return read_answer(file.stream(), file.name(), instance, reading); });
    require_columns_found(reading);
    require_sheets_possible(arguments, instance);
    save_instance(arguments, instance);
    const Interrupt keep_the_answer; // A request to stop that comes after the search lets the answer be written.
    ExternalReport result = judged(arguments, instance, answer);
    const Report& report = result.report;
    const SolverOutput* output = std::get_if<SolverOutput>(&answer);
    verified.run([&](const VerifyOptions& options) { return verify_output(instance, result, options); });

    const std::string offer = offer_better(arguments, instance, report);
    draw(arguments, instance, result.solution, report, reading.notes);
    if (writes_to_standard_output(arguments, {"--output", "--gantt", "--handouts", "--save-instance"})) {
        warn(reading.notes);
        return verified.finish(exit_code_for(report.verdict));
    }
    if (arguments.has("--json")) {
        result.notes.insert(result.notes.begin(), reading.notes.begin(), reading.notes.end());
        print([&](std::ostream& out) { write_json(out, instance, output, result, verified.result()); });
    } else {
        const Schedule* schedule = result.solution && result.solution->schedule ? &*result.solution->schedule : nullptr;
        print(show_notes(reading.notes) +
              (output ? show_external(instance, *output, result, offer)
                      : show_report(instance, report, schedule, offer)) +
              verified.show() + show_conflict(instance, result));
    }
    return verified.finish(exit_code_for(report.verdict));
}

} // namespace

Command check_command() {
    return {.name = "check",
            .summary = "Judge a solution: is it feasible, are its claims true, is it optimal?",
            .options = {{instance_argument(),
                         {.names = "SOLUTION",
                          .help = "JSON, a table, hand-outs, a solver's file or a VIPR proof",
                          .required = true},
                         {"--certificate-only", "", "Use the solution's own certificate, and never solve"},
                         {"-o,--output", "FILE", "Save a better schedule, if one is found"},
                         verified_option(),
                         save_instance_option()},
                        sheet_options("Draw the schedule, with its violations marked"),
                        judging_options(),
                        hardening_options(),
                        solver_options(),
                        instance_options(),
                        reading_options(),
                        solution_reading_options()},
            .examples = {"unitshop check docs/examples/clinic.json solution.json --certificate-only",
                         "unitshop check docs/examples/clinic.json plan.csv -o better.csv",
                         "unitshop check docs/examples/clinic.json cbc.sol --gap 1e-4"},
            .run = run_check};
}

} // namespace unitshop::cli
