#include "io/table/unused_columns.hpp"

#include "message/text.hpp"

#include <unitshop/clock.hpp>

#include <algorithm>
#include <array>
#include <charconv>

namespace unitshop::detail {

/// What a column seems to hold, going by the words of its header.
struct UnusedColumns::Kind {
    enum Role {
        remark,
        weight,
        absence,
        release,
        deadline,
        duration,
        copies,
        order,
        machines,
        identifier,
        label,
        unknown
    };
    Role role;
    std::string_view words;
    std::string_view consequence{}; ///< Of leaving it out.

    /// The first that fits is taken, so "release notes" are remarks and "machine id" is about machines.
    static const std::array<Kind, 12> all;
};

constexpr std::array<UnusedColumns::Kind, 12> UnusedColumns::Kind::all{{
    {remark, "note notes comment comments remark remarks description created updated modified "},
    {weight,
     "priority priorities prio pri importance urgency severity acuity penalty cost costs value profit revenue score "
     "rank factor weight weights weighted gewicht gewichtung priorität poids priorité peso prioridad ",
     "every job has weight 1"},
    {absence, "unavailable absent absence absences away busy break breaks lunch abwesend ", "no job is absent for it"},
    {release,
     "release released arrival arrivals arrive arrives ready earliest available availability start r rj ankunft ",
     "no job has to wait for it to start"},
    {deadline, "deadline deadlines latest cutoff leave leaves departure frist ", "no job has to be done by then"},
    {duration,
     "duration durations processing proc length minutes mins hours time times setup effort runtime dauer p pj pij ",
     "all operations take equally long"},
    {copies, "quantity qty copies repeats anzahl menge ", "each row is one job"},
    {order,
     "predecessor predecessors successor successors precedence after before depends dependency dependencies "
     "prerequisite ",
     "jobs may run in any order"},
    {machines, "machine machines station stations resource resources route routing needs skip skips ",
     "every job gets the same work on the same machines"},
    {identifier, "id job j no nr number index ", "a schedule that gives these numbers is read as giving rows"},
    {label,
     "name code ref reference row unnamed room floor phone tel mobile zip postcode year age date birth dob customer "
     "client order colour color group team category type "},
    {unknown, "", "what it says of the jobs has no effect"},
}};

namespace {

bool is_number_or_tick(std::string_view cell) {
    return cell.find_first_not_of("0123456789.,:/- ") == std::string_view::npos || cell == "x" || cell == "X" ||
           cell == "✓" || time_of_day(cell);
}

/// Such as 9:00-9:30.
bool is_clock_interval(std::string_view cell) {
    const std::size_t dash = cell.find('-');
    return dash != std::string_view::npos && time_of_day(text::trimmed(cell.substr(0, dash))) &&
           time_of_day(text::trimmed(cell.substr(dash + 1)));
}

/// A cell's number, or its minutes if it is like 0:15.
std::optional<Rational> value_of(std::string cell) {
    std::ranges::replace(cell, ',', '.');
    try {
        return UserClock{.start = 0}.read(cell);
    } catch (const InvalidInput&) {
        return std::nullopt;
    }
}

} // namespace

UnusedColumns::UnusedColumns(const Table& table, std::span<const std::size_t> positions,
                             const InstanceOverrides& overrides, bool has_weights)
    : table_(&table), overrides_(&overrides), has_weights_(has_weights) {
    constexpr std::size_t most_watched = 200; // Each takes time in every row, however short the row is.
    for (const std::size_t position : positions) {
        const Kind* const kind = kind_of(position);
        if (columns_.size() < most_watched && !kind->consequence.empty() &&
            (kind->role != Kind::weight || !has_weights)) {
            columns_.push_back({.position = position, .kind = kind});
        }
    }
}

const UnusedColumns::Kind* UnusedColumns::kind_of(std::size_t position) const {
    const std::string& header = table_->headers()[position];
    const auto is_this_machine = [&](const std::string& name) { return plain_header(name) == plain_header(header); };
    if (overrides_->machine_names && std::ranges::any_of(*overrides_->machine_names, is_this_machine)) {
        return &Kind::all[Kind::machines];
    }
    // pandas writes its index first, without a header.
    if (header_key(header) == "no" || (header.empty() && position == 0)) {
        return &Kind::all[Kind::identifier];
    }
    std::vector<std::string> words = words_of(header);
    // A slip such as "relase" counts as the word that was meant.
    constexpr auto meant = std::to_array<std::string_view>({"release", "arrival", "deadline", "unavailable"});
    words.emplace_back(text::nearest_word(plain_header(header), meant).value_or(""));
    return std::ranges::find_if(Kind::all, [&](const Kind& kind) {
        return kind.role == Kind::unknown ||
               std::ranges::any_of(words, [&](const std::string& word) { return is_listed(word, kind.words); });
    });
}

void UnusedColumns::look() {
    constexpr std::int64_t rows_that_show_a_type = 1000;
    ++rows_;
    for (Watched& column : columns_) {
        const std::string_view cell = table_->text(column.position);
        if (rows_ == 1) {
            column.first = cell;
        }
        column.differs = column.differs || cell != column.first;
        column.is_numeric = column.is_numeric && (rows_ > rows_that_show_a_type || is_number_or_tick(cell));
        if (column.kind->role == Kind::identifier && column.highest <= limits::jobs) {
            std::int64_t number = 0;
            const bool is_whole = std::from_chars(cell.begin(), cell.end(), number).ptr == cell.end() && number >= 1;
            column.highest = std::max<std::int64_t>(column.highest, is_whole ? number : limits::jobs + 1);
            column.counts_rows = column.counts_rows && number == rows_;
        }
    }
}

bool UnusedColumns::matters(const Watched& column) const {
    const Kind::Role role = column.kind->role;
    if (role == Kind::identifier) {
        // Only if each could be taken for the number of a row.
        return column.highest == rows_ && !column.counts_rows;
    }
    if (role == Kind::unknown) {
        return column.is_numeric && (column.differs || is_clock_interval(column.first));
    }
    if (column.differs || column.first.empty()) {
        return column.differs;
    }
    // All jobs have one value, which may be just what is assumed.
    const std::optional<Rational> value = value_of(column.first);
    switch (role) {
    case Kind::release: return value != 0 && (!value || value != overrides_->start);
    case Kind::duration: return value != overrides_->time_unit.value_or(1);
    case Kind::machines: return value == 0;
    case Kind::weight:
    case Kind::copies: return value && value != 1;
    default: return role == Kind::deadline || (role == Kind::absence && column.first.find(':') != std::string::npos);
    }
}

std::string UnusedColumns::remedy_for(const Watched& column) const {
    const std::string name = as_argument(table_->name_of(column.position));
    const std::optional<Rational> value = value_of(column.first);
    switch (column.kind->role) {
    case Kind::weight: return fmt::format("--column weight={} if a larger number is more urgent, or ", name);
    case Kind::absence: return fmt::format("--column unavailable={}, --break if it is for all jobs, or ", name);
    case Kind::release: return fmt::format("--column release={}, or ", name);
    case Kind::deadline: return fmt::format("--column deadline={0}, --column due={0} if it may be missed, or ", name);
    case Kind::identifier: return fmt::format("--column name={}, or ", name);
    case Kind::duration: return !column.differs && value > 0 ? fmt::format("--time-unit {}, or ", *value) : "";
    case Kind::unknown:
        if (is_clock_interval(column.first)) {
            return fmt::format("--column unavailable={} if the jobs are away then, or ", name);
        }
        return has_weights_ ? "" : fmt::format("--column weight={} if it holds weights, or ", name);
    default: return "";
    }
}

void UnusedColumns::warn() const {
    constexpr std::size_t most_listed = 8;
    for (const Kind& kind : Kind::all) {
        std::vector<const Watched*> found;
        for (const Watched& column : columns_) {
            if (column.kind == &kind && matters(column)) {
                found.push_back(&column);
            }
        }
        std::string names;
        std::string flags;
        for (const Watched* column : std::span(found).first(std::min(found.size(), most_listed))) {
            const std::string name = table_->name_of(column->position);
            names += (names.empty() ? "" : ", ") + text::quote(name);
            flags += (flags.empty() ? "" : " ") + ("--ignore-column " + as_argument(name));
        }
        if (found.size() == 1) {
            table_->input().warn(Doubt::columns, fmt::format("the column {} is not used, so {}. Add {}{}", names,
                                                             kind.consequence, remedy_for(*found.front()), flags));
        } else if (!found.empty()) {
            // Several columns of numbers are often one for each station.
            const std::string_view consequence =
                kind.role == Kind::unknown ? Kind::all[Kind::machines].consequence : kind.consequence;
            table_->input().warn(
                Doubt::columns, fmt::format("the columns {}{} are not used, so {}. Choose one with --column, or add {}",
                                            names, found.size() > most_listed ? " and more" : "", consequence, flags));
        }
    }
}

} // namespace unitshop::detail
