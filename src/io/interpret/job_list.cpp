// A table with a row for each job: the third stage of reading, in which typed cells become an instance.
//
// Every cell is accounted for. It is read, or dismissed by the options, or its column or row is named in a note if that
// is plainly harmless and in a warning if not.

#include "io/doubts.hpp"
#include "io/formats.hpp"
#include "io/interpret/accounting.hpp"
#include "io/interpret/availability.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

/// Whether a cell such as 3/14 or 14/3 may be a month and a day, which is how a spreadsheet saves a date without a
/// year.
bool may_be_month_and_day(std::string_view cell) {
    const std::size_t bar = cell.size() <= 5 ? cell.find('/') : std::string_view::npos;
    if (bar == std::string_view::npos) {
        return false;
    }
    const auto [less, more] =
        std::ranges::minmax({short_whole_number(cell.substr(0, bar)), short_whole_number(cell.substr(bar + 1))});
    return less >= 1 && less <= 12 && more <= 31;
}

/// For a list without a column "name": the first of `unused` that tells the rows apart. One whose header says that it
/// holds people or teams comes before others, and may hold numbers. Failing that, a column of people in which one is
/// repeated, so that this is seen.
std::optional<std::size_t> find_names(const Sheet& sheet, std::span<const std::size_t> unused) {
    std::optional<std::size_t> distinct_text;
    std::optional<std::size_t> people;
    for (const std::size_t position : unused) {
        const Sheet::Column& column = sheet[position];
        if (2 * column.filled() < sheet.rows()) {
            continue;
        }
        const Header header = normalised(sheet.table().headers()[position]);
        const Meaning hint = hint_of(header);
        const bool is_text = 2 * column.count(CellType::text) > column.filled();
        const bool is_label = hint >= Meaning::identifier && hint <= Meaning::group;
        const bool says_who = is_label && may_head_names(header);
        if (says_who && !first_repeat(column)) {
            return position;
        }
        if (!distinct_text && is_text && (is_label || hint == Meaning::unknown) && !first_repeat(column)) {
            distinct_text = position;
        }
        people = !people && says_who && hint == Meaning::person ? position : people;
    }
    return people && (!distinct_text || people < distinct_text) ? people : distinct_text;
}

std::vector<std::size_t> positions_of(std::span<const Columns::Use> uses) {
    std::vector<std::size_t> positions;
    for (const Columns::Use& use : uses) {
        std::ranges::copy(use.positions(), std::back_inserter(positions));
    }
    return positions;
}

class JobListReader {
public:
    JobListReader(Table& table, const InstanceOverrides& overrides)
        : table_(&table), overrides_(&overrides), columns_(table, of_jobs), sheet_(table),
          clock_{.unit = overrides.time_unit.value_or(1), .start = overrides.start},
          needs_due_dates_(overrides.objective && uses_due_dates(*overrides.objective)) {}

    Draft read() && {
        if (clock_.unit <= 0) {
            table_->input().fail(fmt::format("time unit: must be positive, not {}", clock_.unit));
        }
        if (sheet_.rows() == 0) {
            table_->fail(table_->header_row(), "there are no jobs below the header");
        }
        doubt_header();
        choose_names();
        const std::vector<Columns::Use> availability = availability_in(sheet_, columns_);
        columns_.account_for_unused(
            [&](std::size_t at) { return sheet_[at].filled() == 0; },
            [&](std::size_t at, Meaning meaning) { return can_hold(sheet_, at, meaning, *overrides_); });
        require_columns();

        Draft draft{.flags_without_availability = table_->flags_to_ignore(positions_of(availability))};
        std::vector<Job>& jobs = draft.instance.jobs;
        read_names(jobs);
        TimeReader due_dates = sheet_.time_reader({.start = clock_.start}); // They are scaled with the objective.
        TimeReader times = sheet_.time_reader(clock_);
        in_place([&] {
            if (!is_guess(Meaning::weight)) {
                read_weights(jobs);
            }
            if (needs_due_dates_) {
                read_due_dates(due_dates, jobs);
            }
            read_availability(sheet_, availability, times, jobs);
        });
        sheet_.numbers().settle();
        read_what_is_not_needed(jobs);

        doubt_rows(sheet_, jobs, !is_guess(Meaning::name) && !is_guess(Meaning::weight));
        doubt_unused_columns(sheet_, columns_, *overrides_);
        doubt_empty_rows(!availability.empty());
        doubt_dates();
        doubt_times(table_->input(), due_dates);
        doubt_times(table_->input(), times);
        return draft;
    }

private:
    /// A column that is known only by an alias, such as "w", may mean something else. In a table that is a job list
    /// without it, trouble in such a column is no reason to refuse the file.
    [[nodiscard]] bool is_guess(Meaning meaning) {
        const std::vector<Columns::Use>& uses = columns_.uses();
        const auto use = std::ranges::find(uses, meaning, &Columns::Use::meaning);
        const auto is_sure = [](const Columns::Use& other) { return other.basis != Match::Basis::alias; };
        return use != uses.end() && !is_sure(*use) &&
               (std::ranges::any_of(uses, is_sure) || (meaning == Meaning::name && has_found_names_));
    }

