#include "io/interpret/availability.hpp"

#include "clock/spellings.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

using Use = Columns::Use;

void warn_of_other_cells(const Sheet& sheet, const Use& use, std::size_t position) {
    const Table& table = sheet.table();
    const Sheet::Cell& cell = sheet[position].first();
    std::string_view wanted = "a number or a time of day such as 9:30";
    if (wants_intervals(use.meaning)) {
        wanted = cell.type == CellType::date ? "an interval (a spreadsheet makes a date of 4-6, so write 4 to 6)"
                                             : "an interval such as 4 to 6 or 12:00-13:00";
    }
    table.input().warn(Doubt::columns, sheet.place(position, cell.row),
                       fmt::format("{} is not {}: the column {} is therefore not used, and limits no job. Mend its "
                                   "cells, or add {}",
                                   text::quote(cell.text()), wanted, table.names_of({position}),
                                   table.flags_to_ignore(use.positions())));
}

/// A bare "From" and "To" are when a job is there, unless what stands above them or before them says otherwise.
void doubt_from_and_to(const Sheet& sheet, const Use& from, const Use& to) {
    const Table& table = sheet.table();
    const auto says_absence = [](const std::string& cell) { return hints_at(normalised(cell), Meaning::unavailable); };
    const std::string_view above = table.heading_above(from.position);
    const bool has_own_heading =
        above != table.heading_above(0) && match_of(normalised(above), of_jobs).meaning != Meaning::available;
    const bool follows_absence = from.position > 0 && says_absence(table.headers()[from.position - 1]) &&
                                 sheet[from.position - 1].count(CellType::intervals) == 0;
    if (has_own_heading || follows_absence || std::ranges::any_of(table.title(), says_absence)) {
        table.input().warn(Doubt::columns,
                           fmt::format("the columns {} are read as when each job is there, but the text near them may "
                                       "mean otherwise. Add {} {} if the jobs are away then, or {} {} if not",
                                       table.names_of({from.position, to.position}),
                                       table.flag_to_read(from.position, "unavailable_from"),
                                       table.flag_to_read(to.position, "unavailable_to"),
                                       table.flag_to_read(from.position, "release"),
                                       table.flag_to_read(to.position, "deadline")));
    }
}

/// Under "Away" these words mean that the job is always there, but under "Available" they may mean never.
void doubt_never(const Sheet& sheet, std::size_t position) {
    const auto& cells = sheet[position].cells;
    const auto never = std::ranges::find_if(cells, [](const Sheet::Cell& cell) {
        return cell.type == CellType::blank && is_listed(text::lowercase(cell.text()), "none n/a na [] ");
    });
    if (never != cells.end()) {
        sheet.table().input().warn(
            Doubt::rows, sheet.place(position, never->row),
            fmt::format("{} is read as no limit, so the job is always available. Add --ignore-row "
                        "{} if it never is, or --accept rows",
                        text::quote(never->text()), sheet.row(never->row).number));
    }
}

/// Refuses two columns of releases, which may be two stays or two conditions, and says how the others are taken.
void explain_uses(const Sheet& sheet, const Columns& columns, std::span<const Use> uses) {
    constexpr std::size_t longest_list = 300;
    const Table& table = sheet.table();
    std::string readings;
    for (const Use& use : uses) {
        const std::string_view name = heading_of(use.partner ? Meaning::unavailable : use.meaning).name();
        if (use.meaning <= Meaning::deadline) {
            if (const Use& first = *std::ranges::find(uses, use.meaning, &Use::meaning); &first != &use) {
                table.fail(
                    table.header_row(), use.position,
                    fmt::format("it gives a {}, and so does the column {}. Add {}, or write several stays in one "
                                "column \"available\", like 9:00-11:00; 14:00-16:00",
                                name, table.names_of({first.position}), table.flags_to_ignore({use.position})));
            }
        } else if (use.meaning == Meaning::available) {
            doubt_never(sheet, use.position);
        }
        if (use.basis != Match::Basis::chosen && normalised(table.headers()[use.position]).key != name &&
            readings.size() < longest_list) {
            readings += fmt::format("{}{}{} as {}", readings.empty() ? "" : ", ", table.names_of({use.position}),
                                    use.partner ? " to " + table.names_of({*use.partner}) : "", name);
        }
    }
    if (!readings.empty()) {
        table.input().note("it reads " + readings);
    }
    const auto from = std::ranges::find(uses, Meaning::release, &Use::meaning);
    const auto to = std::ranges::find(uses, Meaning::deadline, &Use::meaning);
    if (from != uses.end() && to != uses.end() && columns.is_relative(*from, Relative::bare_from_or_to)) {
        doubt_from_and_to(sheet, *from, *to);
    }
}

/// A time in which a job is there, and its cell.
struct Stay {
    std::size_t job;
    Rational from;
    Rational to;
    std::size_t position;
    std::size_t row;
};

