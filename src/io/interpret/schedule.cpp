// A schedule as a table with a row for each piece. timetable.cpp reads those with a row for each job, and grid.cpp
// those with a row for each time.

#include "io/formats.hpp"
#include "io/interpret/columns.hpp"
#include "io/interpret/grid.hpp"
#include "io/interpret/roster.hpp"
#include "io/interpret/timetable.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

/// Whether the header has a start and a machine. If it lacks either, it may be a timetable, whose machines have any
/// name.
bool lists_pieces(const Table& table) {
    std::vector<Meaning> meanings;
    for (const std::string& header : table.headers()) {
        meanings.push_back(match_of(normalised(header), of_pieces).meaning);
    }
    for (const ColumnChoice& choice : table.input().options().columns) {
        meanings.push_back(match_of(normalised(choice.meaning), of_pieces).meaning);
    }
    const auto has = [&](Meaning meaning) { return std::ranges::count(meanings, meaning) > 0; };
    return has(Meaning::start) && (has(Meaning::machine) || has(Meaning::machine_number) || has(Meaning::machine_name));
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
void explain_missing_ends(const Table& table, const Columns& columns, const Instance& instance) {
    const std::string assumed = fmt::format("it has no \"end\" column, so each piece is taken to last {}",
                                            clock_of(instance).show_length(usual_length(instance)));
    const auto is_time = [](CellType type) { return type == CellType::number || type == CellType::time; };
    const auto holds_time = [&](std::size_t position) {
        return position > *columns[Meaning::start] && is_time(type_of(table.text(position)));
    };
    const std::vector<std::size_t> unused = columns.unused();
    if (const auto other = std::ranges::find_if(unused, holds_time); other != unused.end()) {
        table.input().warn(Doubt::columns,
                           fmt::format("{}. Add {} if that column holds the ends, or {}", assumed,
                                       table.flag_to_read(*other, "end"), table.flags_to_ignore({*other})));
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
    const Columns columns(table, of_pieces);
    columns.account_for_unused();
    const std::optional<std::size_t> start = columns[Meaning::start];
    const std::optional<std::size_t> end = columns[Meaning::end];
    const std::optional<std::size_t> duration = columns[Meaning::duration];
    if (!start) {
        table.fail(table.row(), "the header has no \"start\" column; a schedule needs job, machine and start, or a "
                                "column for each machine, by its name or as M1, M2, ...");
    }
    CellTimes times(table, instance);
    Roster jobs(table, times.numbers(), Names::of_jobs(instance),
                {columns[Meaning::job], columns[Meaning::job_number], columns[Meaning::job_name]});
    Roster machines(table, times.numbers(), Names::of_machines(instance),
                    {columns[Meaning::machine], columns[Meaning::machine_number], columns[Meaning::machine_name]});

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
    times.numbers().settle();
    schedule = corrected(std::move(schedule), jobs.settle(), &Piece::job);
    return corrected(std::move(schedule), machines.settle(), &Piece::machine);
}

} // namespace

Solution read_schedule_table(Table& table, const Instance& instance) {
    if (auto grid = read_grid(table, instance)) {
        return {.schedule = std::move(grid)};
    }
    if (auto timetable = lists_pieces(table) ? std::nullopt : read_timetable(table, instance)) {
        return std::move(*timetable);
    }
    return {.schedule = read_pieces(table, instance)};
}

} // namespace unitshop::detail
