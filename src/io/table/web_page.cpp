// The grid on a page of hand-outs, as one table. Browsers save the rest of the page as HTML that is not XML, so only
// the grid's own tables are cut out and parsed.

#include "io/table/table.hpp"
#include "message/text.hpp"

#include <pugixml.hpp>

#include <algorithm>

namespace unitshop::detail {
namespace {

/// The text in a cell, with a line for each paragraph.
class CellText final : public pugi::xml_tree_walker {
public:
    explicit CellText(std::string& text) : text_(&text) {}

    bool for_each(pugi::xml_node& node) override {
        if (node.type() == pugi::node_pcdata) {
            *text_ += std::exchange(is_first_, false) ? "" : "\n";
            *text_ += node.value();
        }
        return true;
    }

private:
    std::string* text_;
    bool is_first_ = true;
};

class WebPageTable final : public Table {
public:
    explicit WebPageTable(Input& input) : Table(input, {.style = Layout::Style::web_page}) {
        if (!input.take_while(page_, limits::workbook_bytes, [](char) { return true; })) {
            input.fail(fmt::format("it is past the limit of {} bytes for a web page", limits::workbook_bytes));
        }
        // This is the one entity that browsers write and XML lacks. The number is just as long.
        for (std::size_t at = page_.find("&nbsp;"); at != std::string::npos; at = page_.find("&nbsp;", at)) {
            page_.replace(at, 6, "&#160;");
        }
    }

private:
    /// The offsets that are asked for never decrease.
    std::int64_t line_at(std::size_t offset) {
        const std::string_view passed = std::string_view(page_).substr(counted_, offset - std::min(offset, counted_));
        counted_ += passed.size();
        return line_ += std::ranges::count(passed, '\n');
    }

    bool parse_next_table() {
        constexpr std::string_view closing = "</table>";
        begin_ = page_.find(grid_tag, end_);
        if (begin_ == std::string::npos) {
            return false;
        }
        end_ = std::min(page_.find(closing, begin_), page_.size() - closing.size()) + closing.size();
        const pugi::xml_parse_result result =
            document_.load_buffer(page_.data() + begin_, end_ - begin_, pugi::parse_default, pugi::encoding_utf8);
        if (!result) {
            refuse("{}:{}: the grid is damaged ({}); every tag in it must be closed", input().name(),
                   line_at(begin_ + static_cast<std::size_t>(result.offset)), text::lowercase(result.description()));
        }
        rows_.clear();
        next_ = 0;
        for (const pugi::xml_node part : document_.first_child().children()) {
            if (std::string_view(part.name()) == "tr") {
                rows_.push_back(part);
            }
            std::ranges::copy(part.children("tr"), std::back_inserter(rows_));
        }
        return true;
    }

    void read_header() override {
        if (!read_row()) {
            input().fail("it is a page of hand-outs, but its grid is missing");
        }
        input().note("it reads the grid, and not the slips or the stations' sheets");
    }

    bool read_row() override {
        while (next_ == rows_.size()) {
            if (end_ == page_.size() || !parse_next_table()) {
                return false;
            }
        }
        const pugi::xml_node cells = rows_[next_++];
        begin_row(
            {.line = line_at(begin_ + static_cast<std::size_t>(cells.offset_debug())), .number = row().number + 1});
        for (pugi::xml_node cell : cells.children()) {
            CellText text(bytes());
            cell.traverse(text);
            for (int span = std::max(cell.attribute("colspan").as_int(), 1); span > 0; --span) {
                end_cell();
            }
        }
        return true;
    }

    std::string page_;
    std::size_t begin_ = 0; // Of the table that is in document_.
    std::size_t end_ = 0;
    pugi::xml_document document_;
    std::vector<pugi::xml_node> rows_;
    std::size_t next_ = 0;
    std::size_t counted_ = 0; // line_ is the line at this offset.
    std::int64_t line_ = 1;
};

} // namespace

bool is_handouts(std::string_view start) {
    return text::trimmed(start).starts_with('<') && start.find(handouts_tag) != std::string_view::npos;
}

std::unique_ptr<Table> web_page_table(Input& input) {
    return std::make_unique<WebPageTable>(input);
}

} // namespace unitshop::detail
