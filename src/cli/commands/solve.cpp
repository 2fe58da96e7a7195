#include "display.hpp"
#include "files.hpp"
#include "options.hpp"
#include "verified.hpp"

#include <unitshop/gantt.hpp>

namespace unitshop::cli {
namespace {

int run_solve(const Arguments& arguments) {
    const std::optional<std::string> output = arguments.text("--output");
    const std::optional<std::string> chart = arguments.text("--gantt");
    if (arguments.has("--no-schedule") && (chart || (output && is_table(*output)))) {
        refuse("{} needs a schedule, so it cannot go with --no-schedule", chart ? "--gantt" : "a CSV file");
    }
    require_outputs(arguments, {"--output", "--gantt"}, {"INSTANCE"});
    Verified verified(arguments);
    Reading reading = chosen_reading(arguments);
    const Instance instance = load_instance(arguments, reading);
    require_columns_found(reading);
    Solution solution = solve(instance, SolverRun(arguments).options());
    verified.run([&](const VerifyOptions& options) { return verify(instance, solution, options); });
    const Verification verification = verified.result().value_or(Verification());
    if (verification.verdict == Verdict::infeasible || verification.verdict == Verdict::false_claim) {
        throw std::logic_error("a fault in unitshop: both checkers reject its answer");
    }

    if (output) {
        save_solution(*output, instance, solution, verification);
    }
    solution.notes = reading.notes; // They belong in the report, and not in the saved solution.
    if (chart && solution.schedule) {
        save(*chart, [&](std::ostream& out) { write_chart(out, instance, solution); });
    } else if (chart) {
        note(fmt::format("{} is not written, since no schedule was built ({})", text::printable(*chart),
                         reason_for(*solution.schedule_limit)));
    }
    if (writes_to_standard_output(arguments, {"--output", "--gantt"})) {
        warn(reading.notes);
        return verified.finish(exit_code::success);
    }
    if (arguments.has("--json")) {
        print([&](std::ostream& out) { write_verified_solution(out, instance, solution, verification); });
    } else {
        print(show_notes(reading.notes) + show_summary(instance, solution) + verified.show() + '\n' +
              show_timetable(instance, solution, arguments.has("--full")));
    }
    return verified.finish(exit_code::success);
}

} // namespace

Command solve_command() {
    return {
        .name = "solve",
        .summary = "Find an optimal schedule, check it and print it",
        .options = {{instance_argument(),
                     {"-o,--output", "FILE", "Save the solution as JSON, or the schedule if FILE ends in .csv or .tsv"},
                     {"--gantt", "FILE.svg", "Draw the schedule"},
                     {"--no-schedule", "", "Give only the completion times and the certificate"},
                     {"--full", "", "Print the whole timetable, however large"},
                     verified_option()},
                    solver_options(),
                    instance_options(),
                    reading_options()},
        .examples = {"unitshop solve docs/examples/clinic.json",
                     "unitshop solve jobs.csv --machines 4 --objective tardiness -o plan.csv --gantt plan.svg",
                     "unitshop solve visits.csv -m 3 --objective tardiness --start 09:00 --time-unit 15"},
        .run = run_solve};
}

} // namespace unitshop::cli
