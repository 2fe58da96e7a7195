// Tables that are drawn in text, a row on each line: Markdown, and columns that are aligned with spaces.

#include "clock/spellings.hpp"
#include "io/table/table.hpp"
#include "message/text.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

/// A Markdown cell without the marks that make all of it bold or code.
std::string_view without_emphasis(std::string_view cell) {
    cell = text::trimmed(cell);
    for (const std::string_view mark : {"**", "__", "`"}) {
        if (cell.size() > 2 * mark.size() && cell.starts_with(mark) && cell.ends_with(mark)) {
            cell = cell.substr(mark.size(), cell.size() - (2 * mark.size()));
        }
    }
    return cell;
}

class DrawnTable final : public Table {
public:
    DrawnTable(Input& input, const Layout& layout) : Table(input, layout) {}

private:
    [[nodiscard]] bool is_markdown() const { return layout().style == Layout::Style::markdown; }

    /// Begins a row that has no cells yet.
    bool read_line() {
        if (input().peek() == Input::end) {
            return false;
        }
        ++lines_read_;
        begin_row({.line = lines_read_, .number = lines_read_});
        line_.clear();
        if (!input().take_while(line_, longest_row, [](char c) { return c != '\n' && c != '\r'; })) {
            fail(row(), fmt::format("it is past the limit of {} bytes", longest_row));
        }
        input().take('\r');
        input().take('\n');
        return true;
    }

    void read_header() override {
        while (read_line() && lines_read_ < layout().header_line) {
            bytes() += is_ruling(line_) ? "" : line_;
            end_cell();
            add_to_title();
        }
        split(text::trimmed(line_));
    }

    bool read_row() override {
        if (!read_line()) {
            return false;
        }
        const std::string_view line = text::trimmed(line_);
        if (line.empty() || is_ruling(line) || line == "```") {
            return true;
        }
        if (!is_markdown() || line.find('|') != std::string_view::npos) {
            if (has_ended_) {
                fail(row(), "a second table begins here; a file holds one");
            }
            split(line);
        } else if (!std::exchange(has_ended_, true)) {
            input().note(fmt::format("the table ends above line {}, and the rest is ignored", lines_read_));
        }
        return true;
    }

    void split(std::string_view line) {
        if (is_markdown()) {
            split_at_bars(line);
            return;
        }
        if (line.starts_with("... ") && line.ends_with(" more jobs ...")) {
            fail(row(), "the timetable is cut short; print it with --full, or save it with -o");
        }
        for (const std::string_view cell : aligned_cells(line, headers().size())) {
            bytes() += cell;
            end_cell();
        }
        // Nothing shows which cell is the empty one.
        if (cell_count() < headers().size()) {
            fail(row(), fmt::format("it has {} of the header's {} cells; fill them all, or save the table as CSV",
                                    cell_count(), headers().size()));
        }
    }

    void split_at_bars(std::string_view line) {
        std::string cell;
        for (std::size_t i = line.starts_with('|') ? 1 : 0; i < line.size(); ++i) {
            const bool is_bar = line[i] == '|';
            if (!is_bar) {
                i += line[i] == '\\' && line.substr(i + 1, 1).find_first_of(R"(|\*_`#)") == 0 ? 1 : 0;
                cell += line[i];
            }
            if (is_bar || i + 1 == line.size()) {
                bytes() += without_emphasis(cell);
                end_cell();
                cell.clear();
            }
        }
    }

    std::string line_;
    std::int64_t lines_read_ = 0;
    bool has_ended_ = false; // Whether prose has followed the table.
};

} // namespace

std::vector<std::string_view> aligned_cells(std::string_view line, std::size_t wanted) {
    std::vector<std::string_view> cells = split_at(line, {"  "});
    if (cells.size() < std::max<std::size_t>(wanted, 2)) {
        cells = split_at(line, {" "});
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

std::unique_ptr<Table> drawn_table(Input& input, const Layout& layout) {
    return std::make_unique<DrawnTable>(input, layout);
}

} // namespace unitshop::detail
