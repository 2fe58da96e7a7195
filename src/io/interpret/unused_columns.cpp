// The columns of a job list that are not read.

#include "clock/spellings.hpp"
#include "io/formats.hpp"
#include "io/interpret/accounting.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

/// What comes of leaving out a column that seems to have this meaning.
std::string_view consequence_of(Meaning meaning) {
    switch (meaning) {
    case Meaning::weight: return "every job has weight 1";
    case Meaning::unavailable: return "no job is absent for it";
    case Meaning::release: return "no job has to wait for it to start";
    case Meaning::deadline: return "no job has to be done by then";
    case Meaning::available: return "those times limit no job";
    case Meaning::duration: return "all operations take equally long";
    case Meaning::copies: return "each row is one job";
    case Meaning::order: return "jobs may run in any order";
    case Meaning::machine: return "every job gets the same work on the same machines, and none can be skipped";
    case Meaning::identifier: return "a schedule that gives these numbers is read as giving rows";
    case Meaning::day: return "every job may come at any time of one and the same day";
    default: return "what it says of the jobs has no effect";
    }
}

/// A cell's number, or its minutes if it is like 0:15.
std::optional<Rational> value_of(std::string_view cell) {
    std::string with_point(cell);
    std::ranges::replace(with_point, ',', '.');
    try {
        return UserClock{.start = 0}.read(with_point);
    } catch (const InvalidInput&) {
        return std::nullopt;
    }
}

/// Also in prose, such as "only after 11:00", but not in a date.
bool has_times_of_day(const Sheet::Column& column) {
    return std::ranges::any_of(column.cells, [](const Sheet::Cell& cell) {
        const std::string_view text = cell.text();
        for (std::size_t colon = 1; cell.type == CellType::text && colon < text.size(); ++colon) {
            if (text[colon] == ':' && time_of_day(text.substr(colon - 1, 4))) {
                return true;
            }
        }
        return cell.type == CellType::time ||
               (cell.type == CellType::intervals && text.find_first_of(":mM") != std::string_view::npos);
    });
}

class UnusedColumns {
public:
    UnusedColumns(const Sheet& sheet, const Columns& columns, const InstanceOverrides& overrides)
        : sheet_(&sheet), table_(&sheet.table()), columns_(&columns), overrides_(&overrides) {}

    void warn() const {
        constexpr std::size_t most_warnings = 8;
        std::vector<std::pair<std::size_t, Meaning>> found;
        std::vector<std::size_t> stations;
        for (const std::size_t position : columns_->unused()) {
            if (const Meaning meaning = (*sheet_)[position].filled() > 0 ? seeming_meaning(position) : Meaning::remark;
                matters(position, meaning)) {
                found.emplace_back(position, meaning);
                if (meaning == Meaning::machine || meaning == Meaning::unknown) {
                    stations.push_back(position);
                }
            }
        }
        // Several columns of numbers or ticks are often one for each station.
        if (stations.size() > 1) {
            std::erase_if(found,
                          [&](const auto& column) { return std::ranges::binary_search(stations, column.first); });
            warn_of(stations, Meaning::machine, offer(stations.front(), Meaning::unknown));
        }
        std::vector<std::size_t> rest;
        for (std::size_t k = 0; k < found.size(); ++k) {
            const auto [position, meaning] = found[k];
            if (k >= most_warnings) {
                rest.push_back(position);
            } else if (k + 1 < found.size() && found[k + 1].first == position + 1 && are_ends(position, position + 1)) {
                warn_of({position, position + 1}, Meaning::available, offer_for_ends(position, position + 1));
                ++k;
            } else {
                warn_of({position}, meaning, offer(position, meaning));
            }
        }
        if (!rest.empty()) {
            warn_of(rest, Meaning::unknown, "");
        }
    }

private:
    /// Whether --column would help, and would not displace another column of times.
    [[nodiscard]] bool can_take(std::size_t position, Meaning meaning) const {
        const bool is_single = meaning >= Meaning::due && meaning <= Meaning::deadline;
        return can_hold(*sheet_, position, meaning, *overrides_) && !(is_single && (*columns_)[meaning]);
    }

