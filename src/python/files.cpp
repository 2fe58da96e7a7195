// Reading and writing. A reader also returns its warnings, and a writer that is given no path returns the text.

#include "clock.hpp"
#include "interruptible.hpp"
#include "parts.hpp"
#include "source.hpp"

namespace unitshop::python {
namespace {

nb::object written(nb::handle path, const std::function<void(std::ostream&)>& write) {
    if (const auto file = from<std::optional<std::filesystem::path>>(path)) {
        return to(Interruptible().run_tidily([&] {
            write_file(*file, write);
            return std::optional<std::string>();
        }));
    }
    return to(Interruptible().run([&] {
        std::ostringstream text;
        write(text);
        return std::move(text).str();
    }));
}

nb::object instance_in(nb::handle source, nb::handle options) {
    const InstanceOverrides settings = settings_from(options);
    Reading reading{.options = from<ReadOptions>(options)};
    const Source file(source);
    Instance instance =
        Interruptible().run([&] { return read_instance(file.stream(), file.name(), settings, reading); });
    require_columns_found(reading);
    return nb::make_tuple(holder_of(std::move(instance)), to(reading.notes));
}

nb::object solution_in(nb::handle source, nb::handle instance, nb::handle options) {
    const Instance& problem = held_by<Instance>(instance);
    Reading reading{.options = from<ReadOptions>(options)};
    const Source file(source);
    Solution solution =
        Interruptible().run([&] { return read_solution(file.stream(), file.name(), problem, reading); });
    require_columns_found(reading);
    return nb::make_tuple(to_solution(std::move(solution), instance), to(reading.notes));
}

const Schedule& schedule_of(const Solution& solution) {
    return solution.schedule ? *solution.schedule : throw InvalidInput("the solution has no schedule");
}

nb::object chart(nb::handle path, nb::handle instance, nb::handle solution, nb::handle title) {
    const Instance& problem = held_by<Instance>(instance);
    const Solution given = solution_from(solution, problem);
    const auto heading = from<std::string>(title);
    return written(path, [&](std::ostream& out) {
        const Report report{.verdict = Verdict::infeasible,
                            .violations = schedule_violations(problem, schedule_of(given))};
        if (!report.violations.empty()) {
            write_chart(out, problem, *given.schedule, report, {}, heading);
        } else if (given.status && given.objective && given.lower_bound) {
            write_chart(out, problem, given, heading);
        } else {
            write_chart(out, problem, Solution{.schedule = given.schedule}, heading);
        }
    });
}

nb::object handouts(nb::handle path, nb::handle instance, nb::handle solution, nb::handle title) {
    const Instance& problem = held_by<Instance>(instance);
    const Solution given = solution_from(solution, problem);
    const HandoutOptions options{.title = from<std::string>(title)};
    return written(path, [&](std::ostream& out) { write_handouts(out, problem, schedule_of(given), options); });
}

nb::object waits(nb::handle instance, nb::handle solution) {
    const Instance& problem = held_by<Instance>(instance);
    const Solution given = solution_from(solution, problem);
    std::vector<Rational> by_job = waiting_times(schedule_of(given), problem.job_count());
    for (Rational& wait : by_job) {
        wait *= problem.time_unit;
    }
    return to(by_job);
}

nb::object model(nb::handle path, nb::handle instance, nb::handle options) {
    const Instance& problem = held_by<Instance>(instance);
    const auto exporting = from<ExportOptions>(options);
    ModelSummary summary;
    const nb::object text = written(path, [&](std::ostream& out) { summary = export_model(out, problem, exporting); });
    const nb::dict fields = fields_of(summary);
    fields["text"] = text;
    return make_record("ModelSummary", fields);
}

} // namespace

void bind_files(nb::module_& module) {
    define(module, "read_instance", instance_in);
    define(module, "read_solution", solution_in);
    define(module, "read_certificate", [](nb::handle source) {
        const Source file(source);
        return read_proof(file.stream(), file.name());
    });
    define(module, "write_certificate", [](nb::handle certificate) {
        const Proof& proof = held_by<Proof>(certificate);
        return written(nb::none(), [&](std::ostream& out) { write_proof(out, proof); });
    });
    define(module, "write_instance", [](nb::handle path, nb::handle instance) {
        const Instance& problem = held_by<Instance>(instance);
        return written(path, [&](std::ostream& out) { write_instance(out, problem); });
    });
    define(module, "write_solution", [](nb::handle path, nb::handle instance, nb::handle solution) {
        const Instance& problem = held_by<Instance>(instance);
        const Solution given = solution_from(solution, problem);
        return written(path, [&](std::ostream& out) { write_solution(out, problem, given); });
    });
    define(module, "write_table", [](nb::handle path, nb::handle instance, nb::handle solution, nb::handle tabs) {
        const Instance& problem = held_by<Instance>(instance);
        const Solution given = solution_from(solution, problem);
        const char delimiter = from<bool>(tabs) ? '\t' : ',';
        return written(path,
                       [&](std::ostream& out) { write_schedule_csv(out, problem, schedule_of(given), delimiter); });
    });
    define(module, "write_chart", chart);
    define(module, "write_handouts", handouts);
    define(module, "waiting_times", waits);
    define(module, "export_model", model);
}

} // namespace unitshop::python
