// Finding a table in a file: its style, its delimiter and the line of its header.

#include "clock/spellings.hpp"
#include "io/recognise/recognise.hpp"
#include "io/table/cells.hpp"
#include "message/text.hpp"

#include <algorithm>
#include <map>

namespace unitshop::detail {
namespace {

constexpr std::size_t longest_header = 40;

constexpr int points_for_a_name = 100;
constexpr int points_for_a_number_column = 10;
constexpr int points_for_an_alias = 12;
constexpr int points_for_availability = 6; // However many such columns there are.
constexpr int points_for_a_person = 2;
constexpr int points_for_a_slip = 1;

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    return line;
}

std::vector<std::string_view> filled_cells(std::string_view line, char delimiter) {
    return split_at(line, {std::string_view(&delimiter, 1)});
}

/// The delimiter that a first line such as "sep=;" states.
std::optional<char> stated_delimiter(std::string_view line) {
    line.remove_prefix(line.starts_with('"') ? 1 : 0);
    const bool stated = line.size() > 4 && text::lowercase(line.substr(0, 4)) == "sep=" && line[4] != '"' &&
                        static_cast<unsigned char>(line[4]) < 0x80;
    return stated ? std::optional(line[4]) : std::nullopt;
}

/// How much a line is like a header.
struct Likeness {
    /// Whether it has a column's own name. A job may well be called "d" or "Task", so aliases alone are never sure.
    bool is_sure = false;
    int points = 0;
    int known_columns = 0;
    int telling_cells = 0;      ///< The known ones, and slips.
    bool has_long_word = false; ///< Whether one of these is longer than an initial.
    bool is_chosen = false;     ///< Whether the options name one of its cells.

