// Instances in JSON.

#include "io/formats.hpp"
#include "io/json/reader.hpp"
#include "io/json/time.hpp"
#include "io/stream/output.hpp"
#include "message/text.hpp"

namespace unitshop {
namespace {

using detail::JsonNumber;
using detail::JsonReader;
using detail::JsonText;
using detail::Output;
using detail::StatedLimit;

Curve read_curve(JsonReader& json) {
    std::vector<Rational> breakpoints;
    std::vector<Quadratic> pieces;
    json.object({"pieces", "breakpoints"}, 1, [&](std::string_view key) {
        if (key == "breakpoints") {
            breakpoints = json.numbers(limits::jobs);
            return;
        }
        pieces = json.list_of(limits::jobs, [&] {
            const std::vector<Rational> a = json.tuple(3, "[a0, a1, a2]");
            return Quadratic{.constant = a[0], .linear = a[1], .square = a[2]};
        });
    });
    return json.located([&] { return Curve(std::move(breakpoints), std::move(pieces)); });
}

Rational read_positive(JsonReader& json) {
    Rational value = json.number();
    if (value.sign() <= 0) {
        json.fail("must be positive");
    }
    return value;
}

/// One of an enumeration's names.
template <class Parse> auto read_named(JsonReader& json, Parse parse) {
    const std::string_view name = json.string();
    return json.located([&] { return parse(name); });
}

Objective read_objective(JsonReader& json) {
    if (json.peek() == '"') {
        return {.type = read_named(json, text::parse_objective_type)};
    }
    Objective objective;
    json.object({"type", "rate", "alpha", "coefficients", "points", "curves"}, 1, [&](std::string_view key) {
        if (key == "type") {
            objective.type = read_named(json, text::parse_objective_type);
        } else if (key == "rate") {
            objective.rate = read_positive(json);
        } else if (key == "alpha") {
            objective.alpha = read_positive(json);
        } else if (key == "coefficients") {
            objective.coefficients = json.list_of(limits::polynomial_degree + 2, [&, degree = 0]() mutable {
                Rational coefficient = json.number();
                if (degree++ > limits::polynomial_degree) {
                    json.fail("the polynomial's degree is past the limit of " +
                              std::to_string(limits::polynomial_degree));
                }
                return coefficient;
            });
        } else if (key == "points") {
            objective.points = json.list_of(limits::jobs, [&] {
                const std::vector<Rational> point = json.tuple(2, "[x, y]");
                return Point{.x = point[0], .y = point[1]};
            });
        } else {
            objective.curves = json.list_of(limits::jobs, [&] { return read_curve(json); });
        }
    });
    return objective;
}

/// A job's absences, or the breaks.
void read_intervals(JsonReader& json, StatedLimit::Key key, detail::Draft& draft) {
    constexpr std::string_view shape = "expected an interval [from, to] in a list, as in [[4, 6]]";
    json.list(limits::jobs, [&] {
        if (json.peek() != '[') {
            static_cast<void>(json.take_null()); // It moves the place of the message here.
            json.fail(shape);
        }
        auto ends = json.list_of(limits::polynomial_degree, [&] { return detail::read_json_time(json); });
        if (ends.size() != 2) {
            json.fail(shape);
        }
        draft.limits.push_back({key, draft.instance.job_count() - 1, std::move(ends[0]), std::move(ends[1])});
    });
}

void read_availability_key(JsonReader& json, std::string_view key, detail::Draft& draft) {
    using enum StatedLimit::Key;
    if (json.take_null()) {
        return;
    }
    if (key == "release" || key == "deadline") {
        draft.limits.push_back(
            {key == "release" ? release : deadline, draft.instance.job_count() - 1, detail::read_json_time(json)});
    } else {
        read_intervals(json, key == "breaks" ? breaks : unavailable, draft);
    }
}

/// Sets `later_key` to a key that version 1 does not have, if there is one.
void read_job(JsonReader& json, detail::Draft& draft, std::string_view& later_key) {
    Job& job = detail::add_job(draft.instance);
    json.object({"name", "weight", "due", "release", "deadline", "unavailable"}, 0, [&](std::string_view key) {
        if (key == "weight") {
            Rational weight = json.number();
            job.weight = json.located([&] { return detail::weight_from(std::move(weight)); });
        } else if (key != "name" && key != "due") {
            later_key = key;
            read_availability_key(json, key, draft);
        } else if (json.take_null()) {
            return;
        } else if (key == "name") {
            job.name = json.string();
        } else {
            auto [due, is_time_of_day] = detail::read_json_time(json);
            job.due = std::move(due);
            if (is_time_of_day) {
                draft.due_at_time_of_day.push_back(draft.instance.job_count() - 1);
            }
        }
    });
}

void write_objective(Output& out, const Objective& objective) {
    out << R"({"type": )" << JsonText{to_string(objective.type)};
    if (!objective.rate.is_zero()) {
        out << R"(, "rate": )" << JsonNumber{objective.rate};
    }
    if (!objective.alpha.is_zero()) {
        out << R"(, "alpha": )" << JsonNumber{objective.alpha};
    }
    if (!objective.coefficients.empty()) {
        out << R"(, "coefficients": )";
        out.numbers(objective.coefficients);
    }
    if (!objective.points.empty()) {
        out << R"(, "points": )";
        out.list(objective.points, [&](const Point& point) { out.numbers({point.x, point.y}); });
    }
    if (!objective.curves.empty()) {
        out << R"(, "curves": )";
        out.lines(objective.curves, [&](const Curve& curve) {
            out << R"({"breakpoints": )";
            out.numbers(curve.breakpoints());
            out << R"(, "pieces": )";
            out.list(curve.pieces(), [&](const Quadratic& a) { out.numbers({a.constant, a.linear, a.square}); });
            out << '}';
        });
    }
    out << '}';
}

/// A time of day if there is a start and JSON can spell it, and a number otherwise.
void write_minutes(Output& out, const Rational& minutes, const std::optional<Rational>& start) {
    const std::string shown = start && (minutes * 60).is_integer() ? UserClock{.start = start}.show(minutes) : "";
    shown.find(':') != std::string::npos ? out << JsonText{shown} : out << JsonNumber{minutes};
}

void write_intervals(Output& out, const std::vector<TimeInterval>& intervals, const UserClock& clock) {
    out.list(intervals, [&](const TimeInterval& interval) {
        out.list(std::array{interval.from, interval.to},
                 [&](int time) { write_minutes(out, time * clock.unit, clock.start); });
    });
}

void write_job(Output& out, const Job& job, const UserClock& clock) {
    out << '{';
    if (!job.name.empty()) {
        out << R"("name": )" << JsonText{job.name} << ", ";
    }
    out << R"("weight": )" << JsonNumber{job.weight};
    if (job.due) {
        write_minutes(out << R"(, "due": )", *job.due, clock.start);
    }
    if (job.release) {
        write_minutes(out << R"(, "release": )", *job.release * clock.unit, clock.start);
    }
    if (job.deadline) {
        write_minutes(out << R"(, "deadline": )", *job.deadline * clock.unit, clock.start);
    }
    if (!job.unavailable.empty()) {
        write_intervals(out << R"(, "unavailable": )", job.unavailable, clock);
    }
    out << '}';
}

void write_as_it_is(Output& out, const Instance& instance) {
    const bool has_later_keys = instance.start || instance.has_availability() || is_maximum(instance.objective.type);
    const int version = instance.max_wait ? 3 : (has_later_keys ? 2 : detail::format_version);
    const UserClock clock = clock_of(instance);
    out << R"({"version": )" << version << R"(, "machines": )" << instance.machines << R"(, "shop": )"
        << JsonText{to_string(instance.shop)} << R"(, "preemption": )" << JsonText{to_string(instance.preemption)};
    if (instance.time_unit != 1) {
        out << R"(, "time_unit": )" << JsonNumber{instance.time_unit};
    }
    if (instance.start) {
        write_minutes(out << R"(, "start": )", 0, instance.start);
    }
    if (instance.max_wait) {
        out << R"(, "max_wait": )" << JsonNumber{*instance.max_wait * clock.unit};
    }
    if (!instance.machine_names.empty()) {
        out << ",\n \"machine_names\": ";
        out.list(instance.machine_names, [&](const std::string& name) { out << JsonText{name}; });
    }
    if (!instance.breaks.empty()) {
        write_intervals(out << ",\n \"breaks\": ", instance.breaks, clock);
    }
    out << ",\n \"objective\": ";
    write_objective(out, instance.objective);
    out << ",\n \"jobs\": ";
    out.lines(instance.jobs, [&](const Job& job) { write_job(out, job, clock); });
    out << "}\n";
    out.flush();
}

} // namespace

detail::Draft detail::read_json_instance(Input& input) {
    JsonReader json(input, limits::digits);
    Draft draft;
    Instance& instance = draft.instance;
    int version = latest_format_version;
    std::string_view later_word; // A key or an objective that version 1 does not have.
    std::string_view word_of_version_3;
    const auto member = [&](std::string_view key) {
        if (key == "jobs") {
            json.list(limits::jobs, [&] { read_job(json, draft, later_word); });
        } else if (key == "breaks") {
            later_word = key;
            read_availability_key(json, key, draft);
        } else if (key == "max_wait") {
            word_of_version_3 = key;
            draft.max_wait = json.take_null() ? std::nullopt : std::optional(json.number());
        } else if (key == "machines") {
            const Rational machines = json.number();
            instance.machines = json.located([&] { return count_from(machines, limits::machines); });
        } else if (key == "shop") {
            instance.shop = read_named(json, text::parse_shop);
        } else if (key == "preemption") {
            instance.preemption = read_named(json, text::parse_preemption);
        } else if (key == "objective") {
            instance.objective = read_objective(json);
            draft.has_objective = true;
        } else if (key == "machine_names") {
            instance.machine_names = json.list_of(limits::machines, [&] { return std::string(json.string()); });
        } else if (key == "time_unit") {
            instance.time_unit = read_positive(json);
        } else if (key == "start") {
            const std::string_view start = json.string();
            static_cast<void>(time_of_day_in(json, start));
            instance.start = json.located([&] { return parse_start(start); });
        } else if (key == "version") {
            version = json.version(latest_format_version);
        } else {
            static_cast<void>(json.string());
        }
    };
    json.object({"jobs", "machines", "shop", "preemption", "objective", "machine_names", "time_unit", "start", "breaks",
                 "max_wait", "version", "$schema"},
                1, member);
    json.finish();
    json.require_version(version, 3, word_of_version_3);
    json.require_version(version, 2,
                         is_maximum(instance.objective.type) ? to_string(instance.objective.type) : later_word);
    return draft;
}

void write_instance(std::ostream& out, const Instance& instance) {
    Output output(out, limits::digits);
    if (instance.time_unit == 1) {
        write_as_it_is(output, instance);
        return;
    }
    Instance on_users_clock = instance;
    detail::change_clock(on_users_clock, 1 / instance.time_unit);
    write_as_it_is(output, on_users_clock);
}

} // namespace unitshop