    void doubt_header() const {
        const Layout& layout = table_->layout();
        const std::string row = table_->address(table_->header_row());
        if (!layout.rival_header.empty()) {
            table_->input().warn(
                Doubt::rows, fmt::format("{} is read as the header, but what is above it is too full for a title. Add "
                                         "--column name={} if that is the header, or --accept rows",
                                         row, as_argument(layout.rival_header)));
        } else if (layout.is_guessed) {
            table_->input().warn(
                Doubt::rows, fmt::format("{} is read as the header, though none of its words is known. If it "
                                         "is a job, put a header such as \"name\" above it; if not, add --accept rows",
                                         row));
        }
    }

    void choose_names() {
        if (const auto found = columns_[Meaning::name] ? std::nullopt : find_names(sheet_, columns_.unused())) {
            columns_.uses().push_back({{.meaning = Meaning::name}, *found});
            table_->input().note(fmt::format("it reads {} as name", table_->names_of({*found})));
            has_found_names_ = true;
        }
        if (const std::optional<std::size_t> position = columns_[Meaning::name]) {
            sheet_.name_jobs_by(*position);
        }
    }

    void require_columns() {
        if (columns_.uses().empty() && !table_->headers().empty() &&
            table_->input().options().ignored_columns.empty()) {
            table_->fail(table_->header_row(),
                         "it seems to be the header, but names no known column (name, weight, due, release, deadline, "
                         "unavailable); check its quotes, or add a flag such as --column name=HEADER");
        }
        if (needs_due_dates_ && !columns_[Meaning::due]) {
            const std::optional<std::size_t> deadlines = columns_[Meaning::deadline];
            const bool would_help = deadlines && can_hold(sheet_, *deadlines, Meaning::due, *overrides_);
            table_->fail(table_->header_row(),
                         "the objective needs a \"due\" column; if it has another header, add " +
                             (would_help ? table_->flag_to_read(*deadlines, "due") : "--column due=HEADER"));
        }
    }

    /// Adds the sheet's current cell to what `read` throws.
    template <class Read> void in_place(Read read) {
        try {
            read();
        } catch (const InvalidInput& error) {
            refuse("{}: {}{}", sheet_.place(), error.what(), advice_on_row(sheet_, sheet_.current_row()));
        }
    }

    void read_names(std::vector<Job>& jobs) {
        const std::optional<std::size_t> position = sheet_.names();
        if (const auto repeat = position ? first_repeat(sheet_[*position]) : std::nullopt) {
            const std::string place = sheet_.place(*position, repeat->first.row);
            const std::string complaint =
                fmt::format("the name {} is repeated from {}; give each job its own", text::quote(repeat->first.text()),
                            table_->address(sheet_.row(repeat->second.row), *position));
            if (!is_guess(Meaning::name)) {
                refuse("{}: {}{}", place, complaint, advice_on_row(sheet_, repeat->first.row));
            }
            table_->input().warn(Doubt::repeats, place,
                                 complaint + ", or add --accept repeats if the rows are different jobs");
        }
        jobs.resize(sheet_.job_of(sheet_.rows() - 1) + 1);
        if (position) {
            for (const Sheet::Cell& cell : sheet_[*position].cells) {
                jobs[sheet_.job_of(cell.row)].name = cell.text();
            }
        }
    }

