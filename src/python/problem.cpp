// Jobs, instances and schedules.

#include "clock.hpp"
#include "parts.hpp"

namespace unitshop::python {
namespace {

/// A number on the user's clock, or a time of day, which means something only once the instance's start is known.
using Moment = std::variant<Rational, std::string>;
using Stretch = std::pair<Moment, Moment>;

/// A job as its user wrote it. It is in C++ so that a million of them are quick to make.
struct WrittenJob {
    std::string name;
    Rational weight = 1;
    std::optional<Moment> due;
    std::optional<Moment> release;
    std::optional<Moment> deadline;
    std::vector<Stretch> unavailable;
};

Moment moment_from(nb::handle value) {
    // A datetime.time prints as a time of day.
    if (nb::isinstance<nb::str>(value) || (!PyLong_Check(value.ptr()) && nb::hasattr(value, "isoformat"))) {
        if (std::string text = text_from(nb::str(value)); time_of_day(text)) {
            return text;
        }
    }
    return rational_from(value);
}

std::optional<Moment> optional_moment(const char* name, nb::handle value) {
    return value.is_none() ? std::nullopt : std::optional(at(name, [&] { return moment_from(value); }));
}

std::vector<Stretch> stretches_from(const char* name, nb::handle value) {
    const auto stretch_from = [](nb::handle item) {
        const nb::tuple ends = items_of(item, 2, "(from, to)");
        return Stretch(moment_from(ends[0]), moment_from(ends[1]));
    };
    return value.is_none() ? std::vector<Stretch>() : at(name, [&] { return each_of(value, stretch_from); });
}

nb::object to_moment(const std::optional<Moment>& moment) {
    return moment ? std::visit([](const auto& time) { return to(time); }, *moment) : nb::none();
}

nb::tuple to_stretches(const std::vector<Stretch>& stretches) {
    nb::list items;
    for (const auto& [first, last] : stretches) {
        items.append(nb::make_tuple(to_moment(first), to_moment(last)));
    }
    return nb::tuple(items);
}

Rational in_operations(const Moment& moment, const UserClock& clock) {
    const auto* number = std::get_if<Rational>(&moment);
    return number != nullptr ? *number / clock.unit : clock.read(std::get<std::string>(moment));
}

int boundary_at(const char* name, const Moment& moment, const UserClock& clock) {
    return at(name, [&] { return slot_at(in_operations(moment, clock), clock); });
}

std::vector<TimeInterval> intervals_of(const char* name, const std::vector<Stretch>& stretches,
                                       const UserClock& clock) {
    std::vector<TimeInterval> intervals;
    intervals.reserve(stretches.size());
    for (const auto& [first, last] : stretches) {
        intervals.push_back({boundary_at(name, first, clock), boundary_at(name, last, clock)});
    }
    return intervals;
}

std::vector<Stretch> stretches_of(const std::vector<TimeInterval>& intervals, const Rational& unit) {
    std::vector<Stretch> stretches;
    stretches.reserve(intervals.size());
    for (const auto& [first, last] : intervals) {
        stretches.emplace_back(first * unit, last * unit);
    }
    return stretches;
}

const WrittenJob& written_job(nb::handle value) {
    const WrittenJob* job = nullptr;
    if (!nb::try_cast(value, job) || job == nullptr) {
        refuse_type(value, "a unitshop.Job or a record");
    }
    return *job;
}

/// What a time unit rescales: everything but availability.
Instance costs_from(nb::handle fields, const nb::tuple& jobs, const UserClock& clock) {
    Instance instance{.machines = 0, .start = clock.start};
    take(fields, "machine_names", instance.machine_names);
    instance.machines = static_cast<int>(instance.machine_names.size());
    take(fields, "machines", instance.machines);
    take(fields, "shop", instance.shop);
    take(fields, "preemption", instance.preemption);
    take(fields, "objective", instance.objective);
    instance.jobs = at("jobs", [&] {
        return each_of(jobs, [&](nb::handle item) {
            const WrittenJob& job = written_job(item);
            const auto due = [&] { return in_operations(*job.due, {.start = clock.start}); };
            return Job{
                .name = job.name, .weight = job.weight, .due = job.due ? std::optional(at("due", due)) : std::nullopt};
        });
    });
    return with_time_unit(std::move(instance), clock.unit);
}

Instance instance_from(nb::handle fields) {
    UserClock clock{.start = start_from(fields)};
    take(fields, "time_unit", clock.unit);
    const nb::tuple jobs = at("jobs", [&] { return items_of(member_of(fields, "jobs")); });
    Instance instance = costs_from(fields, jobs, clock);
    instance.breaks = intervals_of("breaks", stretches_from("breaks", member_of(fields, "breaks")), clock);
    std::optional<Rational> wait;
    take(fields, "max_wait", wait);
    if (wait) {
        instance.max_wait = at("max_wait", [&] { return slot_at(*wait / clock.unit, {.unit = clock.unit}); });
    }
    for (int j = 0; j < instance.job_count(); ++j) {
        const WrittenJob& written = written_job(jobs[j]);
        if (!written.release && !written.deadline && written.unavailable.empty()) {
            continue;
        }
        Job& job = instance.jobs[j];
        at([&] { return describe_job(instance, j); },
           [&] {
               job.release =
                   written.release ? std::optional(boundary_at("release", *written.release, clock)) : std::nullopt;
               job.deadline =
                   written.deadline ? std::optional(boundary_at("deadline", *written.deadline, clock)) : std::nullopt;
               job.unavailable = intervals_of("unavailable", written.unavailable, clock);
           });
    }
    validate(instance);
    return instance;
}

/// The way back. Availability is left out, as its times need not be whole numbers on the user's clock.
Instance costs_of(Instance instance) {
    instance.breaks.clear();
    for (Job& job : instance.jobs) {
        job = {.weight = job.weight, .due = job.due};
    }
    return instance;
}

nb::object jobs_of(const Instance& instance) {
    const nb::object job_class = from_package("unitshop", "Job");
    const auto on_clock = [&](std::optional<int> time) { return time ? to(*time * instance.time_unit) : nb::none(); };
    const std::vector<Job> written = jobs_as_written(costs_of(instance));
    nb::list jobs;
    for (int j = 0; j < instance.job_count(); ++j) {
        const Job& job = instance.jobs[j];
        jobs.append(job_class(to(job.name), to(written[j].weight), to(written[j].due), on_clock(job.release),
                              on_clock(job.deadline), to_stretches(stretches_of(job.unavailable, instance.time_unit))));
    }
    return nb::tuple(jobs);
}

nb::dict settings_of(const Instance& instance) {
    nb::dict fields;
    fields["machines"] = instance.machines;
    fields["objective"] = fields_of(objective_as_written(costs_of(instance)));
    fields["shop"] = to(instance.shop);
    fields["preemption"] = to(instance.preemption);
    fields["machine_names"] = nb::tuple(to(instance.machine_names));
    fields["time_unit"] = to(instance.time_unit);
    fields["start"] = instance.start ? to(clock_of(instance).show(0)) : nb::none();
    fields["breaks"] = to_stretches(stretches_of(instance.breaks, instance.time_unit));
    fields["max_wait"] = instance.max_wait ? to(*instance.max_wait * instance.time_unit) : nb::none();
    return fields;
}

void make_job(WrittenJob* place, nb::handle name, nb::handle weight, nb::handle due, nb::handle release,
              nb::handle deadline, nb::handle unavailable) {
    new (place) WrittenJob{.name = at("name", [&] { return text_from(name); }),
                           .weight = at("weight", [&] { return rational_from(weight); }),
                           .due = optional_moment("due", due),
                           .release = optional_moment("release", release),
                           .deadline = optional_moment("deadline", deadline),
                           .unavailable = stretches_from("unavailable", unavailable)};
}

/// The four numbers of each piece, each followed by a space. Text means the same on every machine.
nb::bytes pickled(const Schedule& schedule) {
    std::string text;
    for (const Piece& piece : schedule) {
        for (const Rational& number : {Rational(piece.job), Rational(piece.machine), piece.start, piece.end}) {
            text += number.to_string();
            text += ' ';
        }
    }
    return nb::bytes(text.data(), text.size());
}

Schedule unpickled(std::string_view text) {
    const auto next = [&] {
        const std::string_view word = text.substr(0, text.find(' '));
        text.remove_prefix(std::min(text.size(), word.size() + 1));
        return Rational::parse(word, limits::result_digits, limits::result_digits);
    };
    const auto index = [&] { return static_cast<int>(next().to_int64().value()); };
    Schedule schedule;
    while (!text.empty()) {
        schedule.add({.job = index(), .machine = index(), .start = next(), .end = next()});
    }
    return schedule;
}

} // namespace

void bind_problem(nb::module_& module) {
    using namespace nb::literals;
    nb::class_<WrittenJob>(
        module, "Job",
        "Job(name='', weight=1, due=None, release=None, deadline=None, unavailable=())\n\n"
        "A `due` date can be missed at a price. No work is done before the `release`, after the\n"
        "`deadline`, or inside a (from, to) pair of `unavailable`. Times are on the instance's clock.")
        .def("__init__", make_job, "name"_a.none() = "", "weight"_a.none() = 1, "due"_a = nb::none(),
             "release"_a = nb::none(), "deadline"_a = nb::none(), "unavailable"_a = nb::none())
        .def_prop_ro("name", [](const WrittenJob& job) { return to(job.name); })
        .def_prop_ro("weight", [](const WrittenJob& job) { return to(job.weight); })
        .def_prop_ro("due", [](const WrittenJob& job) { return to_moment(job.due); })
        .def_prop_ro("release", [](const WrittenJob& job) { return to_moment(job.release); })
        .def_prop_ro("deadline", [](const WrittenJob& job) { return to_moment(job.deadline); })
        .def_prop_ro("unavailable", [](const WrittenJob& job) { return to_stretches(job.unavailable); });

    nb::class_<Instance>(module, "Instance")
        .def("equals", [](const Instance& a, const Instance& b) { return a == b; })
        .def("jobs", jobs_of)
        .def("settings", settings_of);
    define(module, "make_instance", instance_from);
    define(module, "objective_name", [](nb::handle name) { return to(from<ObjectiveType>(name)); });
    define(module, "check_curve", [](nb::handle curve) { static_cast<void>(from<Curve>(curve)); });
    define(module, "refuse_word", [](nb::handle noun, nb::handle word, nb::handle known) {
        const auto words = from<std::vector<std::string>>(known);
        throw InvalidInput(text::unknown_word(text_from(noun), text_from(word),
                                              std::vector<std::string_view>(words.begin(), words.end())));
    });
    define(module, "show_time", [](nb::handle instance, nb::handle time) {
        const UserClock clock = clock_of(held_by<Instance>(instance));
        return to(clock.show(in_operations(moment_from(time), clock)));
    });

    nb::class_<Schedule>(module, "Schedule")
        .def("equals", [](const Schedule& a, const Schedule& b) { return a == b; })
        .def("pickled", pickled)
        .def("size", [](const Schedule& schedule) { return schedule.size(); })
        .def("piece", [](const Schedule& schedule, std::size_t index) {
            const Piece piece = index < schedule.size() ? schedule[index] : throw nb::index_error();
            return nb::make_tuple(piece.job, piece.machine, to(piece.start), to(piece.end));
        });
    define(module, "unpickled_schedule", [](nb::handle text) { return unpickled(text_from(text)); });
    define(module, "make_schedule", [](nb::handle pieces) {
        Schedule schedule;
        for (const Piece& piece : at("schedule", [&] { return from<std::vector<Piece>>(pieces); })) {
            schedule.add(piece);
        }
        return schedule;
    });

    nb::class_<Proof>(module, "Certificate").def("equals", [](const Proof& a, const Proof& b) { return a == b; });
}

} // namespace unitshop::python
