#include "io/interpret/timetable.hpp"

#include "io/formats.hpp"
#include "io/interpret/columns.hpp"
#include "io/interpret/roster.hpp"
#include "message/text.hpp"

#include <algorithm>
#include <map>

namespace unitshop::detail {
namespace {

/// The first column whose header says that it holds the jobs, or else the first of all.
std::size_t job_position_in(const Table& table) {
    const auto found = std::ranges::find_if(table.headers(), [](const std::string& header) {
        const Meaning meaning = match_of(normalised(header), of_starts).meaning;
        return meaning >= Meaning::job && meaning <= Meaning::job_name;
    });
    return found == table.headers().end() ? 0 : found - table.headers().begin();
}

/// The column that says whose row each is. A name is trusted before a number, as the list may have been sorted since.
std::optional<std::size_t> job_column_in(const Columns& columns) {
    for (const Meaning meaning : {Meaning::job_name, Meaning::job, Meaning::job_number}) {
        if (columns[meaning]) {
            return columns[meaning];
        }
    }
    return std::nullopt;
}

/// By its position, the machine that heads a column. Those that share a name are taken in order.
std::map<std::size_t, int> machine_columns_of(const Table& table, Labels& machines) {
    const std::size_t job_position = job_position_in(table);
    std::map<std::size_t, int> machine_at;
    std::vector<bool> is_taken(machines.names().all().size());
    // Beside a column of pieces, "Done" is no machine, even if one is called so.
    const bool has_work = !table.headers().empty() && table.headers().back() == "Work" && !machines.named("Work");
    for (std::size_t position = 0; position < table.headers().size() && !has_work; ++position) {
        const std::string& header = table.headers()[position];
        std::optional<int> machine = machines.shown_as(header);
        machine = machine ? machine : machines.numbered(header);
        if (machine == Names::several && machines.named(header)) {
            for (machine = 0;
                 machines.exists(*machine) && (is_taken[*machine] || !machines.is_called(*machine, header));) {
                ++*machine;
            }
        }
        if (machine && machines.exists(*machine) && !is_taken[*machine] && position != job_position &&
            !table.is_dismissed(position)) {
            is_taken[*machine] = true;
            machine_at[position] = *machine;
        }
    }
    return machine_at;
}

/// "Saw 1 to 8/5" or "Saw 1-2" in its three parts.
std::optional<std::array<std::string_view, 3>> parts_of_piece(std::string_view piece) {
    for (const std::string_view link : {" to ", "–", "-"}) {
        const std::size_t at = piece.rfind(link);
        const std::string_view before = text::trimmed(piece.substr(0, at));
        const std::size_t gap = before.rfind(' ');
        if (at != std::string_view::npos && gap != std::string_view::npos &&
            before.find_first_of("~0123456789", gap) == gap + 1) {
            return {{before.substr(0, gap), before.substr(gap + 1), text::trimmed(piece.substr(at + link.size()))}};
        }
    }
    return std::nullopt;
}

class TimetableReader {
public:
    TimetableReader(Table& table, const Instance& instance, Labels machines)
        : table_(&table), instance_(&instance), jobs_(table, Names::of_jobs(instance)), machines_(std::move(machines)),
          times_(table, instance), has_row_(instance.jobs.size()) {}

    Solution read(const Columns& columns, const std::map<std::size_t, int>& machine_at) && {
        const std::size_t job_position = job_column_in(columns).value_or(0);
        const std::optional<std::size_t> done = columns[Meaning::done];
        const std::optional<std::size_t> work = columns[Meaning::work];
        const bool has_schedule = work || !machine_at.empty();
        std::vector<Rational> completion(has_schedule ? 0 : instance_->jobs.size());
        while (table_->next()) {
            const int job = read_job(job_position, job_position == columns[Meaning::job_number]);
            last_end_ = 0;
            for (const auto& [position, machine] : machine_at) {
                read_start(job, machine, position);
            }
            if (work) {
                read_work(job, *work);
            }
            if (!has_schedule) {
                completion[job] = times_.time(*done);
            } else if (done) {
                doubt_done(*done);
            }
        }
        times_.numbers().settle();
        if (has_schedule) {
            return {.schedule = std::move(schedule_)};
        }
        if (const auto missing = std::ranges::find(has_row_, false); missing != has_row_.end()) {
            table_->input().fail(describe_job(*instance_, static_cast<int>(missing - has_row_.begin())) +
                                 " has no row");
        }
        return {.completion = std::move(completion)};
    }

private:
    /// A row is labelled with a name, or failing that with a number.
    int read_job(std::size_t position, bool is_number) {
        const std::string_view cell = table_->text(position);
        std::optional<int> found = is_number ? std::nullopt : jobs_.shown_as(cell);
        found = found ? found : jobs_.numbered(cell);
        if (found == jobs_.first_number() - 2 && !jobs_.named(cell)) {
            table_->fail(table_->row(), position, "numbers count from 1; add --from-zero if this file's count from 0");
        }
        const int job = table_->located(position, [&] { return jobs_.names().required(found, cell); });
        if (!jobs_.exists(job)) {
            table_->fail(table_->row(), position, "there is no such job");
        }
        if (has_row_[job]) {
            table_->fail(table_->row(), position, describe_job(*instance_, job) + " has a row already");
        }
        has_row_[job] = true;
        return job;
    }

