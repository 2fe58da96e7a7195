#include "io/interpret/grid.hpp"

#include "clock/spellings.hpp"
#include "io/interpret/roster.hpp"
#include "io/table/headers.hpp"
#include "message/text.hpp"

#include <algorithm>
#include <map>

namespace unitshop::detail {
namespace {

/// Finds a job or a machine by its label in a grid, or else as any other table would name it.
class GridNames {
public:
    GridNames(const Table& table, const Names& names) : others_(table, names) {
        for (std::string& label : grid_labels(names)) {
            index_of_.emplace(std::move(label), static_cast<int>(index_of_.size()));
        }
    }

    /// It may be Names::several, or a number out of range.
    [[nodiscard]] std::optional<int> find(std::string_view cell) {
        if (const auto entry = index_of_.find(cell); entry != index_of_.end()) {
            return entry->second;
        }
        const std::optional<int> shown = others_.shown_as(cell);
        return shown ? shown : others_.numbered(cell);
    }
    [[nodiscard]] bool knows(std::string_view cell) { return others_.exists(find(cell).value_or(-1)); }
    /// Throws InvalidInput without a place.
    [[nodiscard]] int required(std::string_view cell) {
        const int index = others_.names().required(find(cell), cell);
        if (!others_.exists(index)) {
            refuse("there is no such {}", others_.names().noun());
        }
        return index;
    }

private:
    std::map<std::string, int, std::less<>> index_of_;
    Labels others_;
};

/// Joins the pieces of a job that follow one another on a machine, since a long piece fills several rows.
Schedule joined_across_rows(std::vector<Piece> pieces) {
    std::ranges::sort(pieces, {}, [](const Piece& piece) { return std::tie(piece.job, piece.machine, piece.start); });
    Schedule schedule;
    for (auto next = pieces.begin(); next != pieces.end();) {
        Piece piece = *next++;
        for (; next != pieces.end() && next->job == piece.job && next->machine == piece.machine &&
               next->start == piece.end;
             ++next) {
            piece.end = next->end;
        }
        schedule.add(piece);
    }
    return schedule;
}

class GridReader {
public:
    GridReader(Table& table, const Instance& instance)
        : table_(&table), jobs_(table, Names::of_jobs(instance)), machines_(table, Names::of_machines(instance)),
          times_(table, instance) {}

    /// Whether the header, which begins with a time, goes on with machines. A list of pieces may begin so too,
    /// and only there can the options choose a column.
    [[nodiscard]] bool fits_header() {
        const auto is_in_header = [&](const ColumnChoice& choice) {
            return table_->position_of(choice.header).has_value();
        };
        if (std::ranges::any_of(table_->input().options().columns, is_in_header)) {
            return false;
        }
        bool has_machine = false;
        for (std::size_t position = 1; position < table_->cell_count(); ++position) {
            const Meaning meaning = meaning_at(position);
            if (machines_.knows(table_->text(position))) {
                has_machine = true;
            } else if (meaning >= Meaning::job && meaning <= Meaning::machine_name) {
                return false;
            }
        }
        return has_machine || normalised(table_->text(0)).key == "time";
    }

    [[nodiscard]] Schedule read() && {
        read_machines();
        while (table_->next()) {
            if (table_->text(0) == table_->headers().front()) {
                read_machines();
            } else {
                read_visits();
            }
        }
        times_.numbers().settle();
        return joined_across_rows(std::move(pieces_));
    }

private:
    [[nodiscard]] Meaning meaning_at(std::size_t position) const {
        return match_of(normalised(table_->text(position)), of_pieces).meaning;
    }

    /// The current row is a header.
    void read_machines() {
        has_end_column_ = meaning_at(1) == Meaning::end && !machines_.knows(table_->text(1));
        machine_at_.assign(table_->headers().size(), std::nullopt);
        for (std::size_t position = first_machine_column(); position < machine_at_.size(); ++position) {
            const std::string_view header = table_->text(position);
            if (header.empty() || table_->is_dismissed(position)) {
                continue;
            }
            if (!machines_.find(header)) {
                table_->fail(table_->row(), position,
                             fmt::format("no machine is called {}; give their names with --machine-names, or add {}",
                                         text::quote(header), table_->flags_to_ignore({position})));
            }
            machine_at_[position] = table_->located(position, [&] { return machines_.required(header); });
        }
    }

