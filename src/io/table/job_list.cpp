// A table with a row for each job.
//
// A column that is known only by an alias, such as "w", may mean something else. In a table that is a job list without
// it, trouble in such a column is therefore no reason to refuse the file: the column is dropped, with a warning.

#include "io/formats.hpp"
#include "io/table/numbers.hpp"
#include "io/table/summary_rows.hpp"
#include "io/table/time_cells.hpp"
#include "io/table/unused_columns.hpp"
#include "message/text.hpp"

#include <algorithm>
#include <bit>
#include <charconv>

namespace unitshop::detail {
namespace {

enum : std::size_t { job_name_column, name_column, weight_column, due_column };

constexpr auto job_list_columns = std::to_array<Column>(
    {{.name = "job name", .subject = "job"},
     {.name = "name",
      .synonym = "job",
      .aliases = "name job jobname jobtitle taskname task activity names jobid id jobno jobnumber jobnum jobnr jobcode "
                 "taskid taskno orderid orderno ordernumber j teamname team teams patient candidate participant ",
      .subject = "job"},
     {.name = "weight",
      .aliases = "weight weights weighting jobweight wt wgt w wj wi ",
      .guard = Column::Guard::phrases},
     {.name = "due",
      .synonym = "due date",
      .aliases = "due duedate duedates duetime dueat dueby dues dd d dj di ",
      .guard = Column::Guard::phrases}});

/// Whether a cell such as 3/14 or 14/3 may be a month and a day, which is how a spreadsheet saves a date without a
/// year.
bool may_be_month_and_day(std::string_view cell) {
    const std::size_t bar = cell.size() <= 5 ? cell.find('/') : std::string_view::npos;
    if (bar == std::string_view::npos) {
        return false;
    }
    int first = 0;
    int second = 0;
    std::from_chars(cell.begin(), cell.begin() + bar, first);
    std::from_chars(cell.begin() + bar + 1, cell.end(), second);
    return std::min(first, second) >= 1 && std::min(first, second) <= 12 && std::max(first, second) <= 31;
}

/// The first job whose name an earlier one has, and that one. A flat hash table is several times faster than a map.
std::optional<std::pair<std::size_t, std::size_t>> repeated_name(std::span<const Job> jobs) {
    std::vector<std::uint32_t> slots(std::bit_ceil(2 * jobs.size())); // A job's index + 1, or 0.
    const std::size_t mask = slots.size() - 1;
    for (std::size_t j = 0; j < jobs.size(); ++j) {
        if (jobs[j].name.empty()) {
            continue;
        }
        std::size_t at = std::hash<std::string>()(jobs[j].name) & mask;
        for (; slots[at] != 0; at = (at + 1) & mask) {
            if (jobs[slots[at] - 1].name == jobs[j].name) {
                return std::pair{j, slots[at] - 1};
            }
        }
        slots[at] = static_cast<std::uint32_t>(j + 1);
    }
    return std::nullopt;
}

class JobListReader {
public:
    JobListReader(Table& table, const InstanceOverrides& overrides)
        : table_(&table), numbers_(table, limits::digits), times_(table, job_list_columns, numbers_, overrides),
          columns_(table, job_list_columns, times_.positions()), clock_{.start = overrides.start},
          needs_due_dates_(overrides.objective && uses_due_dates(*overrides.objective)),
          names_(columns_[job_name_column] ? columns_[job_name_column] : columns_[name_column]),
          weights_(columns_[weight_column]), due_dates_(columns_[due_column]), guessed_weights_(table, limits::digits),
          guessed_due_dates_(table, limits::digits), unused_(table, columns_.unused(), overrides, weights_.has_value()),
          summaries_(table) {}