    void add(const Piece& piece) {
        last_end_ = std::max(last_end_, piece.end);
        schedule_.add(piece);
    }

    void read_start(int job, int machine, std::size_t position) {
        if (const std::string_view cell = table_->text(position); !cell.empty() && cell != "-") {
            const Rational start = times_.time(position);
            add({.job = job, .machine = machine, .start = start, .end = start + usual_length(*instance_)});
        }
    }

    /// A machine's name may hold a comma too, so a piece ends at the first comma before which there is a whole one.
    void read_work(int job, std::size_t position) {
        constexpr int most_commas_in_a_name = 20;
        std::string_view rest = table_->text(position);
        while (!rest.empty()) {
            std::size_t comma = rest.find(", ");
            for (int k = 0;
                 k < most_commas_in_a_name && comma != std::string_view::npos && !parts_of_piece(rest.substr(0, comma));
                 ++k) {
                comma = rest.find(", ", comma + 1);
            }
            const auto parts = parts_of_piece(rest.substr(0, comma));
            if (!parts) {
                table_->fail(table_->row(), position,
                             rest.ends_with(" more")
                                 ? "the timetable is cut short; print it with --full, or save it with -o"
                                 : fmt::format("{} is not a piece such as \"M2 0 to 1\"", text::quote(rest)));
            }
            const auto& [machine, start, end] = *parts;
            add({job, machines_.required(position, machine), times_.time(position, start), times_.time(position, end)});
            rest = comma == std::string_view::npos ? "" : rest.substr(comma + 2);
        }
    }

    /// Whoever moves a start may forget this column, so it is no claim. But a wrong time unit shows in it.
    void doubt_done(std::size_t position) {
        if (has_doubted_done_ || table_->text(position).empty() || times_.time(position) == last_end_) {
            return;
        }
        has_doubted_done_ = true;
        table_->input().warn(Doubt::columns, table_->place(table_->row(), position),
                             fmt::format("it says {}, but the row's last operation ends at {}, which is what counts. "
                                         "Check --time-unit, or add {}",
                                         text::quote(table_->text(position)), clock_of(*instance_).show(last_end_),
                                         table_->flags_to_ignore({position})));
    }

    Table* table_;
    const Instance* instance_;
    Labels jobs_;
    Labels machines_;
    CellTimes times_;
    std::vector<bool> has_row_;
    Schedule schedule_;
    Rational last_end_; // In this row.
    bool has_doubted_done_ = false;
};

} // namespace

std::optional<Solution> read_timetable(Table& table, const Instance& instance) {
    Labels machines(table, Names::of_machines(instance));
    const std::map<std::size_t, int> machine_at = machine_columns_of(table, machines);
    std::vector<std::size_t> taken;
    for (std::size_t position = 0; position < table.headers().size(); ++position) {
        const bool repeats_instance =
            is_listed(normalised(table.headers()[position]).key, "due release deadline unavailable ");
        if (repeats_instance || machine_at.contains(position)) {
            taken.push_back(position);
        }
    }
    const Columns columns(table, of_starts, taken);
    if (machine_at.empty() && !columns[Meaning::done] && !columns[Meaning::work]) {
        return std::nullopt;
    }
    columns.account_for_unused();
    // A column that is taken for no machine would make a good plan infeasible, or one with no machines a list of times.
    for (const std::size_t position : columns.unused()) {
        if ((position > 0 || job_column_in(columns)) && !columns[Meaning::work] &&
            std::ssize(machine_at) < instance.machines) {
            table.fail(table.row(), position,
                       fmt::format("no machine is called {}, and not every machine has a column; give their names with "
                                   "--machine-names, add --from-zero if they count from 0, or add {}",
                                   text::quote(table.headers()[position]), table.flags_to_ignore({position})));
        }
    }
    return TimetableReader(table, instance, std::move(machines)).read(columns, machine_at);
}

} // namespace unitshop::detail
