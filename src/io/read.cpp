// Hands a file to the reader of its format, and completes what that found.

#include "io/doubts.hpp"
#include "io/formats.hpp"
#include "io/recognise/recognise.hpp"
#include "io/rounding.hpp"
#include "message/reasons.hpp"
#include "message/text.hpp"

#include <unitshop/clock.hpp>

namespace unitshop {
namespace {

using detail::Draft;
using detail::Input;

void override_machines(Instance& instance, const InstanceOverrides& overrides, const Input& input) {
    if (overrides.machine_names) {
        instance.machine_names = *overrides.machine_names;
    } else if (overrides.machines && !instance.machine_names.empty() &&
               *overrides.machines != std::ssize(instance.machine_names)) {
        input.note(fmt::format("its machine names are not used, since there are now {} machines", *overrides.machines));
        instance.machine_names.clear();
    }
    if (overrides.machines) {
        instance.machines = *overrides.machines;
    } else if (instance.machines == 0 && instance.machine_names.empty()) {
        input.fail("the number of machines is missing; give \"machines\" in JSON, or --machines");
    } else if (instance.machines == 0) {
        instance.machines = static_cast<int>(instance.machine_names.size());
    }
}

void override_objective(Draft& draft, const InstanceOverrides& overrides, const Input& input) {
    Objective& objective = draft.instance.objective;
    if (!draft.has_objective && !overrides.objective) {
        input.fail(
            "the objective is missing; give \"objective\" in JSON, or --objective, such as --objective completion");
    }
    if (overrides.objective && *overrides.objective != objective.type) {
        objective = {.type = *overrides.objective};
    }
    objective.rate = overrides.rate.value_or(objective.rate);
    objective.alpha = overrides.alpha.value_or(objective.alpha);
    objective.coefficients = overrides.coefficients.value_or(objective.coefficients);
    objective.points = overrides.points.value_or(objective.points);
}

void override_clock(Draft& draft, const InstanceOverrides& overrides, const Input& input) {
    Instance& instance = draft.instance;
    instance.time_unit = overrides.time_unit.value_or(instance.time_unit);
    instance.start = overrides.start ? overrides.start : instance.start;
    if (instance.time_unit <= 0) {
        input.fail(fmt::format("time unit: must be positive, not {}", instance.time_unit));
    }
    const UserClock clock = clock_of(instance);
    for (const int job : draft.due_at_time_of_day) {
        try {
            instance.jobs[job].due = clock.minutes_until(*instance.jobs[job].due);
        } catch (const InvalidInput& error) {
            input.fail(fmt::format("{}: due: {}", describe_job(instance, job), error.what()));
        }
    }
}

void add_limit(Instance& instance, const detail::StatedLimit& limit, const UserClock& clock) {
    using enum detail::StatedLimit::Key;
    if (limit.key == breaks) {
        instance.breaks.push_back(slot_interval(limit.from, limit.to, clock));
    } else if (Job& job = instance.jobs[limit.job]; limit.key == unavailable) {
        job.unavailable.push_back(slot_interval(limit.from, limit.to, clock));
    } else {
        (limit.key == release ? job.release : job.deadline) = slot_boundary(limit.from, clock);
    }
}

/// Puts a JSON file's releases, deadlines, absences and breaks into the instance, now that its clock is known.
void add_limits(Draft& draft, const InstanceOverrides& overrides, const Input& input) {
    constexpr auto job_keys = std::to_array<std::string_view>({"release", "deadline", "unavailable"});
    Instance& instance = draft.instance;
    const UserClock clock = clock_of(instance);
    const auto is_break = [](const auto& limit) { return limit.key == detail::StatedLimit::Key::breaks; };
    if (overrides.breaks && std::erase_if(draft.limits, is_break) > 0) {
        input.note("its breaks are not used, since --break replaces them");
    }
    for (const detail::StatedLimit& limit : draft.limits) {
        try {
            add_limit(instance, limit, clock);
        } catch (const InvalidInput& error) {
            input.fail(is_break(limit) ? fmt::format("breaks, item {}: {}", instance.breaks.size() + 1, error.what())
                                       : fmt::format("{}: {}: {}", describe_job(instance, limit.job),
                                                     job_keys[static_cast<std::size_t>(limit.key)], error.what()));
        }
    }
}

void override_breaks(Instance& instance, std::span<const std::string> breaks, Input& input) {
    std::string place;
    detail::TimeReader times(
        clock_of(instance), [&] { return place; }, [](std::string_view text) { return Rational::parse(text); });
    for (const std::string& interval : breaks) {
        times.preview(text::trimmed(interval));
    }
    for (const std::string& interval : breaks) {
        place = "--break " + text::quote(interval);
        try {
            const auto [from, to] = times.interval(interval);
            instance.breaks.push_back({.from = times.closing(from), .to = times.opening(to)});
        } catch (const InvalidInput& error) {
            detail::refuse("{}: {}", place, error.what());
        }
    }
    doubt_times(input, times);
}

Draft read_draft(Input& input, const InstanceOverrides& overrides) {
    if (const auto table = table_in(input, {.kind = detail::of_jobs, .chosen = input.options().columns})) {
        return detail::read_job_list(*table, overrides);
    }
    if (!input.options().ignored_rows.empty()) {
        input.fail("--ignore-row: it is not a table of jobs");
    }
    if (is_json(input)) {
        return detail::read_json_instance(input);
    }
    if (auto matrix = detail::read_matrix(input)) {
        return std::move(*matrix);
    }
    refuse_format(input, "a job list with a header (name, weight, due) or a matrix of times");
}

Instance read_whole_instance(Input& input, const InstanceOverrides& overrides) {
    Draft draft = read_draft(input, overrides);
    Instance& instance = draft.instance;
    override_machines(instance, overrides, input);
    override_objective(draft, overrides, input);
    override_clock(draft, overrides, input);
    add_limits(draft, overrides, input);
    if (overrides.breaks) {
        override_breaks(instance, *overrides.breaks, input);
    }
    instance.shop = overrides.shop.value_or(instance.shop);
    instance.preemption = overrides.preemption.value_or(instance.preemption);
    try {
        if (const std::optional<Rational>& wait = overrides.max_wait ? overrides.max_wait : draft.max_wait) {
            instance.max_wait = detail::wait_in_slots(*wait, clock_of(instance));
        }
        // These are valid on any clock or on none, and a message should quote the user's own numbers.
        if (!instance.objective.points.empty() || !instance.objective.coefficients.empty()) {
            validate(instance);
        }
        detail::change_clock(instance, instance.time_unit);
        validate(instance);
    } catch (const InvalidInput& error) {
        const std::string_view cause = error.what();
        const std::string& flags = draft.flags_without_availability;
        const bool is_for_columns = !flags.empty() && cause.find(why::availability) != std::string_view::npos;
        input.fail(is_for_columns ? fmt::format("{}. To solve it without them, add {}", cause, flags) : error.what());
    }
    detail::doubt_instance(input, instance);
    return std::move(instance);
}

Solution read_as_typed(Input& input, const Instance& instance) {
    if (const auto table = table_in(input, detail::schedule_headers(instance, input.options().columns))) {
        return detail::read_schedule_table(*table, instance);
    }
    if (is_json(input)) {
        return read_json_solution(input, instance);
    }
    refuse_format(input, "a schedule with a header (job, machine, start) or another known kind of solution");
}

} // namespace

Solution detail::read_solution(Input& input, const Instance& instance) {
    Solution solution = read_as_typed(input, instance);
    if (solution.schedule) {
        doubt_schedule(input, instance, *solution.schedule);
    }
    if (input.options().snap) {
        snap_rounded_numbers(input, instance, solution);
    }
    return solution;
}

Instance read_instance(std::istream& in, std::string_view name, const InstanceOverrides& overrides,
                       const Notice& notice) {
    Input input(in, name, notice);
    return read_whole_instance(input, overrides);
}

Instance read_instance(std::istream& in, std::string_view name, const InstanceOverrides& overrides, Reading& reading) {
    Input input(in, name, reading);
    return read_whole_instance(input, overrides);
}

Instance read_instance(const std::filesystem::path& file, const InstanceOverrides& overrides, const Notice& notice) {
    std::ifstream in = open_file(file);
    return read_instance(in, file.string(), overrides, notice);
}

Solution read_solution(std::istream& in, std::string_view name, const Instance& instance, const Notice& notice) {
    Input input(in, name, notice);
    return detail::read_solution(input, instance);
}

Solution read_solution(std::istream& in, std::string_view name, const Instance& instance, Reading& reading) {
    Input input(in, name, reading);
    return detail::read_solution(input, instance);
}

Solution read_solution(const std::filesystem::path& file, const Instance& instance, const Notice& notice) {
    std::ifstream in = open_file(file);
    return read_solution(in, file.string(), instance, notice);
}

} // namespace unitshop
