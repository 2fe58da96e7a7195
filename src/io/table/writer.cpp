// Schedules in CSV (RFC 4180). The numbers of jobs and machines are what is read back; names stand beside them for
// people. So any name can be written, even one that is repeated or looks like a number.

#include "io/stream/output.hpp"
#include "message/text.hpp"

#include <unitshop/clock.hpp>
#include <unitshop/io.hpp>

#include <algorithm>

namespace unitshop {
namespace {

std::string text_cell(std::string_view name) {
    const auto starts_with_one_of = [](std::string_view text, std::string_view signs) {
        return !text.empty() && signs.find(text.front()) != std::string_view::npos;
    };
    const bool is_formula = starts_with_one_of(name, "\t\r\n'") || starts_with_one_of(text::trimmed(name), "=+-@");
    std::string cell = is_formula ? "'" : "";
    for (const char c : text::printable(name)) {
        cell.append(c == '"' ? 2 : 1, c);
    }
    // Any of these may be a delimiter to the program that opens the file.
    return cell.find_first_of(",;|\"") == std::string::npos ? cell : '"' + cell + '"';
}

/// A decimal where one is exact, because spreadsheets take a fraction such as 12/5 for a date.
std::string fraction_cell(const Rational& time) {
    constexpr int most_places = 12;
    const std::optional<std::string> decimal = text::decimal(time, most_places);
    // 1.125 could be read as 1125.
    return decimal ? *decimal + (decimal->size() - decimal->find('.') == 4 ? "0" : "") : time.to_string();
}

void write_time(detail::Output& csv, const UserClock& clock, const Rational& time) {
    if (const std::string shown = clock.start ? clock.show(time) : ""; shown.find(':') != std::string::npos) {
        csv << shown;
        return;
    }
    const Rational number = time * clock.unit;
    number.is_integer() ? csv << number : csv << fraction_cell(number);
}

/// The cell for each name. A schedule repeats each of them many times.
template <class Items, class Name> std::vector<std::string> name_cells(const Items& items, Name name) {
    std::vector<std::string> cells;
    cells.reserve(items.size());
    for (const auto& item : items) {
        cells.push_back(text_cell(std::invoke(name, item)));
    }
    return cells;
}

} // namespace

void write_schedule_csv(std::ostream& out, const Instance& instance, const Schedule& schedule, char delimiter) {
    const bool job_names = std::ranges::any_of(instance.jobs, [](const Job& job) { return !job.name.empty(); });
    const bool machine_names = !instance.machine_names.empty();
    detail::Output csv(out);
    csv << "job" << delimiter << "machine" << delimiter << "start" << delimiter << "end";
    if (job_names) {
        csv << delimiter << "job_name";
    }
    if (machine_names) {
        csv << delimiter << "machine_name";
    }
    csv << '\n';
    const UserClock clock = clock_of(instance);
    const auto jobs = job_names ? name_cells(instance.jobs, &Job::name) : std::vector<std::string>();
    const auto machines = name_cells(instance.machine_names, std::identity());
    const auto write_name = [&](const std::vector<std::string>& cells, int index) {
        if (!cells.empty()) {
            csv << delimiter << (index >= 0 && index < std::ssize(cells) ? std::string_view(cells[index]) : "");
        }
    };
    for (const Piece& piece : schedule) {
        csv << std::int64_t{piece.job} + 1 << delimiter << std::int64_t{piece.machine} + 1;
        write_time(csv << delimiter, clock, piece.start);
        write_time(csv << delimiter, clock, piece.end);
        write_name(jobs, piece.job);
        write_name(machines, piece.machine);
        csv << '\n';
    }
    csv.flush();
}

void write_completion_csv(std::ostream& out, const Instance& instance, std::span<const Rational> completion,
                          char delimiter) {
    if (completion.size() != instance.jobs.size()) {
        detail::refuse("there are {} completion times for {} jobs", completion.size(), instance.jobs.size());
    }
    const bool has_names = std::ranges::any_of(instance.jobs, [](const Job& job) { return !job.name.empty(); });
    const UserClock clock = clock_of(instance);
    detail::Output csv(out);
    csv << "job" << delimiter << "completion" << (has_names ? delimiter + std::string("job_name\n") : "\n");
    for (int job = 0; job < instance.job_count(); ++job) {
        write_time(csv << std::int64_t{job} + 1 << delimiter, clock, completion[job]);
        csv << (has_names ? delimiter + text_cell(instance.jobs[job].name) : "") << '\n';
    }
    csv.flush();
}

} // namespace unitshop
