#include "io/table/layout.hpp"

#include "message/text.hpp"

#include <algorithm>
#include <numeric>

namespace unitshop::detail {
namespace {

constexpr std::int64_t last_header_line = 100;
constexpr std::size_t longest_header = 40;

// A job may well be called "d" or "Task", so one column's own name outweighs all the aliases that a line may hold.
constexpr int points_for_a_name = 100;
constexpr int points_for_a_number_column = 10;
constexpr int points_for_an_alias = 12;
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

struct Likeness {
    int points = 0;
    int known_columns = 0;
    bool has_own_name = false;
};

/// A quoted delimiter may have cut a cell in two, but no cell that names a column.
Likeness likeness_to_header(std::span<const std::string_view> cells, const Headers& headers) {
    std::vector<int> points(headers.columns.size() + headers.chosen.size() + 1);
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
    }
    return {.points = std::accumulate(points.begin(), points.end(), 0),
            .known_columns =
                static_cast<int>(std::ranges::count_if(points, [](int p) { return p > points_for_a_slip; })),
            .has_own_name = std::ranges::max(points) >= points_for_a_name};
}

/// Prose holds spaces too, so at least two columns must be known, and all of them if single spaces part them.
Likeness likeness_if_aligned(std::string_view line, const Headers& headers) {
    const std::vector<std::string_view> cells = aligned_cells(line, 0);
    const Likeness likeness = likeness_to_header(cells, headers);
    const bool has_wide_gaps = text::trimmed(line).find("  ") != std::string_view::npos;
    const bool is_header =
        likeness.known_columns >= (has_wide_gaps ? 2 : std::max<int>(2, static_cast<int>(cells.size())));
    return is_header ? likeness : Likeness{};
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
    int most_points = 0;
    for (std::int64_t number = 1; number <= last_header_line && !start.empty(); ++number) {
        const std::string_view line = take_line(start);
        if (number == 1 && stated_delimiter(line)) {
            stated = stated_delimiter(line);
            continue;
        }
        const auto consider = [&](const Likeness& likeness, Layout::Style style, char delimiter) {
            if (likeness.points > most_points) {
                best = Layout{.style = style,
                              .delimiter = delimiter,
                              .header_line = number,
                              .has_sep_line = stated.has_value(),
                              .known_columns = likeness.known_columns,
                              .is_plain = likeness.has_own_name && style == Layout::Style::delimited};
                most_points = likeness.points;
            }
        };
        std::string_view below = start;
        const bool is_ruled = is_ruling(take_line(below));
        for (const char delimiter : stated ? std::string(1, *stated) : ",;\t|") {
            consider(likeness_to_header(parts_of(line, {&delimiter, 1}), headers),
                     delimiter == '|' && is_ruled ? Layout::Style::markdown : Layout::Style::delimited, delimiter);
        }
        // "Job name" is one column, and not two.
        if (!stated && (!best || best->header_line != number)) {
            consider(likeness_if_aligned(line, headers), Layout::Style::aligned, ' ');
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
