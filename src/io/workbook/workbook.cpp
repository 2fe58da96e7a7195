#include "io/workbook/workbook.hpp"

#include "io/formats.hpp"
#include "message/text.hpp"

#include <algorithm>
#include <charconv>

namespace unitshop::detail {
namespace {

// What a spreadsheet holds.
constexpr std::int64_t rows_of_a_sheet = 1 << 20;
constexpr std::size_t columns_of_a_sheet = 1 << 14;

/// The row, from 1, and the position of a cell such as "B3".
using Address = std::pair<std::int64_t, std::size_t>;

Address address_of(const Workbook::Cell& cell) {
    return {cell.row, cell.position};
}

Address parse_address(std::string_view name) {
    const std::size_t letters = std::min(name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), name.size());
    std::size_t column = 0;
    for (const char letter : name.substr(0, std::min<std::size_t>(letters, 4))) {
        column = (26 * column) + (letter - 'A' + 1);
    }
    const std::int64_t row = short_whole_number(name.substr(letters)).value_or(0);
    if (column < 1 || column > columns_of_a_sheet || row < 1 || row > rows_of_a_sheet) {
        refuse("{} is not the address of a cell", text::quote(name));
    }
    return {row, column - 1};
}

/// The text of a string, which may come in runs of different fonts. A control character is written like "_x000D_".
std::string string_in(pugi::xml_node string) {
    std::string escaped = string.child_value("t");
    for (const pugi::xml_node run : string.children("r")) {
        escaped += run.child_value("t");
    }
    std::string text;
    for (std::size_t i = 0; i < escaped.size(); ++i) {
        constexpr std::size_t length = 7;
        const std::string_view ahead = std::string_view(escaped).substr(i, length);
        unsigned code = 0;
        const bool is_escape = ahead.size() == length && ahead.starts_with("_x00") && ahead.ends_with('_') &&
                               std::from_chars(&ahead[4], &ahead[6], code, 16).ptr == &ahead[6] && code > 0 &&
                               code < 0x80;
        text += is_escape ? static_cast<char>(code) : escaped[i];
        i += is_escape ? length - 1 : 0;
    }
    return text;
}

std::vector<NumberFormat> formats_in(pugi::xml_node styles) {
    std::map<int, NumberFormat> own;
    for (const pugi::xml_node format : styles.child("numFmts").children("numFmt")) {
        own[format.attribute("numFmtId").as_int()] = format_with_code(format.attribute("formatCode").value());
    }
    std::vector<NumberFormat> formats;
    for (const pugi::xml_node style : styles.child("cellXfs").children("xf")) {
        const int id = style.attribute("numFmtId").as_int();
        formats.push_back(own.contains(id) ? own[id] : built_in_format(id));
    }
    return formats;
}

/// The attribute r:id, whatever its prefix.
std::string_view link_id_of(pugi::xml_node node) {
    return node.find_attribute([](pugi::xml_attribute a) { return std::string_view(a.name()).ends_with(":id"); })
        .value();
}

class WorkbookTable final : public Table {
public:
    WorkbookTable(Input& input, const Layout& layout, std::vector<Workbook::Cell> cells)
        : Table(input, layout), cells_(std::move(cells)), rest_(cells_) {}

    [[nodiscard]] bool is_merged_with_above(std::size_t position) const override { return is_merged_[position]; }

private:
    void read_header() override {
        while (read_row() && row().number < layout().header_line) {
            add_to_title();
        }
        // Every column has a header, if only an empty one, as when the sheet is saved as CSV.
        for (const Workbook::Cell& cell : cells_) {
            while (cell_count() <= cell.position) {
                end_cell();
            }
        }
    }

    bool read_row() override {
        if (rest_.empty()) {
            return false;
        }
        const std::int64_t number = rest_.front().row;
        const auto cells = rest_.first(
            std::ranges::find_if(rest_, [&](const auto& cell) { return cell.row != number; }) - rest_.begin());
        rest_ = rest_.subspan(cells.size());
        begin_row({.line = number, .number = number});
        is_merged_.assign(cells.back().position + 1, false);
        if (std::ranges::all_of(cells, &Workbook::Cell::is_merged_with_above)) {
            return true; // It only makes the row above higher.
        }
        for (const Workbook::Cell& cell : cells) {
            while (cell_count() < cell.position) {
                end_cell();
            }
            if (cell.lacks_value && !headers().empty() && !is_skipped(cell.position)) {
                fail(row(), cell.position,
                     "it is a formula without a stored value; open the workbook in a spreadsheet and save it, or add " +
                         flags_to_ignore({cell.position}));
            }
            // A header that is two rows high gives the row below it no text.
            is_merged_[cell.position] = cell.is_merged_with_above;
            bytes() += cell.is_merged_with_above && !headers().empty() && cell.text == headers()[cell.position]
                           ? ""
                           : cell.text;
            end_cell();
        }
        return true;
    }

