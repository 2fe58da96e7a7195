#include "io/table/time_cells.hpp"

#include "message/text.hpp"
#include "problem/closed_times.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

using CellRole = TimeColumn::Role;

bool says_nothing(std::string_view cell) {
    constexpr std::size_t longest_word = 4;
    return cell.empty() ||
           (cell.size() <= longest_word && is_listed(text::lowercase(cell), "- -- – — [] none n/a na null nan "));
}

/// Whether `text` is made like one number, such as -3, 7,5 or 15/2, and not like a date.
bool is_shaped_as_number(std::string_view text) {
    text.remove_prefix(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
    const auto is_mark = [](char c) { return c == '.' || c == ',' || c == '/'; };
    return text.find_first_of("0123456789") == 0 && std::ranges::count_if(text, is_mark) <= 1 &&
           text.substr(0, text.find_first_of("eE")).find_first_not_of("0123456789.,/") == std::string_view::npos;
}

/// It need not be a valid one: 9:75 is a mistake in a column of times, and not a sign of another kind of column.
bool is_shaped_as_time(std::string_view text) {
    const std::size_t after_digits = text.find_first_not_of("0123456789");
    const bool has_hours = after_digits > 0 && after_digits != std::string_view::npos && text[after_digits] == ':';
    return has_hours || is_shaped_as_number(text) || time_of_day(text);
}

/// The parts of `text` between any of `marks`, trimmed, without the empty ones.
std::vector<std::string_view> split_at(std::string_view text, std::initializer_list<std::string_view> marks) {
    std::vector<std::string_view> parts;
    std::size_t begin = 0;
    for (std::size_t at = 0; at <= text.size(); ++at) {
        const auto* const mark = std::ranges::find_if(marks, [&](auto m) { return text.substr(at).starts_with(m); });
        if (mark == marks.end() && at < text.size()) {
            continue;
        }
        if (const std::string_view part = text::trimmed(text.substr(begin, at - begin)); !part.empty()) {
            parts.push_back(part);
        }
        at += mark == marks.end() ? 0 : mark->size() - 1;
        begin = at + 1;
    }
    return parts;
}

/// The intervals of a cell such as "1-3; 5-6" or "[[1, 3], [5, 6]]", each as parse_interval takes it.
std::vector<std::string> intervals_in(std::string_view cell) {
    std::vector<std::string> intervals;
    if (cell.starts_with('[') || cell.starts_with('(')) {
        for (const std::string_view pair : split_at(cell, {"[", "]", "(", ")"})) {
            const std::vector<std::string_view> ends = split_at(pair, {",", "\"", "'"});
            if (!ends.empty()) {
                intervals.push_back(ends.size() == 2 ? fmt::format("{} to {}", ends[0], ends[1]) : std::string(pair));
            }
        }
        return intervals;
    }
    for (const std::string_view part : split_at(cell, {";", ", ", "\n", "\r", "|", "&", " and "})) {
        // In "1,5-3" the comma is a decimal mark. In "1-3,5-6" it parts two intervals, as the space does in "1-3 5-6".
        const bool has_several = split_at(part, {"-", "–", "—", " to ", ".."}).size() > 2;
        const std::string_view mark = part.find(',') != std::string_view::npos ? "," : " ";
        const std::vector<std::string_view> pieces = has_several ? split_at(part, {mark}) : std::vector{part};
        const bool are_intervals = std::ranges::all_of(pieces, [](auto piece) { return ends_of(piece).has_value(); });
        for (const std::string_view piece : are_intervals ? pieces : std::vector{part}) {
            intervals.emplace_back(piece);
        }
    }
    return intervals;
}

bool is_shaped_as_intervals(std::string_view cell) {
    const std::vector<std::string> intervals = intervals_in(cell);
    const auto ends = intervals.empty() ? std::nullopt : ends_of(intervals.front());
    return ends && is_shaped_as_time(ends->first) && is_shaped_as_time(ends->second);
}

void narrow(Job& job, std::optional<int> release, std::optional<int> deadline) {
    job.release = std::max(job.release, release);
    if (deadline) {
        job.deadline = std::min(job.deadline.value_or(*deadline), *deadline);
    }
}

/// The job arrives for the first of `presences`, leaves after the last, and is absent between them.
void confine_to(std::vector<TimeInterval> presences, Job& job) {
    const ClosedTimes merged(std::move(presences));
    const std::span<const TimeInterval> stays = merged.intervals();
    narrow(job, stays.front().from, stays.back().to);
    for (std::size_t k = 1; k < stays.size(); ++k) {
        job.unavailable.push_back({.from = stays[k - 1].to, .to = stays[k].from});
    }
}

} // namespace

