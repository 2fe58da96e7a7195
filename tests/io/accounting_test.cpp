// Two promises about job lists: no cell is passed over in silence, and the flags that a message suggests work.

#include "support/property.hpp"

#include <unitshop/io.hpp>

#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <sstream>

namespace unitshop::test {
namespace {

using Cells = std::vector<std::string>;

/// All that comes of reading a sheet.
struct SheetReading {
    std::optional<Instance> instance;
    Cells warnings; ///< And the refusal, if there is no instance.
    Cells remarks;
};

InstanceOverrides quarters_from_nine() {
    return {.machines = 2, .objective = ObjectiveType::completion, .time_unit = 15, .start = 540};
}

SheetReading reading_of(const std::vector<Cells>& rows, ReadOptions options = {},
                        const InstanceOverrides& overrides = quarters_from_nine()) {
    std::stringstream file;
    for (const Cells& row : rows) {
        file << fmt::format("{}\n", fmt::join(row, ","));
    }
    SheetReading result;
    options.notice = [&](const std::string& remark) { result.remarks.push_back(remark); };
    Reading reading{.options = std::move(options)};
    try {
        Instance instance = read_instance(file, "sheet", overrides, reading);
        require_columns_found(reading);
        result.instance = std::move(instance);
    } catch (const InvalidInput& error) {
        reading.notes.emplace_back(error.what());
    }
    result.warnings = std::move(reading.notes);
    return result;
}

struct ColumnKind {
    Cells headers;
    Cells cells; ///< No two mean the same.
    bool is_harmless = false;
};

std::vector<ColumnKind> column_kinds() {
    return {
        {{"weight", "Wt", "Priority", "Punkte"}, {"1", "2", "5"}},
        {{"Due", "Promised"}, {"9:45", "10:20", "2 PM"}},
        {{"Arrives", "release", "ETA", "From", "Time in", "Bus 2", ""}, {"", "9:15", "9:20", "9:30", "10:00"}},
        {{"Leaves", "Deadline", "Pick-up", "Done by", "Shift end"}, {"", "15:00", "15:05", "4 PM"}},
        {{"Away", "Busy", "Match", "Lunch", "Time window", "Comment"}, {"", "11:00-11:30", "11:00-11:20", "12-1pm"}},
        {{"Day", "Date", "When"}, {"Mon", "Tue", "2026-03-14"}},
        {{"X-ray", "Coming"}, {"", "x", "no"}},
        {{"Qty", "Duration"}, {"1", "2", "15"}},
        {{"Notes", "Remarks", "Room"}, {"", "new", "call first", "12"}, true}};
}

/// Whether one of `sentences` names the column, by its header or its letter, or the row.
bool names_cell(const Cells& sentences, const std::string& header, std::size_t position, std::size_t row) {
    const char letter = static_cast<char>('A' + position);
    const Cells names{'"' + (header.empty() ? std::string(1, letter) : header) + '"',
                      fmt::format("cell {}{}", letter, row + 1), fmt::format("row {}", row + 1)};
    return std::ranges::any_of(names, [&](const std::string& name) {
        return testing::Value(sentences, testing::Contains(testing::HasSubstr(name)));
    });
}

TEST(JobLists, ChangeAnyCellAndTheInstanceChangesOrTheReadingSaysWhyNot) {
    const std::vector<ColumnKind> kinds = column_kinds();
    int same_instances = 0;
    for_all(400, [&](Choices& choices) {
        const auto any_of = [&](const Cells& cells) {
            return cells[choices.between(0, static_cast<int>(cells.size()) - 1)];
        };
        std::vector<Cells> rows{{any_of({"Name", "Student", "Team #", "Schüler"})}, {"Ann"}, {"Bo"}, {"Cy"}};
        const ColumnKind names{.headers = {}, .cells = {"", "Ann", "Di", "J", "Job", "Total", "Patient"}};
        std::vector<const ColumnKind*> columns{&names};
        for (const ColumnKind& kind : kinds) {
            if (choices.one_in(3)) {
                columns.push_back(&kind);
                for (Cells& row : rows) {
                    row.push_back(any_of(&row == rows.data() ? kind.headers : kind.cells));
                }
            }
        }
        const std::size_t row = choices.between(1, 3);
        const std::size_t position = choices.between(0, static_cast<int>(columns.size()) - 1);
        // One time in four the new cell is of another kind, such as a time among the remarks.
        const ColumnKind& source =
            choices.one_in(4) ? kinds[choices.between(0, static_cast<int>(kinds.size()) - 1)] : *columns[position];
        std::vector<Cells> changed = rows;
        changed[row][position] = any_of(source.cells);
        const SheetReading before = reading_of(rows);
        const SheetReading after = reading_of(changed);
        if (changed == rows || !before.instance || before.instance != after.instance) {
            return;
        }
        ++same_instances;
        const auto is_named_in = [&](Cells SheetReading::* sentences) {
            return names_cell(before.*sentences, rows[0][position], position, row) ||
                   names_cell(after.*sentences, rows[0][position], position, row);
        };
        const bool is_harmless =
            columns[position]->is_harmless && changed[row][position].find(':') == std::string::npos;
        const bool is_remark = rows[0][position] == "Comment" && source.is_harmless;
        EXPECT_TRUE(is_named_in(&SheetReading::warnings) ||
                    ((is_harmless || is_remark) && is_named_in(&SheetReading::remarks)))
            << fmt::format("{} became {}", rows, changed);
    });
    EXPECT_GT(same_instances, 50);
}

/// The runs of flags in `message`, each as the words that a shell would make of it.
std::vector<Cells> advice_in(std::string_view message) {
    std::vector<Cells> runs;
    std::size_t end = std::string_view::npos;
    for (std::size_t at = message.find(" --"); at != std::string_view::npos; at = message.find(" --", end)) {
        if (at != end) {
            runs.emplace_back();
        }
        end = std::min(message.find(' ', at + 1), message.size());
        runs.back().emplace_back(message.substr(at + 1, end - at - 1));
        std::string& value = runs.back().emplace_back();
        bool is_quoted = false;
        for (++end; end < message.size() && (is_quoted || message.substr(end, 1).find_first_of(" ,;") != 0); ++end) {
            is_quoted = is_quoted != (message[end] == '\'');
            value += message[end] == '\'' ? "" : message.substr(end, 1);
        }
    }
    return runs;
}

SheetReading reading_with(const Cells& flags, const std::vector<Cells>& rows) {
    ReadOptions options;
    InstanceOverrides overrides = quarters_from_nine();
    for (std::size_t k = 0; k < flags.size(); k += 2) {
        const std::string& value = flags[k + 1];
        if (flags[k] == "--column") {
            options.columns.push_back({value.substr(0, value.find('=')), value.substr(value.find('=') + 1)});
        } else if (flags[k] == "--ignore-column") {
            options.ignored_columns.push_back(value);
        } else if (flags[k] == "--ignore-row") {
            options.ignored_rows.push_back(std::stoi(value));
        } else if (flags[k] == "--accept") {
            options.accepted.push_back(parse_doubt(value));
        } else {
            EXPECT_EQ(flags[k], "--time-unit");
            overrides.time_unit = Rational::parse(value);
        }
    }
    return reading_of(rows, options, overrides);
}

TEST(JobLists, EveryFlagThatIsSuggestedReadsTheFile) {
    std::vector<std::vector<Cells>> sheets{
        {{"Name", "Judging start", "Judging end"}, {"A", "9:00", "9:30"}, {"B", "", ""}},
        {{"Name", "Arrives", "Time in", "Time out"}, {"A", "9:15", "10:00", "12:00"}},
        {{"Absent on Monday"}, {"Name", "From", "To"}, {"A", "9:00", "9:30"}},
        {{"Wer", "Was"}, {"A", "x"}, {"B", "Job"}, {"C", "y"}},
        {{"Name", "Arrives", "Ready"}, {"A", "9:15", "9:30"}},
        {{"Name", "Saw", "Drill"}, {"A", "1", "0"}, {"B", "0", "1"}},
        {{"Name", "weight"}, {"A", "1"}, {"B", "2"}, {"Total", "3"}},
        {{"Name", "weight"}, {"A", "1"}, {""}, {"Please come early", ""}},
        {{"Name", "Away"}, {"A", "9:00-9:30"}, {"", "10:00-10:30"}}};
    const std::vector<Cells> contents{{"2", "1"},        {"5", "5"},        {"3", ""},
                                      {"-1", "2"},       {"9:15", "10:05"}, {"0:30", "0:30"},
                                      {"10:00", "soon"}, {"9:00-9:30", ""}, {"none", "9:00-12:00"},
                                      {"x", ""},         {"high", "low"},   {"3-Jan", "4-Jan"}};
    for (const char* header : {"Priority", "w", "Weight (kg)", "Arrives", "Start", "Frist", "Away", "Lunch",
                               "Available", "Away from", "Duration", "ID", "Day", "Notes", "ETA", "",
                               "What the coach said about this team when we rang her last Friday"}) {
        for (const Cells& cells : contents) {
            sheets.push_back({{"Name", header}, {"A", cells[0]}, {"B", cells[1]}});
        }
    }
    int followed = 0;
    for (const std::vector<Cells>& rows : sheets) {
        for (const std::string& message : reading_of(rows).warnings) {
            // This one speaks of --start, which is given.
            for (const Cells& flags : advice_in(message.find("--start") == std::string::npos ? message : "")) {
                const SheetReading reading = reading_with(flags, rows);
                EXPECT_TRUE(reading.instance) << fmt::format("{} with {}: {}", rows, flags, reading.warnings);
                EXPECT_THAT(reading.warnings, testing::Not(testing::Contains(message))) << fmt::format("{}", flags);
                ++followed;
            }
        }
    }
    EXPECT_GT(followed, 200);
}

} // namespace
} // namespace unitshop::test