    std::vector<Workbook::Cell> cells_;
    std::span<const Workbook::Cell> rest_;
    std::vector<bool> is_merged_; // In this row.
};

} // namespace

Workbook::Workbook(Input& input) : input_(&input), archive_(input) {
    const std::vector<Archive::Link> roots = archive_.links_of("");
    const auto root = std::ranges::find(roots, "officeDocument", &Archive::Link::type);
    const auto document = root == roots.end() ? nullptr : archive_.xml(root->part);
    const pugi::xml_node book = document ? document->child("workbook") : pugi::xml_node();
    if (!book) {
        input.fail("it is a zip archive, but no .xlsx workbook; save it as .xlsx, or save the sheet as CSV");
    }
    counts_from_1904_ = book.child("workbookPr").attribute("date1904").as_bool();
    std::map<std::string, std::string, std::less<>> worksheets; // By the link's id.
    for (const Archive::Link& link : archive_.links_of(root->part)) {
        if (link.type == "worksheet") {
            worksheets[link.id] = link.part;
        } else if (link.type == "styles" && formats_.empty()) {
            formats_ = formats_in(archive_.xml(link.part)->document_element());
        } else if (link.type == "sharedStrings" && shared_strings_.empty()) {
            const auto strings = archive_.xml(link.part);
            for (const pugi::xml_node string : strings->document_element().children("si")) {
                shared_strings_.push_back(string_in(string));
            }
        }
    }
    constexpr std::size_t most_sheets = 1000;
    for (const pugi::xml_node sheet : book.child("sheets").children("sheet")) {
        if (const auto part = worksheets.find(link_id_of(sheet)); part != worksheets.end()) {
            const std::string_view state = sheet.attribute("state").as_string("visible");
            tabs_.push_back(
                {.name = sheet.attribute("name").value(), .part = part->second, .is_hidden = state != "visible"});
        }
        if (tabs_.size() > most_sheets) {
            input.fail(fmt::format("it has more sheets than the limit of {}", most_sheets));
        }
    }
}

std::vector<std::string> Workbook::sheet_names(bool with_hidden) const {
    std::vector<std::string> names;
    for (const Tab& tab : tabs_) {
        if (with_hidden || !tab.is_hidden) {
            names.push_back(tab.name);
        }
    }
    return names;
}

/// A small file can stand for much text, through shared strings, merged cells and cells far to the right.
void Workbook::spend(std::size_t bytes) {
    bytes_left_ -= static_cast<std::int64_t>(bytes);
    if (bytes_left_ < 0) {
        refuse("its cells are past the limit of {} bytes for a workbook; save the sheet as CSV",
               limits::workbook_bytes);
    }
}

std::string Workbook::text_of(pugi::xml_node cell) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    const std::string_view value = text::trimmed(cell.child_value("v"));
    if (type == "inlineStr") {
        return string_in(cell.child("is"));
    }
    if (value.empty()) {
        return "";
    }
    if (type == "s") {
        const auto index = static_cast<std::size_t>(short_whole_number(value).value_or(-1));
        return index < shared_strings_.size()
                   ? shared_strings_[index]
                   : throw InvalidInput("a cell refers to the string " + text::quote(value) + ", which is missing");
    }
    if (type == "b") {
        return value == "0" ? "FALSE" : "TRUE";
    }
    if (type != "n") {
        return std::string(value); // A formula's text, an error such as #N/A, or a time as in ISO 8601.
    }
    const std::size_t style = cell.attribute("s").as_uint();
    return typed_text(value, style < formats_.size() ? formats_[style] : NumberFormat(), counts_from_1904_);
}

