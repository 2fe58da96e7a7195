// Solutions and the checker's reports in JSON.

#include "io/formats.hpp"
#include "io/json/reader.hpp"
#include "io/json/time.hpp"
#include "io/names.hpp"
#include "io/rounding.hpp"
#include "io/stream/output.hpp"
#include "message/text.hpp"

namespace unitshop {
namespace {

using detail::JsonNumber;
using detail::JsonReader;
using detail::JsonText;
using detail::Output;

/// Whether Rational::parse knows the form of `text`, however long or large it is.
bool is_spelled_as_number(std::string_view text) {
    const auto take = [&](std::string_view any_of, std::size_t most) {
        const std::size_t length = std::min({text.find_first_not_of(any_of), text.size(), most});
        text.remove_prefix(length);
        return length > 0;
    };
    const auto take_digits = [&] { return take("0123456789", text.size()); };
    take("+-", 1);
    const bool has_whole = take_digits();
    if (take("/", 1)) {
        return has_whole && take_digits() && text.empty();
    }
    const bool has_decimals = take(".", 1) && take_digits();
    if (take("eE", 1)) {
        take("+-", 1);
        return (has_whole || has_decimals) && take_digits() && text.empty();
    }
    return (has_whole || has_decimals) && text.empty();
}

class SolutionReader {
public:
    SolutionReader(detail::Input& input, const Instance& instance)
        : json_(input, limits::result_digits), instance_(&instance), clock_(clock_of(instance)), rounding_(input),
          first_number_(input.options().from_zero ? 0 : 1) {}

    Solution read() && {
        json_.object({"schedule", "completion", "status", "objective", "lower_bound", "certificate", "tolerance", "gap",
                      "method", "notes", "limit", "schedule_limit", "advice", "verified", "version", "$schema"},
                     0, [&](std::string_view key) {
                         if (!json_.take_null()) {
                             read_member(key);
                         }
                     });
        const bool is_infeasible = solution_.status == Status::infeasible;
        if (!solution_.schedule && !solution_.completion && !is_infeasible) {
            json_.fail(R"(a solution needs a "schedule" or "completion" times, or the status "infeasible")");
        }
        json_.finish();
        json_.require_version(version_, 2, is_infeasible ? to_string(Status::infeasible) : "");
        return std::move(solution_);
    }

private:
    void read_member(std::string_view key) {
        if (key == "schedule") {
            solution_.schedule = read_schedule();
        } else if (key == "completion") {
            solution_.completion = json_.list_of(limits::jobs, [&] { return read_time(); });
        } else if (key == "status") {
            const std::string_view name = json_.string();
            solution_.status = json_.located([&] { return text::parse_status(name); });
            if (solution_.status == Status::undecided) {
                json_.fail(
                    "the run that wrote this found neither a schedule nor a proof, so there is nothing to check");
            }
        } else if (key == "objective") {
            solution_.objective = read_cost();
        } else if (key == "lower_bound") {
            solution_.lower_bound = read_cost();
        } else if (key == "certificate") {
            solution_.certificate = detail::read_certificate(json_);
        } else if (key == "tolerance") {
            solution_.tolerance = json_.number();
        } else if (key == "method") {
            solution_.method = json_.string();
        } else if (key == "notes") {
            solution_.notes = json_.list_of(limits::jobs, [&] { return std::string(json_.string()); });
        } else if (key == "limit") {
            solution_.limit = limit_named(json_.string());
        } else if (key == "schedule_limit") {
            solution_.schedule_limit = limit_named(json_.string());
        } else if (key == "verified") {
            json_.boolean();
        } else if (key == "version") {
            version_ = json_.version(detail::latest_format_version);
        } else if (key == "gap") {
            static_cast<void>(json_.number(limits::result_digits));
        } else {
            static_cast<void>(json_.string());
        }
    }

    Schedule read_schedule() {
        Schedule schedule;
        Piece piece;
        detail::Names jobs = detail::Names::of_jobs(*instance_);
        detail::Names machines = detail::Names::of_machines(*instance_);
        json_.list(limits::operations, [&] {
            bool has_end = false;
            json_.object({"job", "machine", "start", "end"}, 3, [&](std::string_view key) {
                if (key == "job") {
                    piece.job = read_index(jobs);
                } else if (key == "machine") {
                    piece.machine = read_index(machines);
                } else if (key == "start") {
                    piece.start = read_time();
                } else {
                    piece.end = read_time();
                    has_end = true;
                }
            });
            if (!has_end) {
                piece.end = piece.start + detail::usual_length(*instance_);
            }
            schedule.add(piece);
        });
        return schedule;
    }

    /// A string that spells a number is that number, even if it is also a name.
    int read_index(detail::Names& names) {
        if (json_.peek() != '"') {
            return json_.index() - first_number_;
        }
        const std::string_view name = json_.string();
        if (is_spelled_as_number(name)) {
            const int index = json_.whole(json_.number_in(name)) - first_number_;
            doubt_number(names, name, index);
            return index;
        }
        return json_.located([&] { return names.required(names.find(name), name); });
    }

