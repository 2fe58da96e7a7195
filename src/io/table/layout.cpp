// Finding a table's header and delimiter.

#include "io/table/table.hpp"
#include "message/text.hpp"

#include <algorithm>
#include <numeric>

namespace unitshop::detail {
namespace {

constexpr std::int64_t last_header_line = 100;
constexpr std::size_t longest_header = 40;
constexpr int points_for_a_name = 100;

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

/// Points for each column that `line` names, a few more if it affects the result, and one if it seems misspelt. A
/// quoted delimiter may cut a cell in two here, but no cell that names a column.
int likeness_to_header(std::string_view line, char delimiter, std::span<const Column> columns) {
    std::vector<int> points(columns.size());
    for (std::size_t start = 0; start < line.size();) {
        const std::size_t stop = std::min(line.find(delimiter, start), line.size());
        std::string_view cell = text::trimmed(line.substr(start, stop - start));
        start = stop + 1;
        if (cell.size() > 1 && cell.front() == '"' && cell.back() == '"') {
            cell = cell.substr(1, cell.size() - 2);
        }
        if (cell.size() < 2 || cell.size() > longest_header || cell.find_first_of(",;|\t") != std::string_view::npos) {
            continue;
        }
        const std::string header = plain_header(cell);
        for (std::size_t k = 0; k < columns.size() && !header.empty(); ++k) {
            if (header == columns[k].name || header == columns[k].synonym) {
                points[k] = points_for_a_name + (columns[k].affects_result ? 10 : 0);
            } else if (points[k] == 0 && text::nearest_word(header, {&columns[k].name, 1})) {
                points[k] = 1;
            }
        }
    }
    return std::accumulate(points.begin(), points.end(), 0);
}

} // namespace

std::string plain_header(std::string_view cell) {
    std::string header = text::lowercase(text::trimmed(cell));
    std::ranges::replace_if(header, [](char c) { return c == '_' || c == '-'; }, ' ');
    return header;
}

std::optional<Layout> find_layout(std::string_view start, std::span<const Column> columns) {
    std::optional<char> stated;
    std::optional<Layout> best;
    int best_likeness = 0;
    for (std::int64_t number = 1; number <= last_header_line && !start.empty(); ++number) {
        const std::string_view line = take_line(start);
        if (number == 1 && stated_delimiter(line)) {
            stated = stated_delimiter(line);
            continue;
        }
        for (const char delimiter : stated ? std::string(1, *stated) : ",;\t|") {
            const int likeness = likeness_to_header(line, delimiter, columns);
            if (likeness > best_likeness) {
                best = Layout{.delimiter = delimiter,
                              .header_line = number,
                              .has_sep_line = stated.has_value(),
                              .named_columns = likeness / points_for_a_name};
                best_likeness = likeness;
            }
        }
    }
    return best;
}

} // namespace unitshop::detail
