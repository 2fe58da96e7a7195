// A schedule as a table with a row for each piece. timetable.cpp reads those with a row for each job.

#include "io/formats.hpp"
#include "io/table/roster.hpp"
#include "io/table/timetable.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

// Jobs and machines have three columns each: either, number and name.
enum : std::size_t { job_columns = 0, machine_columns = 3, start_column = 6, end_column, duration_column };

constexpr auto schedule_columns = std::to_array<Column>(
    {{.name = "job",
      .aliases = "job jobid task taskid activity id jobno jobnr taskno orderid orderno j ",
      .subject = "job"},
     {.name = "job number", .aliases = "jobnumber jobnum jobindex ", .subject = "job"},
     {.name = "job name", .synonym = "name", .aliases = "jobname taskname name ", .subject = "job"},
     {.name = "machine",
      .aliases = "machine machineid resource resourceid station workstation workcenter workcentre processor machineno "
                 "machinenr m ",
      .subject = "machine"},
     {.name = "machine number", .aliases = "machinenumber machinenum machineindex ", .subject = "machine"},
     {.name = "machine name", .aliases = "machinename resourcename stationname ", .subject = "machine"},
     {.name = "start",
      .synonym = "start time",
      .aliases = "start starttime starts startat started begin begins begintime from ",
      .guard = Column::Guard::phrases},
     {.name = "end",
      .synonym = "end time",
      .aliases = "end endtime ends endat finish finishtime finishes finished stop stoptime until to ",
      .guard = Column::Guard::phrases},
     {.name = "duration", .aliases = "length processingtime ", .guard = Column::Guard::none}});

/// Whether the header has a start and a machine. If it lacks either, it may be a timetable, whose machines have any
/// name.
bool lists_pieces(const Table& table) {
    const auto has = [&](std::size_t column) {
        const Column& wanted = schedule_columns[column];
        return std::ranges::any_of(table.headers(), [&](const std::string& name) { return can_head(name, wanted); }) ||
               std::ranges::any_of(table.input().options().columns,
                                   [&](const ColumnChoice& choice) { return can_head(choice.meaning, wanted); });
    };
    return has(start_column) && (has(machine_columns) || has(machine_columns + 1) || has(machine_columns + 2));
}

Schedule corrected(Schedule schedule, std::span<const Roster::Correction> corrections, int Piece::* field) {
    if (corrections.empty()) {
        return schedule;
    }
    Schedule result;
    for (Piece piece : schedule) {
        if (!corrections.empty() && corrections.front().first == result.size()) {
            piece.*field = corrections.front().second;
            corrections = corrections.subspan(1);
        }
        result.add(piece);
    }
    return result;
}

/// Says what is assumed for want of ends. That is in doubt if another column may hold them, or if work may be split.
void explain_missing_ends(const Table& table, const ColumnMap& columns, const Instance& instance) {
    const std::string assumed = fmt::format("it has no \"end\" column, so each piece is taken to last {}",
                                            clock_of(instance).show_length(usual_length(instance)));
    const auto holds_time = [&](std::size_t position) {
        return position > *columns[start_column] && table.text(position).find_first_of("0123456789") == 0;
    };
    if (const auto other = std::ranges::find_if(columns.unused(), holds_time); other != columns.unused().end()) {
        table.input().warn(
            Doubt::columns,
            fmt::format("{0}. Add --column end={1} if that column holds the ends, or --ignore-column {1}", assumed,
                        as_argument(table.name_of(*other))));
    } else if (instance.preemption == Preemption::any ||
               (instance.preemption == Preemption::integer && instance.shop == Shop::parallel)) {
        table.input().warn(Doubt::columns,
                           assumed +
                               ", though preemption allows other lengths. Give the ends, or add --accept columns");
    } else {
        table.input().note(assumed);
    }
}

Schedule read_pieces(Table& table, const Instance& instance) {
    const ColumnMap columns(table, schedule_columns);
    const std::optional<std::size_t> start = columns[start_column];
    const std::optional<std::size_t> end = columns[end_column];
    const std::optional<std::size_t> duration = columns[duration_column];
    if (!start) {
        table.fail(table.row(), "the header has no \"start\" column; a schedule needs job, machine and start, or a "
                                "column for each machine, by its name or as M1, M2, ...");
    }
    CellNumbers numbers(table, limits::result_digits);
    CellTimes times(table, numbers, instance);
    const auto positions = [&](std::size_t first) {
        return Roster::Positions{.either = columns[first], .number = columns[first + 1], .name = columns[first + 2]};
    };
    Roster jobs(table, numbers, Names::of_jobs(instance), positions(job_columns));
    Roster machines(table, numbers, Names::of_machines(instance), positions(machine_columns));

    Schedule schedule;
    while (table.next()) {
        if (std::ssize(schedule) == limits::operations) {
            table.fail(table.row(), fmt::format("there are more pieces than the limit of {}", limits::operations));
        }
        if (!end && !duration && schedule.empty()) {
            explain_missing_ends(table, columns, instance);
        }
        Piece piece{.job = jobs.index(), .machine = machines.index(), .start = times.time(*start)};
        if (end) {
            piece.end = times.time(*end);
        } else {
            piece.end = piece.start + (duration ? times.length(*duration) : usual_length(instance));
        }
        schedule.add(piece);
    }
    numbers.settle();
    schedule = corrected(std::move(schedule), jobs.settle(), &Piece::job);
    return corrected(std::move(schedule), machines.settle(), &Piece::machine);
}

} // namespace

bool has_schedule_header(std::string_view start_of_file) {
    const std::string_view start = text::trimmed(start_of_file);
    if (start.starts_with('{') || start.starts_with("[{")) {
        return false;
    }
    const std::string others = timetable_headers({});
    const std::optional<Layout> layout = find_layout(start_of_file, {.columns = schedule_columns, .others = others});
    if (layout && layout->style == Layout::Style::aligned) {
        // Solvers align their reports too, but none has these two columns.
        return start.find("Job  ") != std::string_view::npos && start.find("  Done") != std::string_view::npos;
    }
    return layout && layout->known_columns >= 3;
}

std::optional<Solution> read_schedule_table(Input& input, const Instance& instance, bool is_json) {
    const std::string others = is_json ? "" : timetable_headers(instance);
    const Headers headers{.columns = schedule_columns, .chosen = input.options().columns, .others = others};
    std::optional<Layout> layout;
    if (!is_json) {
        layout = find_layout(input.ahead(), headers);
    } else if (is_json_table(input.ahead(), headers)) {
        layout = {.style = Layout::Style::json};
    }
    if (!layout) {
        return std::nullopt;
    }
    const std::unique_ptr<Table> table = Table::open(input, *layout);
    if (!lists_pieces(*table)) {
        if (auto timetable = read_timetable(*table, instance, std::span(schedule_columns).first(machine_columns))) {
            return timetable;
        }
    }
    return Solution{.schedule = read_pieces(*table, instance)};
}

} // namespace unitshop::detail
