// Solving, judging and the proved checker.

#include "clock.hpp"
#include "interruptible.hpp"
#include "parts.hpp"
#include "source.hpp"

namespace unitshop::python {
namespace {

/// `options` must outlive the result.
SolveOptions solve_options(nb::handle options, Interruptible& task) {
    auto solving = from<SolveOptions>(options);
    solving.stop = task.token();
    solving.hard_limits = true;
    if (!member_of(options, "on_progress").is_none()) {
        solving.on_progress = [options, &task](const Progress& progress) {
            task.call_back([&] { member_of(options, "on_progress")(to(progress)); });
        };
    }
    return solving;
}

VerifyOptions verify_options(nb::handle options, const Interruptible& task) {
    VerifyOptions verifying{.stop = task.token()};
    take(options, "verifier", verifying.verifier);
    take(options, "tolerance", verifying.tolerance);
    return verifying;
}

nb::object solve_instance(nb::handle instance, nb::handle options) {
    const Instance& problem = held_by<Instance>(instance);
    Interruptible task;
    const SolveOptions solving = solve_options(options, task);
    return to_solution(task.run([&] { return solve(problem, solving); }), instance);
}

nb::object verify_solution(nb::handle instance, nb::handle solution, nb::handle options) {
    const Instance& problem = held_by<Instance>(instance);
    const Solution given = solution_from(solution, problem);
    Interruptible task;
    const VerifyOptions verifying = verify_options(options, task);
    return to(task.run_tidily([&] { return verify(problem, given, verifying); }));
}

/// The report, with the second checker's opinion if that is asked for. That checker needs the `bytes` of a proof.
nb::object judged(nb::handle instance, std::variant<Solution, SolverOutput> answer, nb::handle options,
                  std::string_view bytes = {}) {
    const Instance& problem = held_by<Instance>(instance);
    Interruptible task;
    auto judging = from<JudgeOptions>(options);
    judging.solve = solve_options(options, task);
    ExternalReport result = task.run([&] {
        auto* solution = std::get_if<Solution>(&answer);
        if (solution == nullptr) {
            return judge_output(problem, std::get<SolverOutput>(answer), judging);
        }
        Report report = judge_solution(problem, *solution, judging);
        const bool is_wrong = report.verdict == Verdict::infeasible || report.verdict == Verdict::false_claim;
        return ExternalReport{
            .report = std::move(report), .solver_is_wrong = is_wrong, .solution = std::move(*solution)};
    });
    std::optional<Verification> verification;
    if (from<bool>(member_of(options, "verified"))) {
        VerifyOptions verifying = verify_options(options, task);
        verifying.solution_bytes = bytes;
        verification = task.run_tidily([&] { return verify_output(problem, result, verifying); });
    }
    nb::object report = to_report(std::move(result), instance);
    report.attr("__dict__")["verification"] = to(verification);
    return report;
}

nb::object judge_source(nb::handle instance, nb::handle source, nb::handle options) {
    const Instance& problem = held_by<Instance>(instance);
    Source file(source);
    const std::string_view bytes = from<bool>(member_of(options, "verified")) ? file.hold_in_memory() : "";
    Reading reading{.options = from<ReadOptions>(options)};
    auto answer = Interruptible().run([&] { return read_answer(file.stream(), file.name(), problem, reading); });
    require_columns_found(reading);
    return nb::make_tuple(judged(instance, std::move(answer), options, bytes), to(reading.notes));
}

nb::object check_source(nb::handle source, nb::handle options) {
    Source file(source);
    const bool is_verified = from<bool>(member_of(options, "verified"));
    const std::string_view bytes = is_verified ? file.hold_in_memory() : "";
    Interruptible task;
    const ProofReport report = task.run([&] { return check_proof(file.stream(), file.name()); });
    std::optional<Verification> verification;
    if (is_verified) {
        const VerifyOptions verifying = verify_options(options, task);
        verification = task.run_tidily([&] { return verify_proof(bytes, report, verifying); });
    }
    const nb::dict fields = fields_of(report);
    fields["verification"] = to(verification);
    return make_record("ProofReport", fields);
}

} // namespace

void bind_solving(nb::module_& module) {
    define(module, "solve", solve_instance);
    define(module, "methods_for", [](nb::handle instance) { return to(methods_for(held_by<Instance>(instance))); });
    define(module, "verify", verify_solution);
    define(module, "find_verifier", [] { return to(find_verifier()); });
    define(module, "judge", [](nb::handle instance, nb::handle solution, nb::handle options) {
        return judged(instance, solution_from(solution, held_by<Instance>(instance)), options);
    });
    define(module, "judge_file", judge_source);
    define(module, "check_proof", check_source);
    define(module, "judge_values", [](nb::handle instance, nb::handle json, nb::handle options) {
        return judged(instance, read_solver_output(text_from(json), "values"), options);
    });
}

} // namespace unitshop::python
