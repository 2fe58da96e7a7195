#pragma once

// Workbooks in the format .xlsx (ECMA-376, SpreadsheetML): a zip archive of XML files.

#include "io/table/table.hpp"
#include "io/workbook/archive.hpp"
#include "io/workbook/values.hpp"

#include <map>

namespace unitshop::detail {

class Workbook {
public:
    /// Consumes `input`, which is an archive. Refuses one that is no workbook.
    explicit Workbook(Input& input);

    /// In the order of their tabs.
    [[nodiscard]] std::vector<std::string> sheet_names(bool with_hidden) const;
    /// The rows in which a header may stand, as lines whose cells are parted by tabs.
    [[nodiscard]] std::string first_rows(const std::string& sheet);
    /// The sheet that `layout` names, still to be opened. It does not need the workbook.
    [[nodiscard]] std::unique_ptr<Table> table(const Layout& layout);

    struct Cell {
        std::int64_t row = 0; ///< From 1.
        std::size_t position = 0;
        std::string text;
        bool is_merged_with_above = false;
        bool lacks_value = false; ///< It is a formula that no spreadsheet has calculated.
    };

private:
    struct Tab {
        std::string name;
        std::string part;
        bool is_hidden = false;
        std::optional<std::vector<Cell>> cells{}; ///< Those that are not empty, row by row. Read when first needed.
    };

    [[nodiscard]] std::vector<Cell>& cells_of(const std::string& sheet);
    [[nodiscard]] std::vector<Cell> read_cells(pugi::xml_node rows);
    [[nodiscard]] std::string text_of(pugi::xml_node cell) const;
    void fill_merged(pugi::xml_node ranges, std::vector<Cell>& cells);
    void spend(std::size_t bytes);

    Input* input_;
    Archive archive_;
    std::vector<Tab> tabs_;
    std::vector<std::string> shared_strings_;
    std::vector<NumberFormat> formats_; // By a cell's style.
    bool counts_from_1904_ = false;
    std::int64_t bytes_left_ = limits::workbook_bytes;
};

} // namespace unitshop::detail