    /// The header says what a column is about, unless its cells say more: times of day are about availability, whatever
    /// they are called.
    [[nodiscard]] Meaning seeming_meaning(std::size_t position) const {
        constexpr int longest_operation = 5 * 60; // In minutes. A time such as 0:15 is a length.
        const Sheet::Column& column = (*sheet_)[position];
        const Header header = normalised(table_->headers()[position]);
        const auto is_this = [&](const std::string& name) { return normalised(name).phrase == header.phrase; };
        const Meaning hint = hint_of(header);
        if (has_times_of_day(column) && !is_availability(hint)) {
            const std::optional<Rational> first = value_of(column.first().text());
            return hint == Meaning::duration && first && first < longest_operation ? hint : Meaning::available;
        }
        if (overrides_->machine_names && std::ranges::any_of(*overrides_->machine_names, is_this)) {
            return Meaning::machine;
        }
        // pandas writes its index first, without a header.
        if (header.key.empty() && position == 0) {
            return Meaning::identifier;
        }
        if (hint != Meaning::unknown) {
            return hint;
        }
        if (2 * column.count(CellType::date) > column.filled()) {
            return Meaning::day;
        }
        return 2 * column.count(CellType::text) > column.filled() ? Meaning::remark : Meaning::unknown;
    }

    [[nodiscard]] bool matters(std::size_t position, Meaning meaning) const {
        if (meaning == Meaning::remark || (meaning >= Meaning::label && meaning <= Meaning::group) ||
            (meaning == Meaning::weight && (*columns_)[Meaning::weight])) {
            return false;
        }
        const Sheet::Column& column = (*sheet_)[position];
        if (meaning == Meaning::identifier) {
            return shuffles_rows(column);
        }
        const std::string_view first = column.first().text();
        const bool has_several = std::ranges::any_of(column.cells, [&](const Sheet::Cell& cell) {
            return cell.type != CellType::blank && cell.text() != first;
        });
        if (meaning == Meaning::day) {
            return has_several && (overrides_->start || column.count(CellType::date) == 0);
        }
        if (has_several || column.filled() < sheet_->rows()) {
            return true;
        }
        // All jobs have one value, which may be just what is assumed.
        const std::optional<Rational> value = value_of(first);
        switch (meaning) {
        case Meaning::available:
        case Meaning::release: return value != 0 && (!value || value != overrides_->start);
        case Meaning::duration: return value != overrides_->time_unit.value_or(1);
        case Meaning::machine: return value == 0;
        case Meaning::weight:
        case Meaning::copies: return value && value != 1;
        case Meaning::unavailable:
            return column.first().type == CellType::time || column.first().type == CellType::intervals;
        default: return meaning == Meaning::deadline;
        }
    }

    /// Whether each cell could be taken for the number of a row, though not each is that of its own.
    [[nodiscard]] bool shuffles_rows(const Sheet::Column& column) const {
        std::int64_t highest = 0;
        bool counts_rows = true;
        for (const Sheet::Cell& cell : column.cells) {
            const std::int64_t number = short_whole_number(cell.text()).value_or(0);
            highest = std::max<std::int64_t>(highest, number >= 1 ? number : limits::jobs + 1);
            counts_rows = counts_rows && number == cell.row + 1;
        }
        return std::cmp_equal(highest, sheet_->rows()) && !counts_rows && !first_repeat(column);
    }

    /// Whether each row has a time of day in both columns or in neither, and the second is the later.
    [[nodiscard]] bool are_ends(std::size_t from, std::size_t to) const {
        const auto begins_before_end = [&](const Sheet::Cell& cell) {
            const std::optional<Rational> time = spelled_time_of_day(cell.text());
            return cell.type == CellType::blank || (time && time < spelled_time_of_day((*sheet_)[to].text(cell.row)));
        };
        return (*sheet_)[from].filled() == (*sheet_)[to].filled() &&
               std::ranges::all_of((*sheet_)[from].cells, begins_before_end);
    }

