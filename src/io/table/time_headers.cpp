#include "io/table/time_headers.hpp"

#include "message/text.hpp"

#include <algorithm>
#include <array>
#include <deque>

namespace unitshop::detail {
namespace {

using TimeRole = TimeColumn::Role;

// By role. Each list has headers as their words run together, with a space after each.
constexpr auto time_role_names = std::to_array<std::string_view>(
    {"release", "deadline", "unavailable", "available", "unavailable_from", "unavailable_to"});
constexpr auto time_role_headers = std::to_array<std::string_view>(
    {"release releases released arrival arrivals arrive arrives arriving ready readyfrom earliest earlieststart "
     "earliestbegin availablefrom availableat presentfrom notbefore from r rj ri ",
     "deadline deadlines harddeadline leave leaves leaving leaveby leavesby mustleave mustleaveby departure departures "
     "depart departs latest latestend latestfinish latestcompletion availableuntil availabletill availableto "
     "presentuntil presentto notafter cutoff until till to ",
     "unavailable unavailability notavailable absent absence absences away busy blocked ",
     "available availability present ", "", "returns return back "});
/// They add nothing to a header such as "Arrival time (min)". Hours and days are not among them, as they are other
/// units.
constexpr std::string_view idle_words = "time times date dates at between min mins minute minutes hh mm job team ";

std::optional<TimeRole> role_of_key(std::string_view key) {
    for (std::size_t role = 0; role < time_role_headers.size(); ++role) {
        if (is_listed(key, time_role_headers[role])) {
            return static_cast<TimeRole>(role);
        }
    }
    // "Away from" and "absence_end".
    for (std::size_t cut = 1; cut < key.size(); ++cut) {
        if (!is_listed(key.substr(0, cut), time_role_headers[static_cast<std::size_t>(TimeRole::absences)])) {
            continue;
        }
        if (is_listed(key.substr(cut), "from start starts begin begins ")) {
            return TimeRole::absent_from;
        }
        if (is_listed(key.substr(cut), "to until till end ends ")) {
            return TimeRole::absent_to;
        }
    }
    return std::nullopt;
}

/// The header's words run together, without the idle ones unless `in_full`. Digits are no words: "Away 2" is "away".
std::string joined_words(std::string_view header, bool in_full = false) {
    std::string key;
    for (const std::string& word : words_of(header)) {
        key += in_full || !is_listed(word, idle_words) ? word : "";
    }
    return key;
}

std::optional<TimeRole> role_of_header(std::string_view header) {
    if (header.find_first_of("{}\"") != std::string_view::npos) {
        return std::nullopt; // A line of JSON, which is not to be taken for a table.
    }
    std::optional<TimeRole> role = role_of_key(joined_words(header, true));
    role = role ? role : role_of_key(joined_words(header));
    // "R1" and "R2" are more likely rounds or rooms.
    return joined_words(header) == "r" && header_key(header) != "r" ? std::nullopt : role;
}

std::optional<TimeRole> role_meant_by(const ColumnChoice& choice) {
    const auto* const found = std::ranges::find(time_role_names, plain_header(choice.meaning), plain_header);
    return found == time_role_names.end() ? std::nullopt
                                          : std::optional(static_cast<TimeRole>(found - time_role_names.begin()));
}

/// Each column by itself, with the role that the options or else its header give it.
std::vector<TimeColumn> single_columns(const Table& table, std::span<const Column> others) {
    std::vector<std::optional<TimeColumn>> by_position(table.headers().size());
    for (std::size_t position = 0; position < by_position.size(); ++position) {
        if (const auto role = role_of_header(table.headers()[position]); role && !table.is_dismissed(position)) {
            by_position[position] = {.role = *role, .position = position};
        }
    }
    for (const ColumnChoice& choice : table.input().options().columns) {
        const std::optional<std::size_t> position = table.position_of(choice.header);
        const std::optional<TimeRole> role = role_meant_by(choice);
        if (role && !position) {
            table.fail(table.row(), fmt::format("--column: the header has no {}", text::quote(choice.header)));
        }
        if (role) {
            by_position[*position] = {.role = *role, .position = *position, .is_chosen = true};
            table.input().found_header(choice.header);
        } else if (position &&
                   std::ranges::any_of(others, [&](const Column& other) { return can_head(choice.meaning, other); })) {
            by_position[*position].reset();
        }
    }
    std::vector<TimeColumn> columns;
    for (const std::optional<TimeColumn>& column : by_position) {
        if (column) {
            columns.push_back(*column);
        }
    }
    return columns;
}

/// Whether the column got its role from a header that is one of `keys`.
bool is_headed(const Table& table, const TimeColumn& column, std::string_view keys) {
    return !column.is_chosen && is_listed(joined_words(table.headers()[column.position]), keys);
}

/// Some words take their sense from the column before or after: "Away from, Until" and "Leaves, Back" are absences.
void read_in_context(const Table& table, std::vector<TimeColumn>& columns) {
    for (std::size_t k = 1; k < columns.size(); ++k) {
        TimeColumn& before = columns[k - 1];
        if (before.role == TimeRole::absent_from && is_headed(table, columns[k], "until till to ")) {
            columns[k].role = TimeRole::absent_to;
        } else if (is_headed(table, before, "leave leaves leaving departure depart departs ") &&
                   is_headed(table, columns[k], "returns return back ")) {
            before.role = TimeRole::absent_from;
        }
    }
    const auto has = [&](TimeRole role) { return std::ranges::count(columns, role, &TimeColumn::role) > 0; };
    const bool has_both_ends = has(TimeRole::release) && has(TimeRole::deadline);
    std::erase_if(columns, [&](const TimeColumn& column) {
        return !has_both_ends && column.role != TimeRole::absent_to && is_headed(table, column, "from to ");
    });
}

/// Gives the first beginning of an absence the first end, and so on. A column that is left over is not read.
void pair_ends(const Table& table, std::vector<TimeColumn>& columns) {
    std::deque<TimeColumn> ends;
    std::ranges::copy_if(columns, std::back_inserter(ends),
                         [](const TimeColumn& column) { return column.role == TimeRole::absent_to; });
    const bool are_even = std::ranges::count(columns, TimeRole::absent_from, &TimeColumn::role) == std::ssize(ends);
    for (TimeColumn& column : columns) {
        if (column.role == TimeRole::absent_from && are_even) {
            column.partner = ends.front().position;
            ends.pop_front();
        } else if (column.role >= TimeRole::absent_from && column.is_chosen && !are_even) {
            table.fail(table.row(), "--column: each unavailable_from needs an unavailable_to");
        }
    }
    std::erase_if(columns,
                  [](const TimeColumn& column) { return column.role >= TimeRole::absent_from && !column.partner; });
}

} // namespace

bool heads_availability(std::string_view header) {
    return role_of_header(header).has_value();
}

std::vector<TimeColumn> time_columns_of(const Table& table, std::span<const Column> others) {
    std::vector<TimeColumn> columns = single_columns(table, others);
    read_in_context(table, columns);
    pair_ends(table, columns);
    // A job has one release and one deadline, so a column that is chosen for either displaces the others.
    for (const TimeRole role : {TimeRole::release, TimeRole::deadline}) {
        if (std::ranges::any_of(columns, [&](const TimeColumn& c) { return c.role == role && c.is_chosen; })) {
            std::erase_if(columns, [&](const TimeColumn& c) { return c.role == role && !c.is_chosen; });
        }
    }
    return columns;
}

std::string_view name_of(TimeColumn::Role role) {
    return time_role_names[static_cast<std::size_t>(role)];
}

} // namespace unitshop::detail
