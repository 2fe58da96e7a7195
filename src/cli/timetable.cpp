// A solution as a table with a row for each job. `check` reads it back, unless it is cut short or rounded.

#include "display.hpp"

#include <unitshop/clock.hpp>
#include <unitshop/polyhedra.hpp>

#include <algorithm>

namespace unitshop::cli {
namespace {

using Row = std::vector<std::string>;

constexpr std::size_t first_jobs = 30;
constexpr std::size_t last_jobs = 10;
constexpr std::size_t most_pieces = 6;
constexpr std::size_t most_intervals = 8;
constexpr int most_machine_columns = 10;
constexpr std::size_t longest_name = 32;
constexpr std::size_t longest_time = 12;

std::string label(std::string_view name, std::string_view prefix, int index, bool in_full) {
    const std::string shown = text::label(name);
    if (shown.empty()) {
        return fmt::format("{}{}", prefix, index + 1);
    }
    const std::string cut = fmt::format("{:.{}}", shown, longest_name);
    return in_full || cut == shown ? shown : cut + "...";
}

/// The first column is aligned left and the others right, except for a last one that holds text.
std::string lay_out(const std::vector<Row>& rows, bool ends_in_text) {
    std::vector<std::size_t> widths(rows.front().size());
    for (const Row& row : rows) {
        for (std::size_t k = 0; k < row.size() && row.size() > 1; ++k) {
            widths[k] = std::max(widths[k], text::width(row[k]));
        }
    }
    std::string text;
    for (const Row& row : rows) {
        for (std::size_t k = 0; k < row.size(); ++k) {
            const bool is_free = row.size() == 1 || (ends_in_text && k + 1 == row.size());
            const std::string padding(is_free ? 0 : widths[k] - text::width(row[k]), ' ');
            text += k == 0 ? row[k] + padding : "  " + padding + row[k];
        }
        text += '\n';
    }
    return text;
}

class Timetable {
public:
    Timetable(const Instance& instance, const Solution& solution, bool in_full)
        : instance_(instance), solution_(solution), in_full_(in_full), jobs_(completion_order(*solution.completion)),
          is_grid_(solution.schedule && instance.shop == Shop::open && instance.machines <= most_machine_columns) {
        if (!in_full && jobs_.size() > first_jobs + last_jobs + 10) {
            jobs_.erase(jobs_.begin() + first_jobs, jobs_.end() - last_jobs);
        }
        for (const int index : jobs_) {
            const Job& job = instance.jobs[index];
            has_releases_ = has_releases_ || job.release;
            has_deadlines_ = has_deadlines_ || job.deadline;
            has_absences_ = has_absences_ || !job.unavailable.empty();
        }
        if (solution.schedule) {
            gather_pieces(*solution.schedule);
        }
    }

    [[nodiscard]] std::string text() {
        const std::size_t left_out = instance_.jobs.size() - jobs_.size();
        std::vector<Row> rows{header()};
        for (std::size_t k = 0; k < jobs_.size(); ++k) {
            if (left_out > 0 && k == first_jobs) {
                rows.push_back({fmt::format("... {} more jobs ...", left_out)});
            }
            rows.push_back(row(k));
        }
        const std::string breaks = instance_.breaks.empty()
                                       ? ""
                                       : fmt::format("{}: {}\n", instance_.breaks.size() == 1 ? "Break" : "Breaks",
                                                     intervals(instance_.breaks));
        return breaks + (is_grid_ ? "When each job starts on each machine:\n" : "") +
               lay_out(rows, solution_.schedule && !is_grid_) +
               (left_out > 0 || is_cut_ ? "\nThe table is cut short. --full prints all of it, and -o FILE saves it.\n"
                                        : "");
    }

private:
    void gather_pieces(const Schedule& schedule) {
        std::vector<int> row_of(instance_.jobs.size(), -1);
        for (int k = 0; k < std::ssize(jobs_); ++k) {
            row_of[jobs_[k]] = k;
        }
        pieces_.resize(jobs_.size());
        for (std::size_t i = 0; i < schedule.size(); ++i) {
            if (const int k = row_of[schedule.job_of(i)]; k >= 0) {
                pieces_[k].push_back(schedule[i]);
            }
        }
        for (std::vector<Piece>& pieces : pieces_) {
            std::ranges::sort(pieces, {}, &Piece::start);
            is_grid_ = is_grid_ && std::ssize(pieces) == instance_.machines;
        }
    }

