#include "cli/display.hpp"
#include "cli/files.hpp"
#include "cli/options.hpp"
#include "io/formats.hpp"
#include "io/words.hpp"
#include "model/text.hpp"

#include <unitshop/gantt.hpp>

namespace unitshop::cli {
namespace {

int exit_code_for(Verdict verdict) {
    switch (verdict) {
    case Verdict::optimal:
    case Verdict::within_tolerance: return exit_code::success;
    case Verdict::suboptimal: return exit_code::suboptimal;
    case Verdict::unproved: return exit_code::unproved;
    default: return exit_code::rejected;
    }
}

Report judged(const Arguments& arguments, const Instance& instance, const Solution& solution) {
    if (arguments.has("--certificate-only")) {
        const Rational tolerance = SolverRun(arguments).options().tolerance;
        return check(instance, solution, tolerance);
    }
    const SolverRun solver(arguments);
    SolveOptions options = solver.options();
    options.build_schedule = arguments.has("--output");
    return judge(instance, solution, options);
}

/// Saves the better schedule if there is one and it was asked for. Returns a line about it for people.
std::string offer_better(const Arguments& arguments, const Instance& instance, const Report& report) {
    const std::optional<std::string> output = arguments.text("--output");
    if (report.better && output) {
        save_solution(*output, instance, *report.better);
        return show_field("", "It is saved in " + detail::printable(*output) + '.');
    }
    if (output) {
        note(detail::printable(*output) + " is not written, since no better schedule was found");
    }
    return report.better ? show_field("", "Add -o FILE to save it.") : "";
}

void draw(const Arguments& arguments, const Instance& instance, const Solution& solution, const Report& report) {
    const std::optional<std::string> chart = arguments.text("--gantt");
    if (chart && solution.schedule) {
        save(*chart, [&](std::ostream& out) { write_gantt(out, instance, *solution.schedule, report.violations); });
    } else if (chart) {
        note(detail::printable(*chart) + " is not written, since the solution has no schedule to draw");
    }
}

int run(const Arguments& arguments) {
    if (arguments.text("INSTANCE") == "-" && arguments.text("SOLUTION") == "-") {
        detail::refuse("standard input can be the instance or the solution, but not both");
    }
    require_outputs(arguments, {"--output", "--gantt"}, {"INSTANCE", "SOLUTION"});
    const Instance instance = load_instance(arguments);
    InputFile file(*arguments.text("SOLUTION"));
    const Solution solution = detail::read_solution(file.input(), instance);
    const Report report = judged(arguments, instance, solution);

    const std::string offer = offer_better(arguments, instance, report);
    draw(arguments, instance, solution, report);
    if (writes_to_standard_output(arguments, {"--output", "--gantt"})) {
        return exit_code_for(report.verdict);
    }
    if (arguments.has("--json")) {
        print([&](std::ostream& out) { write_report(out, instance, report); });
    } else {
        print(show_report(report) + offer);
    }
    return exit_code_for(report.verdict);
}

} // namespace

Command check_command() {
    return {.name = "check",
            .summary = "Judge a solution: is it feasible, are its claims true, is it optimal?",
            .options = {{instance_argument(),
                         {.names = "SOLUTION", .help = "JSON, a schedule in CSV or a solver's file", .required = true},
                         {"--certificate-only", "", "Use the solution's own certificate, and never solve"},
                         {"-o,--output", "FILE", "Save a better schedule, if one is found"},
                         {"--gantt", "FILE.svg", "Draw the schedule, with its violations marked"}},
                        solver_options(),
                        instance_options()},
            .examples = {"unitshop check docs/examples/clinic.json solution.json --certificate-only",
                         "unitshop check docs/examples/clinic.json plan.csv -o better.csv"},
            .run = run};
}

} // namespace unitshop::cli
