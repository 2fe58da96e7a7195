#include "io/table/layout.hpp"

#include "message/text.hpp"

#include <algorithm>
#include <numeric>

namespace unitshop::detail {
namespace {

constexpr std::int64_t last_header_line = 100;
constexpr std::size_t longest_header = 40;

constexpr int points_for_a_name = 100;
constexpr int points_for_a_number_column = 10;
constexpr int points_for_an_alias = 12;
constexpr int points_for_further_columns = 6; // However many there are.
constexpr int points_for_a_slip = 1;

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    return line;
}

/// The delimiter that a first line such as "sep=;" states.
std::optional<char> stated_delimiter(std::string_view line) {
    line.remove_prefix(line.starts_with('"') ? 1 : 0);
    const bool stated = line.size() > 4 && text::lowercase(line.substr(0, 4)) == "sep=" && line[4] != '"' &&
                        static_cast<unsigned char>(line[4]) < 0x80;
    return stated ? std::optional(line[4]) : std::nullopt;
}

/// The parts of `line` that are not empty, trimmed.
std::vector<std::string_view> parts_of(std::string_view line, std::string_view separator) {
    std::vector<std::string_view> parts;
    for (std::size_t start = 0; start < line.size();) {
        const std::size_t stop = std::min(line.find(separator, start), line.size());
        if (const std::string_view part = text::trimmed(line.substr(start, stop - start)); !part.empty()) {
            parts.push_back(part);
        }
        start = stop + separator.size();
    }
    return parts;
}

int points_for(std::string_view cell, const Column& column) {
    const std::string header = plain_header(cell);
    if (header == column.name || header == column.synonym) {
        return points_for_a_name + (column.guard == Column::Guard::phrases ? points_for_a_number_column : 0);
    }
    if (can_head(cell, column)) {
        return points_for_an_alias;
    }
    return header.size() > 1 && text::nearest_word(header, {&column.name, 1}) ? points_for_a_slip : 0;
}

/// How much a line is like a header. The fields are compared in order.
struct Likeness {
    /// Whether it has a column's own name. A job may well be called "d" or "Task", so aliases alone are never sure.
    bool is_sure = false;
    int points = 0;
    int known_columns = 0;

    friend auto operator<=>(const Likeness&, const Likeness&) = default;
};

/// A quoted delimiter may have cut a cell in two, but no cell that names a column.
Likeness likeness_to_header(std::span<const std::string_view> cells, const Headers& headers) {
    std::vector<int> points(headers.columns.size() + headers.chosen.size() + 1);
    int further = 0;
    for (std::string_view cell : cells) {
        if (cell.size() > 1 && cell.front() == '"' && cell.back() == '"') {
            cell = text::trimmed(cell.substr(1, cell.size() - 2));
        }
        for (std::size_t k = 0; k < headers.chosen.size(); ++k) {
            if (plain_header(cell) == plain_header(headers.chosen[k].header)) {
                points[headers.columns.size() + k] = points_for_a_name;
            }
        }
        if (cell.empty() || cell.size() > longest_header || cell.find_first_of(",;|\t") != std::string_view::npos) {
            continue;
        }
        for (std::size_t k = 0; k < headers.columns.size(); ++k) {
            points[k] = std::max(points[k], points_for(cell, headers.columns[k]));
        }
        if (is_listed(header_key(cell), headers.others)) {
            points.back() = points_for_an_alias;
        }
        further += headers.is_further != nullptr && headers.is_further(cell) ? 1 : 0;
    }
    const auto known = std::ranges::count_if(points, [](int p) { return p > points_for_a_slip; });
    return {.is_sure = std::ranges::max(points) >= points_for_a_name,
            .points = std::accumulate(points.begin(), points.end(), further > 0 ? points_for_further_columns : 0),
            .known_columns = static_cast<int>(known) + further};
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
    Layout layout{.has_sep_line = stated.has_value()};
    for (const char delimiter : stated ? std::string(1, *stated) : ",;\t|") {
        if (const Likeness likeness = likeness_to_header(parts_of(line, {&delimiter, 1}), headers); likeness > best) {
            best = likeness;
            layout.delimiter = delimiter;
        }
    }
    layout.style = layout.delimiter == '|' && is_ruled ? Layout::Style::markdown : Layout::Style::delimited;
    // "Job name" is one column, and not two.
    if (!stated && best.known_columns == 0) {
        if (const Likeness likeness = likeness_if_aligned(line, headers); likeness > best) {
            best = likeness;
            layout = {.style = Layout::Style::aligned, .delimiter = ' '};
        }
    }
    layout.known_columns = best.known_columns;
    layout.is_plain = best.is_sure && layout.style == Layout::Style::delimited;
    return {best, layout};
}

} // namespace

std::vector<std::string_view> aligned_cells(std::string_view line, std::size_t wanted) {
    std::vector<std::string_view> cells = parts_of(line, "  ");
    if (cells.size() < std::max<std::size_t>(wanted, 2)) {
        cells = parts_of(line, " ");
    }
    if (wanted > 0 && cells.size() > wanted) {
        const auto last_of_name = cells.end() - static_cast<std::ptrdiff_t>(wanted);
        *last_of_name = {cells.front().begin(), last_of_name->end()};
        cells.erase(cells.begin(), last_of_name);
    }
    return cells;
}

bool is_ruling(std::string_view line) {
    return line.find_first_not_of("|+-=: \t") == std::string_view::npos &&
           line.find_first_of("-=") != std::string_view::npos && line.find_first_of("|+") != std::string_view::npos;
}

std::optional<Layout> find_layout(std::string_view start, const Headers& headers) {
    std::optional<char> stated;
    std::optional<Layout> best;
    Likeness best_likeness;
    for (std::int64_t number = 1; number <= last_header_line && !start.empty(); ++number) {
        const std::string_view line = take_line(start);
        if (number == 1 && stated_delimiter(line)) {
            stated = stated_delimiter(line);
            continue;
        }
        std::string_view below = start;
        const auto [likeness, layout] = best_reading_of(line, is_ruling(take_line(below)), stated, headers);
        if (likeness > best_likeness) {
            best = layout;
            best->header_line = number;
            best_likeness = likeness;
        }
    }
    return best;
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