    /// An empty cell could be 0, the default or an oversight. Only JSON can leave one out, and so ask for the default.
    void require_numbers(std::size_t position, bool has_default) {
        const Sheet::Column& column = sheet_[position];
        auto cell = column.cells.begin();
        for (std::size_t row = 0; row < sheet_.rows() && column.filled() < sheet_.rows(); ++row) {
            const bool is_there = cell != column.cells.end() && cell->row == row;
            const bool is_needed = (!has_default || table_->layout().style != Layout::Style::json) &&
                                   (row == 0 || sheet_.job_of(row) != sheet_.job_of(row - 1));
            if (is_there ? (cell++)->type == CellType::blank : is_needed) {
                sheet_.go_to(position, row);
                static_cast<void>(sheet_.number(column.text(row))); // It says what is wrong.
            }
        }
    }

    void read_weights(std::span<Job> jobs) {
        if (const std::optional<std::size_t> position = columns_[Meaning::weight]) {
            sheet_.read_column(*position, true, [&](const Sheet::Cell& cell, std::size_t job) {
                jobs[job].weight = weight_from(sheet_.number(cell.text()));
            });
            require_numbers(*position, true);
        }
    }

    void read_due_dates(TimeReader& times, std::span<Job> jobs) {
        const std::size_t position = *columns_[Meaning::due];
        const bool midnight_is_next = clock_.start > 0;
        sheet_.read_column(position, true, [&](const Sheet::Cell& cell, std::size_t) { times.preview(cell.text()); });
        sheet_.read_column(position, true, [&](const Sheet::Cell& cell, std::size_t job) {
            jobs[job].due = times.time(cell.text(), midnight_is_next);
        });
        if (needs_due_dates_) {
            require_numbers(position, false);
        }
    }

    /// Guessed weights, and due dates that the objective does not use. Either is dropped if it cannot be read.
    void read_what_is_not_needed(std::span<Job> jobs) {
        const auto complaint_of = [&](const auto& read) -> std::string {
            const CellNumbers before = sheet_.numbers();
            try {
                in_place(read);
                sheet_.numbers().settle();
                return "";
            } catch (const InvalidInput& error) {
                sheet_.numbers() = before;
                return error.what();
            }
        };
        if (const std::string complaint = is_guess(Meaning::weight) ? complaint_of([&] { read_weights(jobs); }) : "";
            !complaint.empty()) {
            const std::size_t position = *columns_[Meaning::weight];
            std::ranges::for_each(jobs, [](Job& job) { job.weight = 1; });
            table_->input().warn(
                Doubt::columns, complaint,
                fmt::format("the column {} is therefore not used, and every job has weight 1. Mend the cell, or add {}",
                            table_->names_of({position}), table_->flags_to_ignore({position})));
        }
        TimeReader times = sheet_.time_reader({.start = clock_.start});
        if (const auto position = columns_[Meaning::due];
            position && !needs_due_dates_ && !complaint_of([&] { read_due_dates(times, jobs); }).empty()) {
            std::ranges::for_each(jobs, [](Job& job) { job.due.reset(); });
            table_->input().note("ignored columns: " + table_->names_of({*position}));
        }
    }

    /// Empty rows are passed over. But where no cell has to be filled in, one may stand for a job that is always there.
    void doubt_empty_rows(bool has_availability) const {
        if (has_availability && !sheet_.rows_after_gaps().empty() && !sheet_.names() && !columns_[Meaning::weight] &&
            !needs_due_dates_) {
            table_->input().warn(Doubt::columns,
                                 fmt::format("row {} is empty, and is not read as a job. If it is one, give the jobs a "
                                             "column \"name\"; if not, add --accept columns",
                                             sheet_.row(sheet_.rows_after_gaps().front()).number - 1));
        }
    }

    void doubt_dates() {
        if (!needs_due_dates_) {
            return;
        }
        const std::size_t position = *columns_[Meaning::due];
        const auto& cells = sheet_[position].cells;
        if (const auto date = std::ranges::find_if(cells, may_be_month_and_day, &Sheet::Cell::text);
            date != cells.end()) {
            sheet_.go_to(position, date->row);
            table_->input().warn(
                Doubt::dates, sheet_.place(),
                fmt::format("{} is read as the fraction {}, but may be a date; so may others in its column. Write due "
                            "dates as times from the start, or add --accept dates if they are fractions",
                            text::quote(date->text()), sheet_.number(date->text())));
        }
    }

    Table* table_;
    const InstanceOverrides* overrides_;
    Columns columns_;
    Sheet sheet_;
    UserClock clock_;
    bool needs_due_dates_;
    bool has_found_names_ = false; // By their cells, and not by a known header.
};

} // namespace

Draft read_job_list(Table& table, const InstanceOverrides& overrides) {
    return JobListReader(table, overrides).read();
}

} // namespace unitshop::detail
