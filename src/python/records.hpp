#pragma once

// The library's structs and enumerations, as convert.hpp needs to know them. A struct that comes from Python is read
// from the keys of a dict or the attributes of an object. One that goes there becomes the dataclass called `name`.

#include <unitshop/unitshop.hpp>

namespace unitshop::python {

/// `fields(record, visit)` calls `visit(name, field)` for each field that Python sees.
template <class Struct> struct Record;

// clang-format off
#define UNITSHOP_RECORD(Struct, ...)                                    \
    template <> struct Record<Struct> {                                 \
        static constexpr const char* name = #Struct;                    \
        static void fields(auto& record, auto visit) { __VA_ARGS__; }   \
    }
#define FIELD(field) visit(#field, record.field)

UNITSHOP_RECORD(Objective, FIELD(type), FIELD(rate), FIELD(alpha), FIELD(coefficients), FIELD(points), FIELD(curves));
// Python's Certificate is opaque, so it holds a Proof. clock.cpp moves it from and to the fields for a Certificate.
UNITSHOP_RECORD(Solution, FIELD(status), FIELD(objective), FIELD(lower_bound), FIELD(completion), FIELD(schedule),
                visit("certificate", record.proof), FIELD(tolerance), FIELD(method), FIELD(notes), FIELD(limit),
                FIELD(schedule_limit));
UNITSHOP_RECORD(Violation, FIELD(rule), FIELD(message), FIELD(jobs), FIELD(machine), visit("start", record.from),
                visit("end", record.to));
UNITSHOP_RECORD(Report, FIELD(verdict), FIELD(objective), FIELD(lower_bound), FIELD(violations), FIELD(better),
                FIELD(limit), visit("reference_certificate", record.reference_proof));
UNITSHOP_RECORD(Verification, FIELD(outcome), FIELD(verdict), FIELD(message));
UNITSHOP_RECORD(ProofReport, FIELD(verdict), FIELD(maximises), FIELD(infeasible), FIELD(lower), FIELD(upper), FIELD(best),
                FIELD(line), FIELD(message), FIELD(variables), FIELD(constraints), FIELD(steps), FIELD(weak_steps),
                FIELD(most_live_rows));
UNITSHOP_RECORD(Progress, FIELD(objective), FIELD(lower_bound), FIELD(nodes), FIELD(elapsed), FIELD(pivots), FIELD(cuts));
UNITSHOP_RECORD(Witness, FIELD(rule), FIELD(place), FIELD(jobs), FIELD(actual), FIELD(required),
                visit("message", to_string(record)));
UNITSHOP_RECORD(PointReport, FIELD(outside_p1), FIELD(outside_p2), FIELD(infeasible), FIELD(unrealisable),
                FIELD(dominating));
UNITSHOP_RECORD(ModelSummary, FIELD(variables), FIELD(integer_variables), FIELD(quadratic), FIELD(scale), FIELD(offset),
                FIELD(warnings));
UNITSHOP_RECORD(SmallestModel, FIELD(file), FIELD(columns), FIELD(rows), FIELD(shape), FIELD(rewrites));
UNITSHOP_RECORD(Finding, FIELD(run), FIELD(outcome), FIELD(message), FIELD(instance), FIELD(folder), FIELD(cause),
                FIELD(seed), FIELD(smallest_model), FIELD(verification));
UNITSHOP_RECORD(HuntResult, FIELD(planned), FIELD(correct), FIELD(tolerated), FIELD(no_answer), FIELD(wrong),
                FIELD(crashes), FIELD(timeouts), FIELD(findings));

// Options. Those that nest are read from one flat dict, each taking its own keys.
UNITSHOP_RECORD(SolveOptions, FIELD(build_schedule), FIELD(tolerance), FIELD(time_limit), FIELD(max_tree_bytes),
                FIELD(method));
UNITSHOP_RECORD(Hardening, FIELD(no_load_rule), FIELD(big_m), FIELD(permute), FIELD(rescale), FIELD(seed),
                FIELD(rewrite));
UNITSHOP_RECORD(JudgeOptions, FIELD(gap), FIELD(find_optimum), FIELD(abs_gap), FIELD(exact), FIELD(claim_optimal),
                FIELD(hardening));
UNITSHOP_RECORD(ExportOptions, FIELD(format), FIELD(model), FIELD(hardening));
UNITSHOP_RECORD(InstanceOverrides, FIELD(machines), FIELD(shop), FIELD(preemption), FIELD(objective), FIELD(rate),
                FIELD(alpha), FIELD(coefficients), FIELD(points), FIELD(machine_names), FIELD(time_unit), FIELD(breaks),
                FIELD(max_wait));
UNITSHOP_RECORD(ColumnChoice, FIELD(meaning), FIELD(header));
UNITSHOP_RECORD(ReadOptions, FIELD(columns), visit("ignore_columns", record.ignored_columns),
                visit("ignore_rows", record.ignored_rows), FIELD(from_zero), FIELD(snap),
                visit("accept", record.accepted), FIELD(strict), visit("sheet", record.sheets));
UNITSHOP_RECORD(GenerateOptions, FIELD(jobs), FIELD(seed), FIELD(family), FIELD(digits), FIELD(free_due_dates),
                FIELD(availability));
UNITSHOP_RECORD(HuntOptions, FIELD(command), FIELD(out), FIELD(runs), FIELD(seed), FIELD(shard), FIELD(shards),
                FIELD(min_jobs), FIELD(max_jobs), FIELD(max_machines), FIELD(family), FIELD(digits), FIELD(quadratic),
                FIELD(continuous), FIELD(availability), FIELD(gap), FIELD(abs_gap), FIELD(exact), FIELD(assume_optimal),
                FIELD(shrink), FIELD(timeout), FIELD(parallel), FIELD(clock), FIELD(objectives), FIELD(instances),
                FIELD(waiting));
// clang-format on

#undef FIELD
#undef UNITSHOP_RECORD

/// Sets `value` to the one with this name, among those up to `last`.
template <class Enum> void set_among(Enum& value, std::string_view name, Enum last) {
    std::vector<std::string_view> names;
    for (int k = 0; k <= static_cast<int>(last); ++k) {
        value = static_cast<Enum>(k);
        if (names.emplace_back(to_string(value)) == name) {
            return;
        }
    }
    throw InvalidInput(text::unknown_word("value", name, names));
}

// clang-format off
inline void set_named(Shop& value, std::string_view name) { value = text::parse_shop(name); }
inline void set_named(Preemption& value, std::string_view name) { value = text::parse_preemption(name); }
inline void set_named(ObjectiveType& value, std::string_view name) { value = text::parse_objective_type(name); }
inline void set_named(Status& value, std::string_view name) { value = text::parse_status(name); }
inline void set_named(Doubt& value, std::string_view name) { value = parse_doubt(name); }
inline void set_named(Method& value, std::string_view name) { value = parse_method(name); }
inline void set_named(Limit& value, std::string_view name) { set_among(value, name, Limit::precision); }
inline void set_named(Rounding& value, std::string_view name) { set_among(value, name, Rounding::up); }
inline void set_named(ModelFormat& value, std::string_view name) { set_among(value, name, ModelFormat::json); }
inline void set_named(ModelKind& value, std::string_view name) { set_among(value, name, ModelKind::periods); }
inline void set_named(InstanceFamily& value, std::string_view name) { set_among(value, name, InstanceFamily::near_square); }
// clang-format on

} // namespace unitshop::python