TimeCells::TimeCells(const Table& table, std::span<const Column> others, CellNumbers& numbers,
                     const InstanceOverrides& overrides)
    : table_(&table), numbers_(&numbers), clock_{.unit = overrides.time_unit.value_or(1), .start = overrides.start} {
    for (const TimeColumn& column : time_columns_of(table, others)) {
        sources_.push_back({column});
    }
    std::ranges::sort(sources_, {}, &Source::leftmost);
}

std::vector<std::size_t> TimeCells::positions() const {
    std::vector<std::size_t> positions;
    for (const Source& source : sources_) {
        positions.push_back(source.position);
        if (source.partner) {
            positions.push_back(*source.partner);
        }
    }
    return positions;
}

std::string TimeCells::flags_to_ignore(const Source& source) const {
    const auto flag = [&](std::size_t position) { return "--ignore-column " + as_argument(table_->name_of(position)); };
    return source.partner ? flag(source.position) + ' ' + flag(*source.partner) : flag(source.position);
}

void TimeCells::read(Job& job) {
    std::vector<TimeInterval> presences;
    for (Source& source : sources_) {
        if (source.leftmost() >= table_->cell_count()) {
            break; // A short row costs little, however many columns there are.
        }
        if (!is_to_be_read(source)) {
            continue;
        }
        const bool is_first = !std::exchange(source.holds_times, true);
        if (is_first && source.role <= CellRole::deadline) {
            require_no_rival(source);
        }
        try {
            read_cell(source, job, presences);
        } catch (const InvalidInput& error) {
            if (!is_first || source.is_chosen) {
                throw;
            }
            refuse("{}. If the column is not meant as \"{}\", add {}", error.what(), name_of(source.role),
                   flags_to_ignore(source));
        }
    }
    if (!presences.empty()) {
        confine_to(std::move(presences), job);
    }
}

/// False for an empty cell, and for one that is not like a time while none in its column has been.
bool TimeCells::is_to_be_read(Source& source) {
    const bool is_in_partner = source.partner && says_nothing(table_->text(source.position));
    const std::size_t position = is_in_partner ? *source.partner : source.position;
    const std::string_view cell = table_->text(position);
    if (says_nothing(cell)) {
        return false;
    }
    if (source.holds_times || source.is_chosen) {
        return true;
    }
    const bool wants_intervals = source.role == CellRole::absences || source.role == CellRole::presences;
    const bool fits = wants_intervals ? is_shaped_as_intervals(cell) : is_shaped_as_time(cell);
    if (fits && !source.complaint.empty()) {
        refuse("{}, as others in its column are; mend it, or leave it empty", source.complaint);
    }
    if (!fits && source.complaint.empty()) {
        source.complaint = fmt::format("{}: {} is not {}", table_->place(table_->row(), position), text::quote(cell),
                                       wants_intervals ? "an interval such as 4-6 or 12:00-13:00"
                                                       : "a number or a time of day such as 9:30");
    }
    return fits;
}

/// Two columns of releases may be two stays or two conditions, and nothing tells which.
void TimeCells::require_no_rival(const Source& source) const {
    for (const Source& other : sources_) {
        if (&other != &source && other.role == source.role && other.holds_times) {
            table_->fail(table_->header_row(), source.position,
                         fmt::format("it gives a {}, and so does the column {}. Leave one out with --ignore-column, or "
                                     "write several stays in one column \"available\", like 9:00-11:00; 14:00-16:00",
                                     name_of(source.role), text::quote(table_->name_of(other.position))));
        }
    }
}

void TimeCells::read_cell(const Source& source, Job& job, std::vector<TimeInterval>& presences) {
    const std::size_t position = source.position;
    if (source.role == CellRole::release || source.role == CellRole::deadline) {
        const StatedTime stated = time_in(position);
        const int time = table_->located(position, [&] { return slot_boundary(stated, clock_); });
        source.role == CellRole::release ? narrow(job, time, {}) : narrow(job, {}, time);
    } else if (source.partner) {
        const StatedTime from = time_in(position);
        const StatedTime to = time_in(*source.partner);
        static_cast<void>(table_->located(position, [&] { return slot_boundary(from, clock_); }));
        job.unavailable.push_back(table_->located(*source.partner, [&] { return slot_interval(from, to, clock_); }));
    } else {
        for (const std::string& interval : intervals_in(table_->text(position))) {
            (source.role == CellRole::absences ? job.unavailable : presences)
                .push_back(interval_in(position, interval));
        }
    }
}

