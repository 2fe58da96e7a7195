#include "display.hpp"
#include "external_options.hpp"
#include "files.hpp"
#include "options.hpp"

#include <iostream>

namespace unitshop::cli {
namespace {

ModelFormat format_of(const std::string& path) {
    const std::string extension = text::lowercase(std::filesystem::path(path).extension().string());
    const auto format = model_format_named(extension.empty() ? "" : extension.substr(1));
    return format && format != ModelFormat::json ? *format : ModelFormat::lp;
}

std::string show_model(const ExportOptions& options, const ModelSummary& summary) {
    std::string cost = summary.quadratic ? "the model's quadratic objective" : "the model's objective";
    if (summary.scale != 1) {
        cost +=
            summary.scale > 1 ? " divided by " + show_value(summary.scale) : " times " + show_value(1 / summary.scale);
    }
    if (summary.offset != 0) {
        cost += ", plus " + show_value(summary.offset);
    }
    return show_field("Model", fmt::format("{}, in {} format", to_string(options.model), to_string(options.format))) +
           show_field("Variables",
                      fmt::format("{}, of which {} integer", summary.variables, summary.integer_variables)) +
           show_field("Cost", cost);
}

/// How to get a proof about the model in the file `path`.
std::string show_way_to_proof(const std::string& path) {
    return show_field("Proof", "SCIP 10 writes one, which `unitshop check INSTANCE proof.vipr` checks:") +
           show_field("", fmt::format("scip -c 'set exact enable TRUE set presolving maxrounds 0 set certificate "
                                      "filename proof.vipr read {} optimize quit'",
                                      text::printable(path)));
}

int run_export(const Arguments& arguments) {
    const std::string output = arguments.text("--output").value_or("-");
    const ExportOptions options = chosen_model(arguments, format_of(output));
    require_outputs(arguments, {"--output"}, {"INSTANCE"});
    if (is_table(output)) {
        refuse("--output: a model is not a table; name the file .lp, .mps, .mzn or .opb");
    }
    Reading reading = chosen_reading(arguments);
    const Instance instance = load_instance(arguments, reading);
    require_columns_found(reading);
    ModelSummary summary;
    save(output, [&](std::ostream& out) { summary = export_model(out, instance, options); });
    for (const std::string& warning : summary.warnings) {
        std::cerr << "unitshop: warning: " << warning << '\n';
    }
    if (!arguments.has("--output") || writes_to_standard_output(arguments, {"--output"})) {
        warn(reading.notes);
        return exit_code::success;
    }
    if (arguments.has("--json")) {
        print([&](std::ostream& out) { write_report(out, options, summary, reading.notes); });
    } else {
        print(show_notes(reading.notes) + show_model(options, summary) +
              (options.model == ModelKind::periods ? show_way_to_proof(output) : ""));
    }
    return exit_code::success;
}

} // namespace

Command export_command() {
    return {.name = "export",
            .summary = "Write a model for an external solver, whose answer `check` can judge",
            .options = {{instance_argument(),
                         {"-o,--output", "FILE", "Save the model; the extension gives the default format"}},
                        model_options(),
                        hardening_options(),
                        instance_options(),
                        reading_options()},
            .examples = {"unitshop export docs/examples/clinic.json -o clinic.lp",
                         "unitshop export docs/examples/clinic.json --format mps --model polyhedron -o clinic.mps",
                         "unitshop export docs/examples/clinic.json --model periods -o periods.lp"},
            .run = run_export};
}

} // namespace unitshop::cli
