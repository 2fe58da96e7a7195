#include "display.hpp"
#include "files.hpp"
#include "options.hpp"
#include "sheets.hpp"
#include "verified.hpp"

#include <unitshop/gantt.hpp>

namespace unitshop::cli {
namespace {

void write_files(const Arguments& arguments, const Instance& instance, Solution& solution,
                 const Verification& verification, std::span<const std::string> warnings) {
    const bool is_infeasible = solution.status == Status::infeasible;
    if (const auto output = arguments.text("--output"); output && is_table(*output) && is_infeasible) {
        note(text::printable(*output) +
             " is not written, since there is no schedule; a .json file would hold the proof");
    } else if (output) {
        save_solution(*output, instance, solution, verification);
    }
    solution.notes.assign(warnings.begin(),
                          warnings.end()); // They belong in the report, and not in the saved solution.
    if (solution.schedule) {
        save_sheets(arguments, instance, *solution.schedule,
                    [&](std::ostream& out, std::string_view title) { write_chart(out, instance, solution, title); });
    } else if (is_infeasible) {
        note_sheets_not_written(arguments, "there is no schedule");
    } else if (solution.schedule_limit) {
        note_sheets_not_written(arguments,
                                fmt::format("no schedule was built ({})", reason_for(*solution.schedule_limit)));
    }
}

void require_schedule_for_files(const Arguments& arguments) {
    const std::optional<std::string> output = arguments.text("--output");
    for (const auto& [is_asked, file] :
         {std::pair{arguments.has("--gantt"), "--gantt"}, std::pair{arguments.has("--handouts"), "--handouts"},
          std::pair{output && is_table(*output), "a CSV file"}}) {
        if (is_asked && arguments.has("--no-schedule")) {
            refuse("{} needs a schedule, so it cannot go with --no-schedule", file);
        }
    }
}

Solution solved(const Instance& instance, const Arguments& arguments, std::optional<Method> method) {
    const SolverRun run(arguments);
    SolveOptions options = run.options();
    options.method = method;
    return solve(instance, options);
}

/// There is nothing to save or to verify, and a file from an earlier run stays.
[[noreturn]] void end_undecided(const Arguments& arguments, const Instance& instance, Solution solution,
                                std::span<const std::string> warnings) {
    const bool has_output =
        writes_to_standard_output(arguments, {"--output", "--gantt", "--handouts", "--save-instance"});
    if (arguments.has("--json") && !has_output) {
        solution.notes.assign(warnings.begin(), warnings.end());
        print([&](std::ostream& out) { write_solution(out, instance, solution); });
    } else {
        warn(warnings);
    }
    const bool has_files = arguments.has("--output") || arguments.has("--gantt") || arguments.has("--handouts");
    throw Stopped(fmt::format("{}, before a checked schedule was found or ruled out{}. {}", reason_for(*solution.limit),
                              has_files ? ", so no answer is written" : "", advice_on(*solution.limit)));
}

int run_solve(const Arguments& arguments) {
    require_schedule_for_files(arguments);
    const std::optional<Method> method = arguments.parsed("--method", parse_method);
    require_outputs(arguments, {"--output", "--gantt", "--handouts", "--save-instance"}, {"INSTANCE"});
    Verified verified(arguments);
    Reading reading = chosen_reading(arguments);
    const Instance instance = read_in_time(arguments, [&] { return verified.load_instance(arguments, reading); });
    require_columns_found(reading);
    require_sheets_possible(arguments, instance);
    save_instance(arguments, instance);
    const Interrupt keep_the_answer; // A request to stop that comes after the search lets the answer be written.
    Solution solution = solved(instance, arguments, method);
    if (solution.status == Status::undecided) {
        end_undecided(arguments, instance, std::move(solution), reading.notes);
    }
    verified.run([&](const VerifyOptions& options) { return verify(instance, solution, options); });
    const Verification verification = verified.result().value_or(Verification());
    if (verification.verdict == Verdict::infeasible || verification.verdict == Verdict::false_claim) {
        throw std::logic_error("a fault in unitshop: both checkers reject its answer");
    }

    write_files(arguments, instance, solution, verification, reading.notes);
    const bool is_infeasible = solution.status == Status::infeasible;
    const std::string conflict = conflict_of(instance, solution);
    if (writes_to_standard_output(arguments, {"--output", "--gantt", "--handouts", "--save-instance"})) {
        warn(reading.notes);
        if (is_infeasible) {
            note("there is no schedule. " + conflict);
        }
    } else if (arguments.has("--json")) {
        if (is_infeasible) {
            solution.notes.push_back(conflict);
        }
        print([&](std::ostream& out) { write_verified_solution(out, instance, solution, verification); });
    } else {
        print(show_notes(reading.notes) + show_summary(instance, solution) + verified.show() + '\n' +
              (is_infeasible ? conflict + '\n' : show_timetable(instance, solution, arguments.has("--full"))));
    }
    return verified.finish(is_infeasible ? exit_code::no_schedule : exit_code::success);
}

} // namespace

Command solve_command() {
    return {
        .name = "solve",
        .summary = "Find an optimal schedule, check it and print it, or prove that there is none",
        .options = {{instance_argument(),
                     {"-o,--output", "FILE", "Save the solution as JSON, or the schedule if FILE ends in .csv or .tsv"},
                     {"--no-schedule", "",
                      "Give only the completion times and the certificate, unless there is availability"},
                     {"--full", "", "Print the whole timetable, however large"},
                     {"--method", "NAME", "Use this method, such as load-search, in place of the one that suits best"},
                     verified_option(),
                     save_instance_option()},
                    sheet_options("Draw the schedule"),
                    solver_options(),
                    instance_options(),
                    reading_options()},
        .examples =
            {"unitshop solve docs/examples/clinic.json",
             "unitshop solve jobs.csv --machines 4 --objective tardiness -o plan.csv --gantt plan.svg",
             "unitshop solve visits.csv -m 3 --objective tardiness --start 09:00 --time-unit 15",
             "unitshop solve teams.csv -m 3 --objective makespan --start 09:00 --time-unit 15 --break 12:00-13:00",
             "unitshop solve day.json --handouts day.html --title 'Open day'"},
        .run = run_solve};
}

} // namespace unitshop::cli
