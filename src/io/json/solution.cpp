// Solutions and the checker's reports in JSON.

#include "io/formats.hpp"
#include "io/json/reader.hpp"
#include "io/stream/output.hpp"
#include "message/text.hpp"

namespace unitshop {
namespace {

using detail::JsonNumber;
using detail::JsonReader;
using detail::JsonText;
using detail::Output;

Rational read_time(JsonReader& json, const Rational& unit) {
    return unit == 1 ? json.number() : json.number() / unit;
}

Schedule read_schedule(JsonReader& json, const Rational& unit) {
    Schedule schedule;
    Piece piece;
    json.list(limits::operations, [&] {
        json.object({"job", "machine", "start", "end"}, 4, [&](std::string_view key) {
            if (key == "job") {
                piece.job = json.index() - 1;
            } else if (key == "machine") {
                piece.machine = json.index() - 1;
            } else {
                (key == "start" ? piece.start : piece.end) = read_time(json, unit);
            }
        });
        schedule.add(piece);
    });
    return schedule;
}

void read_member(JsonReader& json, std::string_view key, const Rational& unit, Solution& solution) {
    if (key == "schedule") {
        solution.schedule = read_schedule(json, unit);
    } else if (key == "completion") {
        solution.completion = json.list_of(limits::jobs, [&] { return read_time(json, unit); });
    } else if (key == "status") {
        const std::string_view name = json.string();
        solution.status = json.located([&] { return text::parse_status(name); });
    } else if (key == "objective") {
        solution.objective = json.number(limits::result_digits);
    } else if (key == "lower_bound") {
        solution.lower_bound = json.number(limits::result_digits);
    } else if (key == "certificate") {
        solution.certificate = detail::read_certificate(json);
    } else if (key == "tolerance") {
        solution.tolerance = json.number();
    } else if (key == "method") {
        solution.method = json.string();
    } else if (key == "version") {
        json.version();
    } else if (key == "gap") {
        static_cast<void>(json.number(limits::result_digits));
    } else {
        static_cast<void>(json.string());
    }
}

/// An irrational value gets enough digits to show that it is within `tolerance`.
std::string value_text(const Real& value, Rounding rounding, const std::optional<Rational>& tolerance = {}) {
    const auto digits = tolerance ? std::ssize(tolerance->denominator().to_string()) + 10 : 0;
    if (value.is_rational() || digits <= 40) {
        return value.to_string(rounding);
    }
    return value.to_decimal(static_cast<int>(std::min<std::int64_t>(digits, limits::digits)), rounding);
}

void write_violation(Output& out, const Violation& violation, const Rational& unit) {
    out << R"({"rule": )" << JsonText{to_string(violation.rule)} << R"(, "message": )" << JsonText{violation.message}
        << R"(, "jobs": )";
    out.indices(violation.jobs);
    if (violation.machine) {
        out << R"(, "machine": )" << std::int64_t{*violation.machine} + 1;
    }
    if (violation.from) {
        out << R"(, "from": )" << JsonNumber{*violation.from * unit};
    }
    if (violation.to) {
        out << R"(, "to": )" << JsonNumber{*violation.to * unit};
    }
    out << '}';
}

} // namespace

Solution detail::read_json_solution(Input& input, const Instance& instance) {
    JsonReader json(input, limits::result_digits);
    Solution solution;
    json.object({"schedule", "completion", "status", "objective", "lower_bound", "certificate", "tolerance", "gap",
                 "method", "version", "$schema"},
                0, [&](std::string_view key) {
                    if (!json.take_null()) {
                        read_member(json, key, instance.time_unit, solution);
                    }
                });
    if (!solution.schedule && !solution.completion) {
        json.fail(R"(a solution needs a "schedule" or "completion" times)");
    }
    json.finish();
    return solution;
}

void write_solution(std::ostream& out, const Instance& instance, const Solution& solution) {
    Output json(out);
    const Rational& unit = instance.time_unit;
    const auto member = [&](std::string_view key) -> Output& { return json << ",\n \"" << key << "\": "; };
    json << R"({"version": )" << detail::format_version;
    if (solution.status) {
        member("status") << JsonText{to_string(*solution.status)};
    }
    if (solution.objective) {
        member("objective") << JsonText{value_text(*solution.objective, Rounding::up, solution.tolerance)};
    }
    if (solution.lower_bound) {
        member("lower_bound") << JsonText{value_text(*solution.lower_bound, Rounding::down, solution.tolerance)};
    }
    if (solution.objective && solution.lower_bound && solution.objective != solution.lower_bound) {
        member("gap") << JsonText{value_text(*solution.objective - *solution.lower_bound, Rounding::up)};
    }
    if (solution.tolerance) {
        member("tolerance") << JsonNumber{*solution.tolerance};
    }
    if (!solution.method.empty()) {
        member("method") << JsonText{solution.method};
    }
    if (solution.completion) {
        member("completion").numbers(*solution.completion, unit);
    }
    if (solution.schedule) {
        member("schedule").lines(*solution.schedule, [&](const Piece& piece) {
            json << R"({"job": )" << std::int64_t{piece.job} + 1 << R"(, "machine": )"
                 << std::int64_t{piece.machine} + 1 << R"(, "start": ")" << piece.start * unit << R"(", "end": ")"
                 << piece.end * unit << R"("})";
        });
    }
    if (solution.certificate) {
        detail::write_certificate(member("certificate"), *solution.certificate);
    }
    json << "}\n";
    json.flush();
}

void write_report(std::ostream& out, const Instance& instance, const Report& report) {
    Output json(out);
    const auto value = [&](std::string_view key, const std::optional<Real>& number, Rounding rounding) {
        json << ",\n \"" << key << "\": " << (number ? '"' + value_text(*number, rounding) + '"' : "null");
    };
    json << R"({"verdict": )" << JsonText{to_string(report.verdict)};
    value("objective", report.objective, Rounding::up);
    value("lower_bound", report.lower_bound, Rounding::down);
    if (report.objective && report.lower_bound && report.objective != report.lower_bound) {
        value("gap", *report.objective - *report.lower_bound, Rounding::up);
    }
    if (report.better) {
        value("better_objective", report.better->objective, Rounding::up);
    }
    json << ",\n \"violations\": ";
    json.lines(report.violations,
               [&](const Violation& violation) { write_violation(json, violation, instance.time_unit); });
    json << "}\n";
    json.flush();
}

} // namespace unitshop