    Draft read() && {
        require_columns();
        std::vector<Job>& jobs = draft_.instance.jobs;
        std::vector<std::int64_t> rows_to_ignore = table_->input().options().ignored_rows;
        for (std::int64_t above = table_->row().number; table_->next(); above = table_->row().number) {
            doubt_empty_row(above);
            if (std::erase(rows_to_ignore, table_->row().number) > 0) {
                continue;
            }
            if (jobs.size() == limits::jobs) {
                table_->fail(table_->row(), fmt::format("there are more jobs than the limit of {}", limits::jobs));
            }
            read_row(add_job(draft_.instance));
            unused_.look();
            summaries_.look(jobs);
        }
        numbers_.settle();
        if (!rows_to_ignore.empty()) {
            table_->input().fail(fmt::format("--ignore-row: row {} holds no job", rows_to_ignore.front()));
        }
        if (jobs.empty()) {
            table_->fail(table_->header_row(), "there are no jobs below the header");
        }
        unless_guessed_wrongly(weight_column, [&] { guessed_weights_.settle(numbers_); });
        unless_guessed_wrongly(due_column, [&] { guessed_due_dates_.settle(numbers_); });
        summaries_.settle(jobs, !is_guess(name_column) && !is_guess(weight_column));
        doubt_names();
        draft_.flags_without_availability = times_.settle(jobs);
        unused_.warn();
        return std::move(draft_);
    }

private:
    [[nodiscard]] bool is_guess(std::size_t column) const {
        return columns_.is_by_alias(column) && table_->layout().is_plain && (column != due_column || !needs_due_dates_);
    }

    void require_columns() const {
        const Table::Row header = table_->row();
        const std::vector<std::string>& headers = table_->headers();
        const auto& options = table_->input().options();
        if (!names_ && !weights_ && !due_dates_ && times_.positions().empty() && !headers.empty() &&
            options.ignored_columns.empty()) {
            table_->fail(header, "it seems to be the header, but names no known column (name, weight, due, release, "
                                 "deadline, unavailable); check its "
                                 "quotes, or add a flag such as --column name=" +
                                     as_argument(table_->name_of(0)));
        }
        if (needs_due_dates_ && !due_dates_) {
            const auto deadline = std::ranges::find(headers, "deadline", header_key);
            table_->fail(header, "the objective needs a \"due\" column; if it has another header, add --column due=" +
                                     (deadline == headers.end() ? "HEADER" : as_argument(*deadline)));
        }
    }

    /// A row of totals or of units often has a cell that is no number. The row is the trouble then, and not the cell.
    void read_row(Job& job) {
        try {
            read_job(job);
        } catch (const InvalidInput& error) {
            const bool is_summary = summaries_.is_labelled();
            if (!is_summary && (!names_ || !job.name.empty())) {
                throw;
            }
            refuse("{}; if it is {}, add --ignore-row {}", error.what(), is_summary ? "a row of totals" : "not a job",
                   table_->row().number);
        }
    }

    void read_job(Job& job) {
        if (names_) {
            job.name = table_->text(*names_);
            rows_.push_back(table_->row());
        }
        if (weights_ && !table_->leaves_out(*weights_)) {
            unless_guessed_wrongly(weight_column, [&] {
                Rational value = (is_guess(weight_column) ? guessed_weights_ : numbers_).number(*weights_);
                job.weight = table_->located(*weights_, [&] { return weight_from(std::move(value)); });
            });
        }
        if (due_dates_ && (needs_due_dates_ || !table_->text(*due_dates_).empty())) {
            unless_guessed_wrongly(due_column, [&] { job.due = read_due_date(*due_dates_); });
        }
        times_.read(job);
    }

    Rational read_due_date(std::size_t position) {
        CellNumbers& numbers = is_guess(due_column) ? guessed_due_dates_ : numbers_;
        const std::string_view cell = table_->text(position);
        std::optional<Rational> due = numbers.time_of_day(position, cell, clock_);
        has_time_of_day_ = has_time_of_day_ || due;
        if (!due) {
            due = numbers.number(position);
            if (clock_.start && !first_in_minutes_) {
                first_in_minutes_ = {table_->row(), *due};
            }
        }
        if (needs_due_dates_ && !due->is_zero() && may_be_month_and_day(cell) && !std::exchange(has_date_, true)) {
            table_->input().warn(
                Doubt::dates, table_->place(table_->row(), position),
                fmt::format("{} is read as the fraction {}, but may be a date; so may others in its column. Write due "
                            "dates as times from the start, or add --accept dates if they are fractions",
                            text::quote(cell), *due));
        }
        if (needs_due_dates_ && has_time_of_day_ && first_in_minutes_ && !std::exchange(has_mixed_times_, true)) {
            const auto& [row, minutes] = *first_in_minutes_;
            table_->input().warn(Doubt::units, table_->place(row, position),
                                 fmt::format("among times of day, {} is read as minutes from the start, that is {}. "
                                             "Write it like 9:30, or add --accept units",
                                             text::number(minutes), clock_.show(minutes)));
        }
        return std::move(*due);
    }