    void doubt_number(detail::Names& names, std::string_view name, int index) {
        if (names.find(name).value_or(index) != index && !std::exchange(has_doubted_number_, true)) {
            json_.warn(Doubt::numbering,
                       fmt::format("{} is the name of a {}, but in JSON it is read as a number, which means another. "
                                   "Give the schedule as a table with a column \"{}_name\", or add --accept numbering",
                                   text::quote(name), names.noun(), names.noun()));
        }
    }

    Rational read_time() {
        detail::StatedTime time = detail::read_json_time(json_);
        if (time.is_time_of_day) {
            time.value = json_.located([&] { return clock_.minutes_until(time.value); });
        } else {
            rounding_.look_at(time.value, json_.token(), [&] { return json_.where(); });
        }
        return clock_.unit == 1 ? std::move(time.value) : time.value / clock_.unit;
    }

    Rational read_cost() {
        Rational cost = json_.number(limits::result_digits);
        const ObjectiveType type = instance_->objective.type;
        if (type != ObjectiveType::discounted && type != ObjectiveType::exponential_lateness) {
            rounding_.look_at(cost, json_.token(), [&] { return json_.where(); });
        }
        return cost;
    }

    JsonReader json_;
    const Instance* instance_;
    UserClock clock_;
    detail::RoundingWatch rounding_;
    int first_number_;
    int version_ = detail::latest_format_version;
    bool has_doubted_number_ = false;
    Solution solution_;
};

/// The oldest version of the format that has all of the solution's keys.
int version_for(const Solution& solution, const std::optional<Certificate>& certificate, bool is_verified) {
    const bool has_later_keys = is_verified || !solution.notes.empty() || solution.limit || solution.schedule_limit ||
                                solution.status == Status::infeasible;
    const int own = has_later_keys ? 2 : detail::format_version;
    return std::max(solution.status == Status::undecided ? 3 : own,
                    certificate ? detail::version_of(*certificate) : own);
}

/// An irrational value gets enough digits to show that it is within `tolerance`.
std::string value_text(const Real& value, Rounding rounding, const std::optional<Rational>& tolerance = {}) {
    const auto digits = tolerance ? std::ssize(tolerance->denominator().to_string()) + 10 : 0;
    if (value.is_rational() || digits <= 40) {
        return value.to_string(rounding);
    }
    return value.to_decimal(static_cast<int>(std::min<std::int64_t>(digits, limits::digits)), rounding);
}

void write_limits(Output& out, std::optional<Limit> limit, std::optional<Limit> schedule_limit = {}) {
    const auto member = [&](std::string_view key, std::string_view text) {
        out << ",\n \"" << key << "\": " << JsonText{text};
    };
    if (limit) {
        member("limit", to_string(*limit));
    }
    if (schedule_limit) {
        member("schedule_limit", to_string(*schedule_limit));
    }
    if (const std::optional<Limit> first = limit ? limit : schedule_limit) {
        member("advice", advice_on(*first));
    }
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
    return SolutionReader(input, instance).read();
}

void write_solution(std::ostream& out, const Instance& instance, const Solution& solution) {
    detail::write_json_solution(out, instance, solution, false);
}

void detail::write_json_solution(std::ostream& out, const Instance& instance, const Solution& solution,
                                 bool is_verified) {
    Output json(out);
    const Rational& unit = instance.time_unit;
    const auto member = [&](std::string_view key) -> Output& { return json << ",\n \"" << key << "\": "; };
    const std::optional<Certificate> from_proof =
        solution.proof && !solution.certificate ? solution.proof->certificate() : std::nullopt;
    const std::optional<Certificate>& certificate = from_proof ? from_proof : solution.certificate;
    json << R"({"version": )" << version_for(solution, certificate, is_verified);
    if (solution.status) {
        member("status") << JsonText{to_string(*solution.status)};
    }
    if (is_verified) {
        member("verified") << "true";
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
    write_limits(json, solution.limit, solution.schedule_limit);
    if (!solution.notes.empty()) {
        member("notes").strings(solution.notes);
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
    if (certificate) {
        detail::write_certificate(member("certificate"), *certificate);
    }
    json << "}\n";
    json.flush();
}

void write_report(std::ostream& out, const Instance& instance, const Report& report) {
    write_report(out, instance, report, {});
}

void write_report(std::ostream& out, const Instance& instance, const Report& report,
                  std::span<const std::string> notes) {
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
    write_limits(json, report.limit);
    json << ",\n \"violations\": ";
    json.lines(report.violations,
               [&](const Violation& violation) { write_violation(json, violation, instance.time_unit); });
    if (!notes.empty()) {
        (json << ",\n \"notes\": ").strings(notes);
    }
    json << "}\n";
    json.flush();
}

} // namespace unitshop