    [[nodiscard]] std::string time(const Rational& value) const {
        const UserClock clock = clock_of(instance_);
        std::string exact = clock.show(value);
        if (in_full_ || exact.size() <= longest_time) {
            return exact;
        }
        const Rational second = 1 / (60 * clock.unit);
        const std::string rounded = clock.show((value / second).floor() * second);
        return rounded.find(':') != std::string::npos ? '~' + rounded : show_number(value * clock.unit);
    }
    [[nodiscard]] std::string machine(int index) const {
        return label(instance_.machine_names.empty() ? "" : instance_.machine_names[index], "M", index, in_full_);
    }

    /// An aligned table has no empty cells.
    [[nodiscard]] std::string time_if_any(const std::optional<int>& value) const { return value ? time(*value) : "-"; }
    [[nodiscard]] std::string intervals(std::vector<TimeInterval> list) const {
        std::ranges::sort(list, {}, &TimeInterval::from);
        std::string cell = list.empty() ? "-" : "";
        for (std::size_t i = 0; i < list.size(); ++i) {
            if (!in_full_ && i == most_intervals) {
                return fmt::format("{}, and {} more", cell, list.size() - i);
            }
            cell += fmt::format("{}{} to {}", i == 0 ? "" : ", ", time(list[i].from), time(list[i].to));
        }
        return cell;
    }

    [[nodiscard]] Row header() const {
        Row cells{"Job"};
        for (int index = 0; is_grid_ && index < instance_.machines; ++index) {
            cells.push_back(machine(index));
        }
        cells.emplace_back("Done");
        if (uses_due_dates(instance_.objective.type)) {
            cells.emplace_back("Due");
        }
        for (const auto& [is_shown, name] : {std::pair(has_releases_, "Release"), std::pair(has_deadlines_, "Deadline"),
                                             std::pair(has_absences_, "Unavailable")}) {
            if (is_shown) {
                cells.emplace_back(name);
            }
        }
        if (solution_.schedule && !is_grid_) {
            cells.emplace_back("Work");
        }
        return cells;
    }

    [[nodiscard]] Row row(std::size_t k) {
        const Job& job = instance_.jobs[jobs_[k]];
        Row cells{label(job.name, "J", jobs_[k], in_full_)};
        if (is_grid_) {
            cells.resize(1 + instance_.machines);
            for (const Piece& piece : pieces_[k]) {
                cells[1 + piece.machine] = time(piece.start);
            }
        }
        cells.push_back(time((*solution_.completion)[jobs_[k]]));
        if (uses_due_dates(instance_.objective.type)) {
            cells.push_back(time(*job.due));
        }
        if (has_releases_) {
            cells.push_back(time_if_any(job.release));
        }
        if (has_deadlines_) {
            cells.push_back(time_if_any(job.deadline));
        }
        if (has_absences_) {
            cells.push_back(intervals(job.unavailable));
        }
        if (solution_.schedule && !is_grid_) {
            cells.push_back(work(pieces_[k]));
        }
        return cells;
    }

    [[nodiscard]] std::string work(const std::vector<Piece>& pieces) {
        std::string cell;
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            if (!in_full_ && i == most_pieces) {
                is_cut_ = true;
                return fmt::format("{}, and {} more", cell, pieces.size() - i);
            }
            cell += fmt::format("{}{} {} to {}", i == 0 ? "" : ", ", machine(pieces[i].machine), time(pieces[i].start),
                                time(pieces[i].end));
        }
        return cell;
    }

    const Instance& instance_;
    const Solution& solution_;
    bool in_full_;
    std::vector<int> jobs_; // One for each row.
    bool is_grid_;          // Whether there is a column for each machine.
    bool is_cut_ = false;
    // Whether any row has one.
    bool has_releases_ = false;
    bool has_deadlines_ = false;
    bool has_absences_ = false;
    std::vector<std::vector<Piece>> pieces_;
};

} // namespace

std::string show_timetable(const Instance& instance, const Solution& solution, bool in_full) {
    return Timetable(instance, solution, in_full).text();
}

} // namespace unitshop::cli
