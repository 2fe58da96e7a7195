#include "io/recognise/recognise.hpp"

#include "io/formats.hpp"
#include "io/workbook/workbook.hpp"
#include "message/text.hpp"

namespace unitshop::detail {
namespace {

/// `text` from the end of the comments that it opens with, or nothing if they do not end in it.
std::string_view after_comments(std::string_view text) {
    while (text.starts_with("//") || text.starts_with("/*")) {
        const bool is_line = text[1] == '/';
        const std::size_t end = is_line ? text.find_first_of("\r\n") : text.find("*/", 2);
        text = end == std::string_view::npos ? "" : text::trimmed(text.substr(end + (is_line ? 1 : 2)));
    }
    return text;
}

bool is_schedule(std::string_view start, std::optional<char> delimiter) {
    const std::optional<Layout> layout = find_layout(start, schedule_headers({}, {}), delimiter);
    if (layout && layout->style == Layout::Style::aligned) {
        // Solvers align their reports too, but none has these two columns.
        return start.find("Job  ") != std::string_view::npos && start.find("  Done") != std::string_view::npos;
    }
    return layout && layout->known_columns >= 3;
}

/// The flags that choose this sheet. Those for the workbooks before it must come first.
std::string flags_for_sheet(const Input& input, std::string_view name) {
    std::string flags;
    for (std::size_t k = input.options().sheets.size(); k < input.sheets_read().size(); ++k) {
        flags += "--sheet " + as_argument(input.sheets_read()[k]) + ' ';
    }
    return flags + "--sheet " + as_argument(name);
}

/// The sheet that the options name, or else the visible ones.
std::vector<std::string> sheets_to_try(const Input& input, const Workbook& workbook) {
    if (input.sheets_read().size() >= input.options().sheets.size()) {
        return workbook.sheet_names(false);
    }
    const std::string& wanted = input.options().sheets[input.sheets_read().size()];
    for (const std::string& name : workbook.sheet_names(true)) {
        if (text::lowercase(text::trimmed(name)) == text::lowercase(text::trimmed(wanted))) {
            return {name};
        }
    }
    input.fail(fmt::format("--sheet: it has no sheet {}, only {}", text::quote(wanted),
                           quoted_list(workbook.sheet_names(true))));
}

/// Takes the first of the sheets that fit best. One with a known header fits, and more so if it is a schedule just when
/// one is wanted, since a workbook may hold both a job list and its plan.
std::unique_ptr<Table> table_in_workbook(Input& input, const Headers& headers) {
    Workbook workbook(input);
    const std::vector<std::string> names = sheets_to_try(input, workbook);
    std::optional<Layout> best;
    std::vector<std::string> rivals;
    int best_fit = 0;
    for (const std::string& name : names) {
        const std::string start = workbook.first_rows(name);
        std::optional<Layout> layout = find_layout(start, headers, '\t');
        const bool is_wanted_kind = is_schedule(start, '\t') == (headers.kind == of_pieces);
        const int fit = !layout ? 0 : 1 + (layout->known_columns > 0 ? 1 + static_cast<int>(is_wanted_kind) : 0);
        if (fit > best_fit) {
            best_fit = fit;
            best = std::move(layout);
            best->sheet = name;
            rivals.clear();
        } else if (fit == best_fit) {
            rivals.push_back(name);
        }
    }
    if (!best) {
        input.fail(fmt::format("there is no header, such as \"{}\", in the first {} rows of {}",
                               headers.kind == of_times ? "completion" : "job", last_header_line, quoted_list(names)));
    }
    if (!rivals.empty()) {
        input.warn(Doubt::rows,
                   fmt::format("the sheet {} is read, and not {}. To say which, add {} or {}", text::quote(best->sheet),
                               quoted_list(rivals), flags_for_sheet(input, best->sheet),
                               flags_for_sheet(input, rivals.front())));
    } else if (names.size() > 1) {
        input.note(fmt::format("of its sheets {}, it reads {}", quoted_list(names), text::quote(best->sheet)));
    }
    input.sheets_read().push_back(best->sheet);
    best->style = Layout::Style::workbook;
    return workbook.table(*best);
}

std::unique_ptr<Table> table_in_text(Input& input, const Headers& headers) {
    if (is_handouts(input.ahead())) {
        if (headers.kind != of_pieces) {
            input.fail("it is a page of hand-outs, which holds a plan; give it to check, after the list of jobs");
        }
        return web_page_table(input);
    }
    if (is_json(input)) {
        return is_json_table(input.ahead(), {.kind = headers.kind, .chosen = headers.chosen})
                   ? json_table(input, {.style = Layout::Style::json})
                   : nullptr;
    }
    const std::optional<Layout> layout = find_layout(input.ahead(), headers);
    // One word such as "task" may be a caption in a benchmark file.
    if (!layout || (headers.kind == of_jobs && !layout->is_sure && (layout->is_guessed || layout->known_columns == 1) &&
                    has_size_line(input.ahead()))) {
        return nullptr;
    }
    return layout->style == Layout::Style::delimited ? delimited_table(input, *layout) : drawn_table(input, *layout);
}

} // namespace

Headers schedule_headers(const Instance& instance, std::span<const ColumnChoice> chosen) {
    constexpr std::size_t enough_to_tell = 10;
    std::string others = fmt::format("done work time {}m1 m0 machine1 ", heading_of(Meaning::done).aliases);
    for (std::size_t k = 0; k < std::min(instance.machine_names.size(), enough_to_tell); ++k) {
        others += normalised(instance.machine_names[k]).key + ' ';
    }
    return {.kind = of_pieces, .chosen = chosen, .others = std::move(others)};
}

std::unique_ptr<Table> table_in(Input& input, const Headers& headers) {
    std::unique_ptr<Table> table =
        input.is_archive() ? table_in_workbook(input, headers) : table_in_text(input, headers);
    return table ? Table::open(std::move(table)) : nullptr;
}

bool has_schedule_header(std::string_view start_of_file) {
    const std::string_view start = text::trimmed(start_of_file);
    return is_handouts(start) ||
           (!start.starts_with('{') && !start.starts_with("[{") && is_schedule(start_of_file, {}));
}

bool is_json(Input& input) {
    const bool is_whole_file = input.ahead().size() < Input::block / 4;
    if (text::trimmed(input.ahead()).empty() && is_whole_file) {
        input.fail("it is empty");
    }
    const std::string_view start = after_comments(text::trimmed(input.ahead()));
    // A title above a table may open with a bracket too, as in "[Draft] Monday".
    const bool is_list = start.starts_with('[') && start.find_first_not_of("[{\"]0123456789- \t\r\n") != 1;
    return start.empty() ? !is_whole_file : start.front() == '{' || is_list;
}

void refuse_format(Input& input, std::string_view formats) {
    const std::string_view start = text::trimmed(input.ahead());
    if (start.starts_with('<') &&
        (start.find("Workbook") != std::string_view::npos || start.find("office:") != std::string_view::npos ||
         text::lowercase(start).find("<table") != std::string::npos)) {
        input.fail("it is a workbook in XML or a web page; save the sheet as CSV or .xlsx");
    }
    if (start.starts_with("```")) {
        input.fail("it starts with a code fence; remove the lines that begin with ```");
    }
    input.fail(fmt::format("it starts with {}, and is not a JSON object, {}",
                           text::quote(start.substr(0, start.find_first_of("\r\n"))), formats));
}

} // namespace unitshop::detail