    [[nodiscard]] std::size_t first_machine_column() const { return has_end_column_ ? 2 : 1; }

    void read_visits() {
        for (std::size_t position = first_machine_column(); position < machine_at_.size(); ++position) {
            if (table_->is_dismissed(position)) {
                continue;
            }
            for (const int job : table_->located(position, [&] { return jobs_in(table_->text(position)); })) {
                if (!machine_at_[position]) {
                    table_->fail(table_->row(), position, "its column has no machine's name above it");
                }
                if (std::ssize(pieces_) == limits::operations) {
                    table_->fail(table_->row(),
                                 fmt::format("there are more pieces than the limit of {}", limits::operations));
                }
                auto [start, end] = times_of_row();
                pieces_.push_back({job, *machine_at_[position], std::move(start), std::move(end)});
            }
        }
    }

    /// A cell names one job, or one on each of its lines, or none.
    [[nodiscard]] std::vector<int> jobs_in(std::string_view cell) {
        if (cell.empty() || cell == break_in_grid) {
            return {};
        }
        if (jobs_.find(cell)) {
            return {jobs_.required(cell)};
        }
        std::vector<int> jobs;
        if (!is_listed(text::lowercase(cell), "break lunch free - – — ")) {
            for (const std::string_view line : split_at(cell, {"\n", "\r"})) {
                jobs.push_back(jobs_.required(line));
            }
        }
        return jobs;
    }

    /// A row that gives only its start lasts one operation.
    [[nodiscard]] std::pair<Rational, Rational> times_of_row() {
        if (has_end_column_) {
            return {times_.time(0), times_.time(1)};
        }
        const auto ends = ends_of(table_->text(0));
        if (!ends) {
            const Rational start = times_.time(0);
            return {start, start + 1};
        }
        const auto has_am_or_pm = [](std::string_view time) { return time.find_first_of("mM") != std::string::npos; };
        if (has_am_or_pm(ends->first) != has_am_or_pm(ends->second)) {
            table_->fail(table_->row(), 0, "write AM or PM at both ends, or use the 24-hour clock");
        }
        return {times_.time(0, ends->first), times_.time(0, ends->second)};
    }

    Table* table_;
    GridNames jobs_;
    GridNames machines_;
    CellTimes times_;
    bool has_end_column_ = false;
    std::vector<std::optional<int>> machine_at_; // By position, under the latest header.
    std::vector<Piece> pieces_;
};

} // namespace

std::vector<std::string> grid_labels(const Names& names) {
    std::vector<std::string> plain;
    std::map<std::string, int> uses{{std::string(break_in_grid), 1}};
    for (const std::string_view name : names.all()) {
        std::string line(name);
        std::ranges::replace_if(line, [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
        line = text::label(line);
        plain.push_back(
            line.empty() ? fmt::format("{} {}", names.noun() == "job" ? "Person" : "Station", plain.size() + 1) : line);
        ++uses[plain.back()];
    }
    const auto numbered = [&](std::size_t index) { return fmt::format("{} (no. {})", plain[index], index + 1); };
    // Should somebody really be called "Ann (no. 3)", everybody gets a number.
    bool numbers_all = false;
    for (std::size_t index = 0; index < plain.size(); ++index) {
        numbers_all = numbers_all || (uses[plain[index]] > 1 && uses.contains(numbered(index)));
    }
    for (std::size_t index = 0; index < plain.size(); ++index) {
        if (numbers_all || uses[plain[index]] > 1) {
            plain[index] = numbered(index);
        }
    }
    return plain;
}

std::optional<Schedule> read_grid(Table& table, const Instance& instance) {
    if (!is_listed(normalised(table.text(0)).key, first_headers_of_grids)) {
        return std::nullopt;
    }
    GridReader reader(table, instance);
    return reader.fits_header() ? std::optional(std::move(reader).read()) : std::nullopt;
}

} // namespace unitshop::detail
