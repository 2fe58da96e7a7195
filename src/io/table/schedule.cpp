// Reading schedules in CSV, where jobs and machines go by number, by name or by both.

#include "io/table/table.hpp"
#include "io/formats.hpp"
#include "message/text.hpp"

#include <algorithm>
#include <unordered_map>

namespace unitshop::detail {
namespace {

// Jobs and machines have three columns each: either, number and name.
enum : std::size_t { job_columns = 0, machine_columns = 3, start_column = 6, end_column = 7 };

constexpr auto schedule_columns =
    std::to_array<Column>({{.name = "job", .affects_result = false},
                           {.name = "job number", .affects_result = false},
                           {.name = "job name", .synonym = "name", .affects_result = false},
                           {.name = "machine", .affects_result = false},
                           {.name = "machine number", .affects_result = false},
                           {.name = "machine name", .affects_result = false},
                           {.name = "start", .synonym = "start time"},
                           {.name = "end", .synonym = "end time"}});

bool is_digits(std::string_view text) {
    return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

/// Without the apostrophe that keeps a spreadsheet from reading a formula.
std::string_view unguarded(std::string_view cell) {
    return cell.starts_with('\'') ? text::trimmed(cell.substr(1)) : cell;
}

/// Finds the job, or the machine, of a row.
class Roster {
public:
    Roster(Table& table, std::size_t first_column, std::vector<std::string_view> names)
        : table_(&table), noun_(schedule_columns[first_column].name), names_(std::move(names)),
          number_(table.has(first_column + 1) ? first_column + 1 : first_column), name_(first_column + 2),
          may_hold_names_(number_ == first_column) {
        if (!table.has(number_) && !table.has(name_)) {
            table.fail(table.row(), fmt::format("the header has no \"{}\" column", noun_));
        }
        for (int index = 0; index < std::ssize(names_); ++index) {
            names_[index] = text::trimmed(names_[index]);
            if (!names_[index].empty()) {
                const auto [entry, is_new] = index_of_.emplace(names_[index], index);
                entry->second = is_new ? index : several;
            }
        }
    }

    /// From 0. A number may be out of range, which is for the checker to report.
    int index() {
        const std::string_view name = table_->text(name_);
        if (!table_->has(number_)) {
            return by_name(name_);
        }
        const int found = may_hold_names_ ? by_either() : by_number();
        if (name.empty() || is_called(found, name)) {
            return found;
        }
        if (named(name)) {
            fail(name_, fmt::format("{} is not the name of {} {}, which is in cell {}", text::quote(name), noun_,
                                    found + 1, table_->address(table_->row(), number_)));
        }
        return found;
    }

private:
    static constexpr int several = -1;

    [[noreturn]] void fail(std::size_t column, std::string_view cause) const {
        table_->fail(table_->row(), column, cause);
    }
    [[nodiscard]] bool exists(int index) const { return index >= 0 && index < std::ssize(names_); }
    [[nodiscard]] bool is_called(int index, std::string_view name) const {
        return exists(index) && (names_[index] == name || names_[index] == unguarded(name));
    }
    [[nodiscard]] std::optional<int> named(std::string_view name) const {
        auto entry = index_of_.find(name);
        entry = entry == index_of_.end() && name.starts_with('\'') ? index_of_.find(unguarded(name)) : entry;
        return entry == index_of_.end() ? std::nullopt : std::optional(entry->second);
    }

    int by_number() {
        const Rational number = table_->number(number_);
        return table_->located(number_, [&] { return index_from(number); }) - 1;
    }

    [[nodiscard]] int by_name(std::size_t column) const {
        const std::string_view name = table_->text(column);
        const std::optional<int> found = named(name);
        if (found == several) {
            fail(column, fmt::format("{} is ambiguous, since several {}s have this name; use numbers",
                                     text::quote(name), noun_));
        }
        if (found) {
            return *found;
        }
        // Timetables show those without a name as J3 and M2.
        if (name.size() < 10 && text::lowercase(name).starts_with(noun_.front()) && is_digits(name.substr(1))) {
            return index_from(parse_number(name.substr(1), limits::digits)) - 1;
        }
        fail(column,
             name.empty() ? "it is empty" : fmt::format("no {} is called {}{}", noun_, text::quote(name), hint(name)));
    }

    [[nodiscard]] std::string_view hint(std::string_view unknown_name) const {
        if (index_of_.empty()) {
            return "; the instance gives no names, so use numbers";
        }
        const bool has_accents =
            text::combining_accents(unknown_name) > 0 || std::ranges::any_of(names_, text::combining_accents);
        return has_accents ? "; accents stored apart from their letters match only when both files store them so" : "";
    }

    int by_either() {
        const std::string_view cell = table_->text(number_);
        const bool is_whole = is_digits(cell.substr(cell.starts_with('-') ? 1 : 0));
        if (!is_whole) {
            const bool is_number =
                !cell.empty() && cell.find_first_not_of("0123456789+-.,eE") == std::string_view::npos;
            return is_number && !named(cell) ? by_number() : by_name(number_);
        }
        const int numbered = by_number();
        // A column of names beside it makes this one a column of numbers.
        if (table_->has(name_) || index_of_.empty() || !named(cell) || is_called(numbered, cell)) {
            return numbered;
        }
        if (exists(numbered)) {
            fail(
                number_,
                fmt::format(
                    R"({0} is ambiguous: it is the number of one {1} and the name of another; call the column "{1}_number" or "{1}_name")",
                    text::quote(cell), noun_));
        }
        return by_name(number_);
    }

    Table* table_;
    std::string_view noun_;
    std::vector<std::string_view> names_;
    std::unordered_map<std::string_view, int> index_of_;
    std::size_t number_;
    std::size_t name_;
    bool may_hold_names_;
};

} // namespace

bool has_schedule_header(std::string_view start_of_file) {
    const std::optional<Layout> layout =
        start_of_file.starts_with('{') ? std::nullopt : find_layout(start_of_file, schedule_columns);
    return layout && layout->named_columns >= 4;
}

std::optional<Schedule> read_schedule_table(Input& input, const Instance& instance) {
    const std::optional<Layout> layout = find_layout(input.ahead(), schedule_columns);
    if (!layout) {
        return std::nullopt;
    }
    Table table(input, *layout, schedule_columns, limits::result_digits);
    for (const std::size_t column : {start_column, end_column}) {
        if (!table.has(column)) {
            table.fail(table.row(),
                       fmt::format("the header has no \"{}\" column; a schedule needs job, machine, start and end",
                                   schedule_columns[column].name));
        }
    }
    std::vector<std::string_view> job_names(instance.jobs.size());
    std::ranges::transform(instance.jobs, job_names.begin(), &Job::name);
    std::vector<std::string_view> machine_names(instance.machine_names.begin(), instance.machine_names.end());
    machine_names.resize(std::clamp(instance.machines, 0, limits::machines));
    Roster jobs(table, job_columns, std::move(job_names));
    Roster machines(table, machine_columns, std::move(machine_names));

    const Rational& unit = instance.time_unit;
    const auto time = [&](std::size_t column) {
        return unit == 1 ? table.number(column) : table.number(column) / unit;
    };
    Schedule schedule;
    while (table.next()) {
        if (std::ssize(schedule) == limits::operations) {
            table.fail(table.row(), fmt::format("there are more pieces than the limit of {}", limits::operations));
        }
        schedule.add(
            {.job = jobs.index(), .machine = machines.index(), .start = time(start_column), .end = time(end_column)});
    }
    return schedule;
}

} // namespace unitshop::detail