/// A job arrives for its first stay, leaves after its last, and is absent between them. Stays that touch are joined
/// before they are rounded, since the job is there throughout.
void confine_to(std::vector<Stay> stays, Sheet& sheet, TimeReader& times, std::span<Job> jobs) {
    std::ranges::sort(stays, {}, [](const Stay& stay) { return std::tie(stay.job, stay.from); });
    const auto opening = [&](const Stay& stay) {
        return sheet.go_to(stay.position, stay.row), times.opening(stay.from);
    };
    const auto closing = [&](const Stay& stay) { return sheet.go_to(stay.position, stay.row), times.closing(stay.to); };
    for (auto stay = stays.begin(); stay != stays.end();) {
        Job& job = jobs[stay->job];
        job.release = std::max(job.release, std::optional(opening(*stay)));
        auto latest = stay;
        for (++stay; stay != stays.end() && stay->job == latest->job; ++stay) {
            if (stay->from > latest->to) {
                job.unavailable.push_back({.from = closing(*latest), .to = opening(*stay)});
            }
            latest = stay->to > latest->to ? stay : latest;
        }
        const int departure = closing(*latest);
        job.deadline = std::min(job.deadline.value_or(departure), departure);
    }
}

void read_pairs(Sheet& sheet, const Use& use, TimeReader& times, std::span<Job> jobs) {
    const auto text_at = [&](std::size_t position, std::size_t row) {
        sheet.go_to(position, row);
        const std::string_view text = sheet[position].text(row);
        return type_of(text) != CellType::blank ? text
                                                : throw InvalidInput("it is empty, but an absence needs both its ends");
    };
    sheet.read_column(*use.partner, false,
                      [&](const Sheet::Cell& cell, std::size_t) { text_at(use.position, cell.row); });
    sheet.read_column(use.position, false, [&](const Sheet::Cell& cell, std::size_t job) {
        const Rational from = times.time(cell.text(), false);
        const int closing = times.closing(from);
        jobs[job].unavailable.push_back(
            {closing, times.opening(times.end_after(from, text_at(*use.partner, cell.row)))});
    });
}

void read_use(Sheet& sheet, const Use& use, TimeReader& times, std::span<Job> jobs, std::vector<Stay>& stays) {
    if (use.partner) {
        read_pairs(sheet, use, times, jobs);
        return;
    }
    sheet.read_column(use.position, !wants_intervals(use.meaning), [&](const Sheet::Cell& cell, std::size_t job) {
        if (use.meaning == Meaning::release) {
            jobs[job].release = times.opening(times.time(cell.text(), false));
        } else if (use.meaning == Meaning::deadline) {
            jobs[job].deadline = times.closing(times.time(cell.text(), true));
        } else {
            for (const std::string& interval : intervals_in(cell.text())) {
                const auto [from, to] = times.interval(interval);
                if (use.meaning == Meaning::available) {
                    stays.push_back({job, from, to, use.position, cell.row});
                } else {
                    jobs[job].unavailable.push_back({.from = times.closing(from), .to = times.opening(to)});
                }
            }
        }
    });
}

} // namespace

std::vector<Use> availability_in(const Sheet& sheet, Columns& columns) {
    const auto holds_times = [&](const Use& use) {
        return std::ranges::any_of(use.positions(),
                                   [&](std::size_t at) { return sheet[at].count_fitting(use.meaning) > 0; });
    };
    // "From" and "To" may well hold places.
    std::erase_if(columns.uses(), [&](const Use& use) {
        return !use.partner && columns.is_relative(use, Relative::bare_from_or_to) && !holds_times(use);
    });
    std::vector<Use> uses;
    for (const Use& use : columns.uses()) {
        if (!is_availability(use.meaning)) {
            continue;
        }
        const std::size_t position =
            sheet[use.position].filled() > 0 ? use.position : use.partner.value_or(use.position);
        if (holds_times(use) || (use.basis == Match::Basis::chosen && sheet[position].filled() > 0)) {
            uses.push_back(use);
        } else if (sheet[position].filled() > 0) {
            warn_of_other_cells(sheet, use, position);
        } else if (use.meaning == Meaning::available) {
            doubt_never(sheet, position);
        }
    }
    explain_uses(sheet, columns, uses);
    return uses;
}

void read_availability(Sheet& sheet, std::span<const Use> uses, TimeReader& times, std::span<Job> jobs) {
    for (const Use& use : uses) {
        for (const std::size_t position : use.positions()) {
            sheet.read_column(position, false,
                              [&](const Sheet::Cell& cell, std::size_t) { times.preview(cell.text()); });
        }
    }
    std::vector<Stay> stays;
    for (const Use& use : uses) {
        try {
            read_use(sheet, use, times, jobs, stays);
        } catch (const InvalidInput& error) {
            if (use.basis == Match::Basis::chosen) {
                throw;
            }
            refuse("{}. If the column is not meant as \"{}\", add {}", error.what(), heading_of(use.meaning).name(),
                   sheet.table().flags_to_ignore(use.positions()));
        }
    }
    confine_to(std::move(stays), sheet, times, jobs);
    // A column of zeros states nothing, and is not to show in timetables and exported models.
    if (std::ranges::all_of(jobs, [](const Job& job) { return job.release.value_or(0) == 0; })) {
        std::ranges::for_each(jobs, [](Job& job) { job.release.reset(); });
    }
}

} // namespace unitshop::detail
