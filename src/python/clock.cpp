#include "clock.hpp"

namespace unitshop::python {
namespace {

Solution scaled(Solution solution, const Rational& factor) {
    if (solution.completion) {
        for (Rational& time : *solution.completion) {
            time *= factor;
        }
    }
    if (solution.schedule) {
        solution.schedule = python::scaled(std::move(*solution.schedule), factor);
    }
    return solution;
}

nb::object to_conflict(const Conflict& conflict, const Instance& instance) {
    nb::list times;
    for (const auto& [from, until] : conflict.times) {
        times.append(nb::make_tuple(to(from * instance.time_unit), to(until * instance.time_unit)));
    }
    nb::dict fields;
    fields["jobs"] = to(conflict.jobs);
    fields["needs"] = to(conflict.needs);
    fields["times"] = times;
    fields["needed"] = conflict.needed;
    fields["places"] = conflict.places;
    fields["message"] = to(describe_conflict(instance, conflict));
    fields["is_due_to_waiting"] = conflict.is_due_to_waiting;
    return make_record("Conflict", fields);
}

} // namespace

Schedule scaled(Schedule schedule, const Rational& factor) {
    if (factor == 1) {
        return schedule;
    }
    Schedule result;
    result.reserve(schedule.size());
    for (const Piece& piece : schedule) {
        result.add({piece.job, piece.machine, piece.start * factor, piece.end * factor});
    }
    return result;
}

Solution solution_from(nb::handle solution, const Instance& instance) {
    if (!nb::isinstance(solution, from_package("unitshop", "Solution"))) {
        refuse_type(solution, "a unitshop.Solution");
    }
    auto given = from<Solution>(solution);
    set_proof(given, std::exchange(given.proof, std::nullopt));
    return scaled(std::move(given), 1 / instance.time_unit);
}

nb::object to_solution(Solution solution, nb::handle instance) {
    const Instance& problem = held_by<Instance>(instance);
    const auto conflict = solution.status == Status::infeasible ? conflict_in(problem, solution) : std::nullopt;
    solution = scaled(std::move(solution), problem.time_unit);
    // These two can be large, so they are moved and not copied.
    std::optional<Schedule> schedule = std::exchange(solution.schedule, std::nullopt);
    if (std::optional<Certificate> certificate = std::exchange(solution.certificate, std::nullopt)) {
        solution.proof = Proof(std::move(*certificate));
    }
    const nb::dict fields = fields_of(solution);
    fields["schedule"] = schedule ? holder_of(std::move(*schedule)) : nb::none();
    fields["conflict"] = conflict ? to_conflict(*conflict, problem) : nb::none();
    fields["instance"] = instance;
    return make_record("Solution", fields);
}

nb::object to_report(ExternalReport result, nb::handle instance) {
    const Rational& unit = held_by<Instance>(instance).time_unit;
    for (Violation& violation : result.report.violations) {
        for (std::optional<Rational>* time : {&violation.from, &violation.to}) {
            *time = *time ? std::optional(**time * unit) : std::nullopt;
        }
    }
    std::optional<Solution> better = std::exchange(result.report.better, std::nullopt);
    if (std::optional<Certificate> certificate = std::exchange(result.report.reference_certificate, std::nullopt)) {
        result.report.reference_proof = Proof(std::move(*certificate));
    }
    const nb::dict fields = fields_of(result.report);
    fields["better"] = better ? to_solution(std::move(*better), instance) : nb::none();
    fields["solution"] = result.solution ? to_solution(std::move(*result.solution), instance) : nb::none();
    fields["solver_is_wrong"] = result.solver_is_wrong;
    fields["notes"] = to(result.notes);
    fields["printed_objective"] = to(result.printed_objective);
    fields["unjudged"] = to(result.unjudged);
    fields["distance"] = to(result.distance * unit);
    fields["proof"] = to(result.proof);
    fields["proof_covers_instance"] = result.proof_covers_instance;
    return make_record("Report", fields);
}

std::optional<Rational> start_from(nb::handle options) {
    const nb::object start = member_of(options, "start");
    const auto minutes = [&] { return parse_start(text_from(nb::str(start))); };
    return start.is_none() ? std::nullopt : std::optional(at("start", minutes));
}

InstanceOverrides settings_from(nb::handle options) {
    auto settings = from<InstanceOverrides>(options);
    settings.start = start_from(options);
    return settings;
}

} // namespace unitshop::python
