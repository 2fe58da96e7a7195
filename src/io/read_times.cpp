// A vector of times by itself: a list of numbers, a column of a table, or the completion times of a solution.

#include "io/formats.hpp"
#include "io/interpret/columns.hpp"
#include "io/recognise/recognise.hpp"
#include "io/rounding.hpp"
#include "io/table/cells.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop {
namespace {

using detail::Input;

void add_time(std::vector<Rational>& times, Rational time, const Input& input) {
    if (times.size() == limits::jobs) {
        input.fail(fmt::format("there are more times than the limit of {}", limits::jobs));
    }
    times.push_back(std::move(time));
}

std::vector<Rational> read_column(detail::Table& table) {
    const detail::Columns columns(table, detail::of_times);
    columns.account_for_unused();
    const std::optional<std::size_t> position = columns[detail::Meaning::completion];
    if (!position) {
        table.fail(table.row(), "the header has no \"completion\" column");
    }
    detail::Columns as_job_list(table, detail::of_jobs, {&*position, 1});
    for (const detail::Columns::Use& use : as_job_list.uses()) {
        if (is_availability(use.meaning)) {
            table.fail(table.row(), use.position,
                       "a vector of times is judged without releases, deadlines and absences; remove the column, or "
                       "give the job list and the times to `unitshop check`");
        }
    }
    detail::CellTimes cells(table, {});
    std::vector<Rational> times;
    while (table.next()) {
        add_time(times, cells.time(*position), table.input());
    }
    cells.numbers().settle();
    return times;
}

/// Numbers parted by white space, commas or semicolons, perhaps in brackets and quotes as JSON has them.
std::vector<Rational> read_list(Input& input) {
    constexpr std::string_view gaps = " \t\r\n,;[]\"";
    const auto is_gap = [&](char c) { return gaps.find(c) != std::string_view::npos; };
    const bool is_bracketed = text::trimmed(input.ahead()).starts_with('[');
    std::vector<Rational> times;
    detail::RoundingWatch rounding(input);
    std::string gap;
    std::string word;
    bool has_bare_comma = false; // As in "1,5", which may be one number.
    bool has_other_gap = false;
    for (std::int64_t line = 1;; gap.clear(), word.clear()) {
        const bool fits = input.take_while(gap, limits::result_digits, is_gap) &&
                          input.take_while(word, limits::result_digits, std::not_fn(is_gap));
        line += std::ranges::count(gap, '\n');
        try {
            if (!fits) {
                detail::refuse("it is past the limit of {} characters", limits::result_digits);
            }
            if (word.empty()) {
                return times;
            }
            has_bare_comma = has_bare_comma || gap == ",";
            has_other_gap = has_other_gap || (!times.empty() && gap.find(',') == std::string::npos);
            if (has_bare_comma && has_other_gap && !is_bracketed) {
                detail::refuse("it is unclear what the commas part; write decimals with a point, and give a table a "
                               "header with a column \"completion\"");
            }
            if (std::ranges::count(gap, ',') > 1) {
                detail::refuse("it is missing");
            }
            add_time(times, detail::parse_number(word, limits::result_digits), input);
        } catch (const InvalidInput& error) {
            detail::refuse("{}:{}: time {}: {}", input.name(), line, times.size() + 1, error.what());
        }
        rounding.look_at(times.back(), word,
                         [&] { return fmt::format("{}:{}: time {}", input.name(), line, times.size()); });
    }
}

std::vector<Rational> read_any_times(Input& input) {
    const std::string_view start = input.is_archive() ? "" : text::trimmed(input.ahead());
    if (start.starts_with('{')) {
        const Instance unnamed;
        Solution solution = detail::read_json_solution(input, unnamed);
        if (!solution.completion) {
            input.fail("the solution has no \"completion\" times");
        }
        return std::move(*solution.completion);
    }
    const bool is_list = start.starts_with('[') && !text::trimmed(start.substr(1)).starts_with('{');
    const auto table =
        is_list ? nullptr
                : table_in(input, {.kind = detail::of_times, .chosen = input.options().columns, .others = "job name "});
    return table ? read_column(*table) : read_list(input);
}

} // namespace

std::vector<Rational> read_times(std::istream& in, std::string_view name, Reading& reading) {
    Input input(in, name, reading);
    Solution times{.completion = read_any_times(input)};
    if (times.completion->empty()) {
        input.fail("it holds no times");
    }
    if (input.options().snap) {
        detail::snap_rounded_numbers(input, {}, times);
    }
    return std::move(*times.completion);
}

} // namespace unitshop