std::vector<Workbook::Cell> Workbook::read_cells(pugi::xml_node rows) {
    std::vector<Cell> cells;
    std::int64_t row_number = 0;
    for (const pugi::xml_node row : rows.children("row")) {
        // A row or a cell without an address follows the one before it.
        row_number = parse_address(fmt::format("A{}", row.attribute("r").as_llong(row_number + 1))).first;
        std::size_t next = 0;
        for (const pugi::xml_node node : row.children("c")) {
            const pugi::xml_attribute name = node.attribute("r");
            const auto [number, position] = name.empty() ? Address(row_number, next) : parse_address(name.value());
            next = position + 1;
            Cell cell{.row = number, .position = position, .text = text_of(node)};
            const bool has_stored_text =
                std::string_view(node.attribute("t").value()) == "str" && !node.child("v").empty();
            cell.lacks_value = cell.text.empty() && !node.child("f").empty() && !has_stored_text;
            if (text::trimmed(cell.text).empty() && !cell.lacks_value) {
                continue;
            }
            if (position >= columns_of_a_sheet || (!cells.empty() && address_of(cell) <= address_of(cells.back()))) {
                refuse("the cells of row {} are out of order", number);
            }
            spend(cell.text.size() + next -
                  (!cells.empty() && cells.back().row == number ? cells.back().position + 1 : 0));
            cells.push_back(std::move(cell));
        }
    }
    return cells;
}

/// A merged cell counts for each of its rows, and for its first column only. What it covers is not seen, and is
/// dropped.
void Workbook::fill_merged(pugi::xml_node ranges, std::vector<Cell>& cells) {
    std::vector<Cell> copies;
    for (const pugi::xml_node range : ranges.children("mergeCell")) {
        const std::string_view name = range.attribute("ref").value();
        const Address first = parse_address(name.substr(0, name.find(':')));
        const Address last = parse_address(name.substr(name.find(':') + 1));
        const auto top = std::ranges::lower_bound(cells, first, {}, address_of);
        const bool has_text = top != cells.end() && address_of(*top) == first;
        for (std::int64_t row = first.first; row <= last.first; ++row) {
            spend(sizeof(Cell) + first.second + (has_text ? top->text.size() : 0));
            auto covered = std::ranges::lower_bound(cells, Address(row, first.second + (row == first.first ? 1 : 0)),
                                                    {}, address_of);
            for (; covered != cells.end() && address_of(*covered) <= Address(row, last.second); ++covered) {
                spend(1);
                covered->text.clear();
                covered->lacks_value = false;
            }
            if (has_text && row > first.first) {
                copies.push_back({row, first.second, top->text, true, top->lacks_value});
            }
        }
    }
    std::ranges::move(copies, std::back_inserter(cells));
    std::erase_if(cells, [](const Cell& cell) { return cell.text.empty() && !cell.lacks_value; });
    std::ranges::sort(cells, {}, address_of);
    if (std::ranges::adjacent_find(cells, {}, address_of) != cells.end()) {
        refuse("its merged cells overlap");
    }
}

std::vector<Workbook::Cell>& Workbook::cells_of(const std::string& sheet) {
    Tab& tab = *std::ranges::find(tabs_, sheet, &Tab::name);
    if (!tab.cells) {
        const auto document = archive_.xml(tab.part);
        try {
            tab.cells = read_cells(document->document_element().child("sheetData"));
            if (const pugi::xml_node ranges = document->document_element().child("mergeCells")) {
                fill_merged(ranges, *tab.cells);
            }
        } catch (const InvalidInput& error) {
            input_->fail(fmt::format("sheet {}: {}", text::quote(sheet), error.what()));
        }
    }
    return *tab.cells;
}

std::string Workbook::first_rows(const std::string& sheet) {
    constexpr std::size_t longest_cell = 100;
    std::string lines;
    Address at{1, 0};
    for (const Cell& cell : cells_of(sheet)) {
        if (cell.row > last_header_line || lines.size() > Input::block) {
            break;
        }
        at.second = cell.row > at.first ? 0 : at.second;
        lines.append(cell.row - std::exchange(at.first, cell.row), '\n');
        lines.append(cell.position - std::exchange(at.second, cell.position), '\t');
        std::ranges::replace_copy_if(
            cell.is_merged_with_above ? "" : cell.text.substr(0, longest_cell), std::back_inserter(lines),
            [](char c) { return c == '\t' || c == '\r' || c == '\n'; }, ' ');
    }
    return lines;
}

std::unique_ptr<Table> Workbook::table(const Layout& layout) {
    return std::make_unique<WorkbookTable>(*input_, layout, std::move(cells_of(layout.sheet)));
}

} // namespace unitshop::detail