    /// Runs `read`. If that refuses a column that was only guessed, the column is dropped instead.
    template <class Read> void unless_guessed_wrongly(std::size_t column, Read read) {
        try {
            read();
        } catch (const InvalidInput& error) {
            if (!is_guess(column)) {
                throw;
            }
            drop(column, error.what());
        }
    }

    void drop(std::size_t column, std::string_view complaint) {
        if (column == due_column) {
            // The objective does not use them.
            due_dates_.reset();
            std::ranges::for_each(draft_.instance.jobs, [](Job& job) { job.due.reset(); });
        } else if (weights_) {
            const std::string header = table_->name_of(*std::exchange(weights_, std::nullopt));
            std::ranges::for_each(draft_.instance.jobs, [](Job& job) { job.weight = 1; });
            table_->input().warn(Doubt::columns, complaint,
                                 fmt::format("the column {} is therefore not used, and every job has weight 1. Mend "
                                             "the cell, or add --ignore-column {}",
                                             text::quote(header), as_argument(header)));
        }
    }

    /// Empty rows are passed over. But where no cell has to be filled in, one may stand for a job that is always there.
    void doubt_empty_row(std::int64_t above) {
        if (table_->row().number > above + 1 && !names_ && !weights_ && !needs_due_dates_ &&
            table_->layout().style == Layout::Style::delimited && !std::exchange(has_empty_row_, true) &&
            !times_.positions().empty()) {
            table_->input().warn(Doubt::columns,
                                 fmt::format("row {} is empty, and is not read as a job. If it is one, give the jobs a "
                                             "column \"name\"; if not, add --accept columns",
                                             above + 1));
        }
    }

    void doubt_names() const {
        const std::vector<Job>& jobs = draft_.instance.jobs;
        const auto repeated = names_ ? repeated_name(jobs) : std::nullopt;
        if (!repeated) {
            return;
        }
        const auto [again, first] = *repeated;
        const std::string complaint =
            fmt::format("the name {} is repeated from {}; give each job its own", text::quote(jobs[again].name),
                        table_->address(rows_[first], *names_));
        if (!is_guess(name_column)) {
            table_->fail(rows_[again], *names_, complaint);
        }
        table_->input().warn(Doubt::repeats, table_->place(rows_[again], *names_),
                             complaint + ", or add --accept repeats if the rows are different jobs");
    }

    Table* table_;
    CellNumbers numbers_;
    TimeCells times_;
    ColumnMap columns_;
    UserClock clock_;
    bool needs_due_dates_;
    std::optional<std::size_t> names_;
    std::optional<std::size_t> weights_;
    std::optional<std::size_t> due_dates_;
    // A guessed column keeps its decimal marks to itself, since it may yet be dropped.
    CellNumbers guessed_weights_;
    CellNumbers guessed_due_dates_;
    UnusedColumns unused_;
    SummaryRows summaries_;

    Draft draft_;
    std::vector<Table::Row> rows_; // By job, if there are names.
    std::optional<std::pair<Table::Row, Rational>> first_in_minutes_;
    bool has_time_of_day_ = false;
    bool has_mixed_times_ = false;
    bool has_date_ = false;
    bool has_empty_row_ = false;
};

} // namespace

std::optional<Draft> read_job_list(Input& input, const InstanceOverrides& overrides, bool is_json) {
    const Headers headers{
        .columns = job_list_columns, .chosen = input.options().columns, .is_further = heads_availability};
    std::optional<Layout> layout;
    if (!is_json) {
        layout = find_layout(input.ahead(), headers);
    } else if (is_json_table(input.ahead(), headers)) {
        layout = {.style = Layout::Style::json};
    }
    // One word such as "task" may be a caption in a benchmark file.
    if (!layout || (!is_json && !layout->is_plain && layout->known_columns == 1 && has_size_line(input.ahead()))) {
        return std::nullopt;
    }
    const std::unique_ptr<Table> table = Table::open(input, *layout);
    return JobListReader(*table, overrides).read();
}

} // namespace unitshop::detail