    [[nodiscard]] std::string offer_for_ends(std::size_t from, std::size_t to) const {
        std::string flags;
        if (can_take(from, Meaning::unavailable_from)) {
            flags +=
                fmt::format("{} {} if the jobs are away between them, or ",
                            table_->flag_to_read(from, "unavailable_from"), table_->flag_to_read(to, "unavailable_to"));
        }
        if (can_take(from, Meaning::release) && can_take(to, Meaning::deadline)) {
            flags += fmt::format("{} {} if they are there only then, or ", table_->flag_to_read(from, "release"),
                                 table_->flag_to_read(to, "deadline"));
        }
        return flags;
    }

    /// The flags that would put the column to use, each followed by ", or ".
    [[nodiscard]] std::string offer(std::size_t position, Meaning seems) const {
        std::string flags;
        const auto add = [&](bool is_likely, Meaning meaning, std::string_view condition) {
            if (is_likely && can_take(position, meaning)) {
                flags +=
                    fmt::format("{} if {}, or ", table_->flag_to_read(position, heading_of(meaning).name()), condition);
            }
        };
        const Sheet::Column& column = (*sheet_)[position];
        const bool is_any_time = wants_intervals(seems);
        add(seems == Meaning::weight, Meaning::weight, "a larger number is more urgent");
        add(seems == Meaning::unknown && !(*columns_)[Meaning::weight], Meaning::weight, "it holds weights");
        add(is_any_time || seems == Meaning::release, Meaning::release, "the jobs arrive then");
        add(is_any_time || seems == Meaning::deadline, Meaning::deadline, "they must be done by then");
        add(seems == Meaning::deadline, Meaning::due, "that may be missed");
        add(is_availability(seems) || seems == Meaning::unknown, Meaning::unavailable, "the jobs are away then");
        add(is_availability(seems) && seems != Meaning::unavailable, Meaning::available, "they are there only then");
        if (seems == Meaning::identifier) {
            flags += table_->flag_to_read(position, "name") + ", or ";
        }
        const auto is_first = [&](const Sheet::Cell& cell) { return cell.text() == column.first().text(); };
        if (const auto length = value_of(column.first().text());
            seems == Meaning::duration && length > 0 &&
            std::cmp_equal(std::ranges::count_if(column.cells, is_first), sheet_->rows())) {
            flags += fmt::format("--time-unit {}, or ", *length);
        }
        return flags;
    }

    void warn_of(const std::vector<std::size_t>& positions, Meaning meaning, std::string_view offers) const {
        const bool needs_start = !overrides_->start && has_times_of_day((*sheet_)[positions.front()]);
        table_->input().warn(Doubt::columns, fmt::format("the column{} {} {} not used, so {}. {} {}{}",
                                                         positions.size() > 1 ? "s" : "", table_->names_of(positions),
                                                         positions.size() > 1 ? "are" : "is", consequence_of(meaning),
                                                         needs_start ? "Times of day need --start; or add" : "Add",
                                                         offers, table_->flags_to_ignore(positions)));
    }

    const Sheet* sheet_;
    const Table* table_;
    const Columns* columns_;
    const InstanceOverrides* overrides_;
};

} // namespace

bool can_hold(const Sheet& sheet, std::size_t position, Meaning meaning, const InstanceOverrides& overrides) {
    const Sheet::Column& column = sheet[position];
    if ((meaning <= Meaning::due && column.filled() < sheet.rows()) || (!overrides.start && has_times_of_day(column))) {
        return false;
    }
    if (meaning == Meaning::weight) {
        return std::ranges::all_of(
            column.cells, [](const Sheet::Cell& cell) { return cell.type == CellType::number && *cell.begin != '-'; });
    }
    return column.count_fitting(meaning) == column.filled();
}

void doubt_unused_columns(const Sheet& sheet, const Columns& columns, const InstanceOverrides& overrides) {
    UnusedColumns(sheet, columns, overrides).warn();
}

} // namespace unitshop::detail
