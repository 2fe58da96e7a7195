#include "reading.hpp"

#include "display.hpp"
#include "terminal.hpp"

#include <cstdio>

namespace unitshop::cli {
namespace {

ColumnChoice parse_column_choice(std::string_view given) {
    const std::size_t sign = given.find('=');
    if (sign == std::string_view::npos || sign == 0 || sign + 1 == given.size()) {
        refuse("write what the column means and then its header, as in weight=Priority, not {}", text::quote(given));
    }
    return {.meaning = std::string(given.substr(0, sign)), .header = std::string(given.substr(sign + 1))};
}

std::int64_t parse_row_number(std::string_view given) {
    return parse_integer(given, 1, limits::operations);
}

} // namespace

std::vector<Option> reading_options() {
    const auto repeated = [](std::string names, std::string value, std::string help) {
        return Option{.names = std::move(names), .value = std::move(value), .help = std::move(help), .repeated = true};
    };
    return {
        {"--time-unit", "T", "How long one operation takes, in the units of the file's times (default 1)"},
        {"--start", "HH:MM", "When work starts. Times are then in minutes, or times of day such as 9:30"},
        repeated("--break", "FROM-TO", "No work is done in this time, such as 12:00-13:00 or 4-6"),
        repeated("--sheet", "NAME", "The sheet to read from a workbook; a second is for the second workbook"),
        repeated("--column", "KEY=HEADER", "Say what a column means, as in weight=Priority or release=Bus"),
        repeated("--ignore-column", "HEADER", "Leave a column out, without a warning"),
        repeated("--ignore-row", "N", "Leave a row of a job list out"),
        repeated("--accept", "WARNING",
                 "The file is meant as it is read, so drop this kind of warning:\n"
                 "columns, dates, totals, units, repeats, numbering, rounding, rows or grid"),
        {"--strict", "", "Refuse a file that gets a warning"},
    };
}

std::vector<Option> solution_reading_options() {
    return {{"--from-zero", "", "The schedule numbers its jobs and machines from 0"},
            {"--snap", "", "Read a number such as 0.9999999996 in JSON or a table as the simple one beside it"}};
}

Reading chosen_reading(const Arguments& arguments) {
    return {.options = {.columns = arguments.all_parsed("--column", parse_column_choice),
                        .ignored_columns = arguments.all("--ignore-column"),
                        .ignored_rows = arguments.all_parsed("--ignore-row", parse_row_number),
                        .from_zero = arguments.has("--from-zero"),
                        .snap = arguments.has("--snap"),
                        .accepted = arguments.all_parsed("--accept", parse_doubt),
                        .strict = arguments.has("--strict"),
                        .notice = note,
                        .sheets = arguments.all("--sheet")}};
}

std::string show_notes(std::span<const std::string> notes) {
    std::string text;
    for (const std::string& sentence : notes) {
        text += show_field("Warning", sentence);
    }
    return text;
}

void warn(std::span<const std::string> notes) {
    for (const std::string& sentence : notes) {
        std::fprintf(stderr, "unitshop: warning: %s\n", sentence.c_str());
    }
}

} // namespace unitshop::cli