    [[nodiscard]] bool beats(const Likeness& other) const {
        return std::tie(is_sure, points, known_columns) > std::tie(other.is_sure, other.points, other.known_columns);
    }
};

/// What one cell of a header may mean, and the points for that.
std::pair<Meaning, int> points_for(const Header& header, const Headers& headers) {
    const Match match = match_of(header, headers.kind);
    if (is_availability(match.meaning)) {
        return {Meaning::available, points_for_availability};
    }
    if (match.meaning != Meaning::unknown) {
        const bool holds_numbers = heading_of(match.meaning).guard == Heading::Guard::phrases;
        return {match.meaning, match.basis == Match::Basis::name
                                   ? points_for_a_name + (holds_numbers ? points_for_a_number_column : 0)
                                   : points_for_an_alias};
    }
    if (is_listed(header.key, headers.others)) {
        return {Meaning::unknown, points_for_an_alias};
    }
    if (headers.kind == of_jobs && may_head_names(header)) {
        return {Meaning::name, points_for_a_person};
    }
    const auto meant = std::ranges::find_if(headings(), [&](const Heading& heading) {
        return (heading.tables & headers.kind) != 0 && heading.guard != Heading::Guard::none &&
               is_slip_for(header, heading);
    });
    return meant == headings().end() ? std::pair{Meaning::unknown, 0} : std::pair{meant->meaning, points_for_a_slip};
}

std::string_view unquoted(std::string_view cell) {
    return cell.size() > 1 && cell.front() == '"' && cell.back() == '"' ? text::trimmed(cell.substr(1, cell.size() - 2))
                                                                        : cell;
}

/// A cell with these is a longer stretch of its line, cut at the wrong delimiter, or a piece of JSON or XML.
bool can_be_header(std::string_view cell) {
    return !cell.empty() && cell.size() <= longest_header &&
           cell.find_first_of(",;|\t{}<>\"") == std::string_view::npos;
}

/// A quoted delimiter may have cut a cell in two, but no cell that names a column.
Likeness likeness_to_header(std::span<const std::string_view> cells, const Headers& headers) {
    Likeness likeness;
    std::map<Meaning, int> points;
    for (std::string_view cell : cells) {
        cell = unquoted(cell);
        const Header header = normalised(cell);
        const auto is_chosen = [&](const ColumnChoice& choice) {
            return normalised(choice.header).phrase == header.phrase;
        };
        if (!header.phrase.empty() && std::ranges::any_of(headers.chosen, is_chosen)) {
            likeness.is_sure = likeness.is_chosen = true;
            likeness.points += points_for_a_name;
            ++likeness.known_columns;
        }
        const auto [meaning, worth] =
            can_be_header(cell) ? points_for(header, headers) : std::pair{Meaning::unknown, 0};
        int& best = points[meaning];
        likeness.known_columns +=
            worth > points_for_a_slip && (best <= points_for_a_slip || meaning == Meaning::available) ? 1 : 0;
        likeness.points += std::max(worth - best, 0);
        best = std::max(best, worth);
        likeness.is_sure = likeness.is_sure || worth >= points_for_a_name;
        likeness.telling_cells += worth > 0 ? 1 : 0;
        likeness.has_long_word = likeness.has_long_word || (worth > 0 && header.key.size() > 2);
    }
    return likeness;
}

/// A title holds spaces too. So at least two columns must be known, and all of them if single spaces part them; and
/// only the header of our own timetable is sure.
Likeness likeness_if_aligned(std::string_view line, const Headers& headers) {
    const std::vector<std::string_view> cells = aligned_cells(line, 0);
    Likeness likeness = likeness_to_header(cells, headers);
    const bool has_wide_gaps = text::trimmed(line).find("  ") != std::string_view::npos;
    if (likeness.known_columns < 2 || (!has_wide_gaps && likeness.known_columns < std::ssize(cells))) {
        return {};
    }
    likeness.is_sure = cells.front() == "Job" && std::ranges::count(cells, "Done") > 0;
    return likeness;
}

/// The style in which `line` is most like a header. It `is_ruled` if the line below is like "|---|".
std::pair<Likeness, Layout> best_reading_of(std::string_view line, bool is_ruled, std::optional<char> stated,
                                            const Headers& headers) {
    Likeness best;
    Layout layout;
    for (const char delimiter : stated ? std::string(1, *stated) : ",;\t|") {
        if (const Likeness likeness = likeness_to_header(filled_cells(line, delimiter), headers);
            likeness.beats(best)) {
            best = likeness;
            layout.delimiter = delimiter;
        }
    }
    layout.style = layout.delimiter == '|' && is_ruled ? Layout::Style::markdown : Layout::Style::delimited;
    // "Job name" is one column, and not two.
    if (!stated && best.known_columns == 0) {
        if (const Likeness likeness = likeness_if_aligned(line, headers); likeness.beats(best)) {
            best = likeness;
            layout = {.style = Layout::Style::aligned, .delimiter = ' '};
        }
    }
    layout.known_columns = best.known_columns;
    layout.is_sure = best.is_sure;
    return {best, layout};
}

/// The lines directly above `lines[k]` that have as many cells as it has. A title has fewer, or is a label such as
/// "Date:" with its value.
std::vector<std::size_t> full_lines_above(std::span<const std::string_view> lines, std::size_t k, char delimiter) {
    const std::size_t width = filled_cells(lines[k], delimiter).size();
    std::vector<std::size_t> full;
    while (k-- > 0) {
        const std::vector<std::string_view> cells = filled_cells(lines[k], delimiter);
        if (cells.empty()) {
            break;
        }
        if (cells.size() >= width && !unquoted(cells.front()).ends_with(':')) {
            full.push_back(k);
        }
    }
    return full;
}

/// The best of `lines`, unless it may be a job's row that happens to hold a known word.
std::optional<Layout> best_layout(std::span<const std::string_view> lines, const Headers& headers,
                                  std::optional<char> stated) {
    std::optional<Layout> best;
    Likeness best_likeness;
    for (std::size_t k = 0; k < lines.size(); ++k) {
        auto [likeness, layout] =
            best_reading_of(lines[k], k + 1 < lines.size() && is_ruling(lines[k + 1]), stated, headers);
        if (!likeness.beats(best_likeness)) {
            continue;
        }
        layout.header_line = static_cast<std::int64_t>(k) + 1;
        const bool is_weak = likeness.telling_cells == 1;
        const bool is_open_to_doubt = headers.kind == of_jobs && layout.style == Layout::Style::delimited &&
                                      !likeness.is_chosen && (is_weak || !likeness.is_sure);
        const std::vector<std::size_t> full = full_lines_above(lines, k, layout.delimiter);
        if (is_open_to_doubt && !full.empty()) {
            // Each of three signs speaks for a job's row: the known word is as short as an initial, the lines above
            // have several cells, and the first of them is like a header too. Two decide it, and with fewer it is
            // doubted.
            const bool is_wide = filled_cells(lines[k], layout.delimiter).size() > 1;
            const bool is_below_header = best && std::cmp_equal(best->header_line, full.back() + 1);
            if (is_weak && !likeness.is_sure &&
                std::ranges::count(std::array{!likeness.has_long_word, is_wide, is_below_header}, true) >= 2) {
                continue;
            }
            if (full.size() >= 2 || (is_weak && is_wide)) {
                layout.rival_header = unquoted(filled_cells(lines[full.back()], layout.delimiter).front());
            }
        }
        best = std::move(layout);
        best_likeness = likeness;
    }
    return best;
}

/// With no known word in sight, the header is the first of the fullest lines, if that holds only text.
std::optional<Layout> guessed_layout(std::span<const std::string_view> lines, std::optional<char> stated) {
    Layout layout;
    std::vector<std::string_view> header;
    for (std::size_t k = 0; k + 1 < lines.size(); ++k) {
        for (const char delimiter : stated ? std::string(1, *stated) : ",;\t") {
            if (auto cells = filled_cells(lines[k], delimiter); cells.size() > header.size()) {
                header = std::move(cells);
                layout = {.delimiter = delimiter, .header_line = static_cast<std::int64_t>(k) + 1, .is_guessed = true};
            }
        }
    }
    const auto is_word = [](std::string_view cell) {
        return can_be_header(cell) && type_of(cell) >= CellType::tick && !normalised(cell).words.empty();
    };
    const bool is_header = !header.empty() && std::ranges::all_of(header, is_word, unquoted) &&
                           lines[layout.header_line] != lines[layout.header_line - 1];
    return is_header ? std::optional(layout) : std::nullopt;
}

/// Whether `line` holds only such words as "From" and "To".
bool is_lower_header(std::string_view line, char delimiter) {
    const std::vector<std::string_view> cells = filled_cells(line, delimiter);
    return cells.size() >= 2 && std::ranges::all_of(cells, [](std::string_view cell) {
               return is_relative(normalised(cell), Relative::beginning) ||
                      is_relative(normalised(cell), Relative::end);
           });
}

} // namespace

