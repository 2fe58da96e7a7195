#include "display.hpp"
#include "external_options.hpp"
#include "files.hpp"
#include "options.hpp"

namespace unitshop::cli {
namespace {

std::string show_generated(const Instance& instance, const std::optional<Solution>& solution, bool as_json) {
    if (!as_json) {
        return solution ? show_summary(instance, *solution) : "";
    }
    std::string text = fmt::format(R"({{"jobs": {}, "machines": {})", instance.job_count(), instance.machines);
    if (solution) {
        text += fmt::format(R"(, "status": "{}")", to_string(*solution->status));
    }
    if (solution && solution->objective) {
        text += fmt::format(R"(, "objective": "{}")", *solution->objective);
    }
    return text + "}\n";
}

int run_generate(const Arguments& arguments) {
    const std::string output = arguments.text("--output").value_or("-");
    const std::optional<std::string> optimum = arguments.text("--optimum");
    if (!arguments.has("--output") && writes_to_standard_output(arguments, {"--optimum"})) {
        refuse("--optimum: standard output holds the instance, unless -o names a file for it");
    }
    if (optimum && is_table(*optimum)) {
        refuse("--optimum: a certificate needs a JSON file, not a table");
    }
    if (is_table(output)) {
        refuse("--output: an instance needs a JSON file, not a table");
    }
    require_outputs(arguments, {"--output", "--optimum"}, {});
    const GenerateOptions defaults;
    const Instance instance =
        generate({.jobs = count_or(arguments, "--jobs", defaults.jobs, limits::jobs),
                  .seed = chosen_seed(arguments),
                  .family = chosen_family(arguments).value_or(defaults.family),
                  .digits = count_or(arguments, "--digits", defaults.digits, limits::weight_digits),
                  .free_due_dates = arguments.has("--free-due-dates"),
                  .settings = instance_overrides(arguments),
                  .availability = arguments.has("--availability")});
    std::optional<Solution> solution;
    if (optimum) {
        solution = solve(instance, SolverRun(arguments).options());
        if (solution->status == Status::undecided) {
            throw Stopped(
                fmt::format("{}, before there was any answer, so nothing is written", reason_for(*solution->limit)));
        }
        if (solution->limit) {
            note(fmt::format("the solution has a proved bound but may not be optimal ({}). {}",
                             reason_for(*solution->limit), advice_on(*solution->limit)));
        }
        save_solution(*optimum, instance, *solution);
    }
    save(output, [&](std::ostream& out) { write_instance(out, instance); });
    if (arguments.has("--output") && !writes_to_standard_output(arguments, {"--output", "--optimum"})) {
        print(show_generated(instance, solution, arguments.has("--json")));
    }
    return exit_code::success;
}

} // namespace

Command generate_command() {
    return {
        .name = "generate",
        .summary = "Write a reproducible instance, and on request its certified optimum",
        .options = {{{.names = "-n,--jobs", .value = "N", .help = "The number of jobs", .required = true}},
                    family_options(),
                    {{"--digits", "D", "The weights of near-ties and wide reach 10^D (default 9)"},
                     {"--free-due-dates", "", "Let heavier jobs be due later, which makes solving a search"},
                     {"--availability", "", "Also draw releases, deadlines, absences and a break"},
                     {"-o,--output", "FILE", "Save the instance, which otherwise goes to standard output"},
                     {"--optimum", "FILE", "Save its optimal solution, with the certificate"},
                     {"--no-schedule", "", "Leave the schedule out of that solution"}},
                    solver_options(),
                    instance_options()},
        .examples = {"unitshop generate --jobs 8 --machines 3 --seed 1 --objective F2",
                     "unitshop generate --jobs 1000 --machines 20 --family near-ties -o big.json --optimum best.json"},
        .run = run_generate};
}

} // namespace unitshop::cli