TimeInterval TimeCells::interval_in(std::size_t position, std::string_view interval) {
    const auto ends = ends_of(interval);
    if (ends && is_shaped_as_number(ends->first) && is_shaped_as_number(ends->second)) {
        const StatedTime from{number_in(position, ends->first)};
        const StatedTime to{number_in(position, ends->second)};
        return table_->located(position, [&] { return slot_interval(from, to, clock_); });
    }
    has_time_of_day_ = true;
    return table_->located(position, [&] { return parse_interval(interval, clock_); });
}

StatedTime TimeCells::time_in(std::size_t position) {
    const std::string_view cell = table_->text(position);
    if (says_nothing(cell)) {
        table_->fail(table_->row(), position, "it is empty, but an absence needs both its ends");
    }
    if (std::optional<Rational> minutes = time_of_day(cell)) {
        has_time_of_day_ = true;
        return {.value = std::move(*minutes), .is_time_of_day = true};
    }
    if (!is_shaped_as_number(cell)) {
        table_->fail(table_->row(), position,
                     fmt::format("{} is not a number or a time of day such as 9:30", text::quote(cell)));
    }
    return {.value = number_in(position, cell)};
}

Rational TimeCells::number_in(std::size_t position, std::string_view digits) {
    Rational number = numbers_->number(position, digits);
    if (clock_.start && !number.is_zero()) {
        if (!first_number_) {
            first_number_ = {.place = table_->place(table_->row(), position), .minutes = number};
        }
        // 930 and 1415 for 9:30 and 14:15, if the start is not later.
        const std::int64_t whole = number.to_int64().value_or(-1);
        numbers_look_like_clock_times_ = numbers_look_like_clock_times_ && whole >= 600 && whole <= 2400 &&
                                         whole % 100 < 60 && (whole / 100 * 60) + (whole % 100) >= *clock_.start;
    }
    return number;
}

void TimeCells::doubt_numbers() const {
    if (first_number_ && (has_time_of_day_ || numbers_look_like_clock_times_)) {
        const Rational& minutes = first_number_->minutes;
        table_->input().warn(Doubt::units, first_number_->place,
                             fmt::format("{} is read as minutes from the start, that is {}. Write a time of day like "
                                         "9:30, or add --accept units",
                                         text::number(minutes), clock_.show(minutes / clock_.unit)));
    }
}

std::string TimeCells::settle(std::span<Job> jobs) const {
    // Releases that are all 0 state nothing, and would only rule out the problems that cannot have any.
    if (std::ranges::all_of(jobs, [](const Job& job) { return job.release.value_or(0) == 0; })) {
        std::ranges::for_each(jobs, [](Job& job) { job.release.reset(); });
    }
    constexpr std::size_t longest_list = 300;
    std::string readings;
    std::string flags;
    for (const Source& source : sources_) {
        const std::string name = table_->name_of(source.position);
        if (!source.complaint.empty() && !is_listed(header_key(name), "from to ")) {
            table_->input().warn(Doubt::columns, source.complaint,
                                 fmt::format("the column {} is therefore not used, and limits no job. Mend its cells, "
                                             "or add {}",
                                             text::quote(name), flags_to_ignore(source)));
        } else if (!source.complaint.empty()) {
            table_->input().note("ignored columns: " + text::quote(name)); // They may well hold places.
        }
        if (!source.holds_times || flags.size() > longest_list) {
            continue;
        }
        flags += (flags.empty() ? "" : " ") + flags_to_ignore(source);
        if (!source.is_chosen && header_key(name) != header_key(name_of(source.role))) {
            readings += fmt::format("{}{}{} as {}", readings.empty() ? "" : ", ", text::quote(name),
                                    source.partner ? " to " + text::quote(table_->name_of(*source.partner)) : "",
                                    name_of(source.partner ? CellRole::absences : source.role));
        }
    }
    if (!readings.empty()) {
        table_->input().note("it reads " + readings);
    }
    doubt_numbers();
    return flags;
}

} // namespace unitshop::detail