std::optional<Layout> find_layout(std::string_view start, const Headers& headers, std::optional<char> delimiter) {
    std::vector<std::string_view> lines;
    while (std::ssize(lines) < last_header_line && !start.empty()) {
        lines.push_back(take_line(start));
    }
    const bool has_sep_line = !delimiter && !lines.empty() && stated_delimiter(lines.front());
    if (has_sep_line) {
        delimiter = stated_delimiter(std::exchange(lines.front(), ""));
    }
    std::optional<Layout> layout = best_layout(lines, headers, delimiter);
    if (!layout && headers.kind == of_jobs) {
        layout = guessed_layout(lines, delimiter);
    }
    if (layout) {
        layout->has_sep_line = has_sep_line;
        layout->has_two_header_rows = headers.kind == of_jobs && layout->style == Layout::Style::delimited &&
                                      layout->header_line < std::ssize(lines) &&
                                      is_lower_header(lines[layout->header_line], layout->delimiter);
        layout->header_line += layout->has_two_header_rows ? 1 : 0;
    }
    return layout;
}

bool is_json_table(std::string_view start, const Headers& headers) {
    start = text::trimmed(start);
    if (!start.starts_with('{')) {
        return start.starts_with('[');
    }
    const std::string_view members = text::trimmed(start.substr(1));
    if (!members.starts_with('"')) {
        return false;
    }
    const std::string_view first_key = members.substr(1, members.find('"', 1) - 1);
    const auto has_key = [&](std::string_view key) { return start.find(key) != std::string_view::npos; };
    return likeness_to_header({&first_key, 1}, headers).known_columns > 0 && !has_key("\"jobs\"") &&
           !has_key("\"schedule\"") && !has_key("\"completion\"");
}

} // namespace unitshop::detail
