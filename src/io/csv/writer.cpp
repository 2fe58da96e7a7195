// Schedules in CSV (RFC 4180). The numbers of jobs and machines are what is read back; names stand beside them for
// people. So any name can be written, even one that is repeated or looks like a number.

#include "io/stream/output.hpp"
#include "message/text.hpp"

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
    for (const char c : name) {
        cell.append(c == '"' ? 2 : 1, c == '\0' ? ' ' : c);
    }
    // Any of these may be a delimiter to the program that opens the file.
    return cell.find_first_of(",;|\t\"\r\n") == std::string::npos ? cell : '"' + cell + '"';
}

/// A decimal where one is exact, because spreadsheets take a fraction such as 12/5 for a date.
std::string fraction_cell(const Rational& time) {
    constexpr int most_places = 12;
    Rational scaled = abs(time);
    for (std::size_t places = 1; places <= most_places; ++places) {
        scaled *= 10;
        if (scaled.is_integer()) {
            std::string digits = scaled.to_string();
            digits.insert(0, places + 1 - std::min(places + 1, digits.size()), '0');
            digits.insert(digits.size() - places, ".");
            // 1.125 could be read as 1125.
            return (time.sign() < 0 ? "-" : "") + digits + (places == 3 ? "0" : "");
        }
    }
    return time.to_string();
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
    for (const Piece& piece : schedule) {
        csv << std::int64_t{piece.job} + 1 << delimiter << std::int64_t{piece.machine} + 1;
        for (const Rational& time : {piece.start * instance.time_unit, piece.end * instance.time_unit}) {
            csv << delimiter;
            time.is_integer() ? csv << time : csv << fraction_cell(time);
        }
        if (job_names) {
            const bool known = piece.job >= 0 && piece.job < instance.job_count();
            csv << delimiter << (known ? text_cell(instance.jobs[piece.job].name) : "");
        }
        if (machine_names) {
            const bool known = piece.machine >= 0 && piece.machine < std::ssize(instance.machine_names);
            csv << delimiter << (known ? text_cell(instance.machine_names[piece.machine]) : "");
        }
        csv << '\n';
    }
    csv.flush();
}

} // namespace unitshop
