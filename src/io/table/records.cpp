// Tables in JSON, as pandas writes them:
//
//     [{"name": "A", "due": 2}, {"name": "B", "due": 3}]        records; or the same objects one after another
//     {"name": {"0": "A", "1": "B"}, "due": {"0": 2, "1": 3}}   columns; or each column as a list
//
// The last object may bring a new key, so the header is known only at the end. All cells are therefore gathered first.

#include "io/json/reader.hpp"
#include "io/table/table.hpp"
#include "message/text.hpp"

#include <algorithm>
#include <unordered_map>

namespace unitshop::detail {
namespace {

class JsonTable final : public Table {
public:
    JsonTable(Input& input, const Layout& layout) : Table(input, layout), json_(input, limits::digits) {}

    [[nodiscard]] bool leaves_out(std::size_t position) const override { return row_cells_[position] == nullptr; }

private:
    struct Cell {
        std::uint32_t row;
        std::uint32_t column;
        std::size_t begin; // In texts_.
        std::size_t size;
    };

    void read_header() override {
        if (json_.peek() == '[') {
            json_.list(limits::jobs, [&] { read_object(false); });
        } else {
            for (bool is_first = true; json_.peek() == '{'; is_first = false) {
                read_object(is_first);
            }
        }
        json_.finish();
        if (!std::ranges::is_sorted(cells_, {}, &Cell::row)) {
            std::ranges::sort(cells_, {}, &Cell::row);
        }
        begin_row({.line = 1, .number = 0});
        for (const std::string& key : keys_) {
            bytes() += key;
            end_cell();
        }
    }

    /// One row, unless it `may_hold_columns` and its first value is a whole column.
    void read_object(bool may_hold_columns) {
        std::optional<std::uint32_t> own_row;
        bool holds_columns = false;
        json_.any_object([&](const std::string& key) {
            const bool is_nested = json_.peek() == '{' || json_.peek() == '[';
            holds_columns = holds_columns || (may_hold_columns && is_nested && !own_row);
            if (holds_columns) {
                read_column(column_of(key));
                return;
            }
            own_row = own_row ? own_row : new_row();
            read_cell(*own_row, column_of(key));
        });
        if (!own_row && !holds_columns) {
            new_row();
        }
    }

    void read_column(std::uint32_t column) {
        const auto read_at = [&](const std::string& index) {
            const auto known = row_of_.find(index);
            read_cell(known != row_of_.end() ? known->second : (row_of_[index] = new_row()), column);
        };
        if (json_.peek() == '{') {
            json_.any_object(read_at);
        } else {
            json_.list(limits::jobs, [&, index = 0]() mutable { read_at(std::to_string(index++)); });
        }
    }

    void read_cell(std::uint32_t row, std::uint32_t column) {
        const std::size_t begin = texts_.size();
        if (json_.peek() == '[') {
            read_list([&] { json_.peek() == '[' ? read_list([&] { read_scalar(); }) : read_scalar(); });
        } else if (!json_.take_null()) {
            read_scalar();
        }
        cells_.push_back({.row = row, .column = column, .begin = begin, .size = texts_.size() - begin});
    }

    void read_scalar() { texts_ += json_.scalar(); }

    /// A cell may hold a list, or a list of lists such as the absences [[1, 3], [5, 6]]. It is kept as text.
    template <class Item> void read_list(Item read_item) {
        texts_ += '[';
        json_.list(limits::jobs, [&, separator = ""]() mutable {
            texts_ += std::exchange(separator, ", ");
            read_item();
        });
        texts_ += ']';
    }

    std::uint32_t new_row() {
        if (lines_.size() == limits::jobs) {
            json_.fail(fmt::format("the table is longer than the limit of {} items", limits::jobs));
        }
        lines_.push_back(json_.line());
        return static_cast<std::uint32_t>(lines_.size() - 1);
    }

    std::uint32_t column_of(const std::string& key) {
        const auto [entry, is_new] = column_of_.try_emplace(key, static_cast<std::uint32_t>(keys_.size()));
        if (is_new) {
            // Each row is laid out with all the keys, so the time would be quadratic without a small limit.
            constexpr std::size_t most_keys = 1000;
            if (keys_.size() == most_keys) {
                json_.fail(fmt::format("the table has more keys than the limit of {}", most_keys));
            }
            keys_.push_back(key);
        }
        return entry->second;
    }

    bool read_row() override {
        if (rows_read_ == lines_.size()) {
            return false;
        }
        begin_row({.line = lines_[rows_read_], .number = static_cast<std::int64_t>(rows_read_) + 1});
        row_cells_.assign(keys_.size(), nullptr);
        for (; cells_read_ < cells_.size() && cells_[cells_read_].row == rows_read_; ++cells_read_) {
            const Cell& cell = cells_[cells_read_];
            if (std::exchange(row_cells_[cell.column], &cell) != nullptr) {
                fail(row(), "duplicate key " + text::quote(keys_[cell.column]));
            }
        }
        for (const Cell* cell : row_cells_) {
            if (cell != nullptr) {
                bytes().append(texts_, cell->begin, cell->size);
            }
            end_cell();
        }
        ++rows_read_;
        return true;
    }

    JsonReader json_;
    std::vector<std::string> keys_;
    std::unordered_map<std::string, std::uint32_t> column_of_;
    std::unordered_map<std::string, std::uint32_t> row_of_; // By the index that pandas gives a row.
    std::vector<std::int64_t> lines_;                       // By row.
    std::vector<Cell> cells_;
    std::string texts_;

    std::size_t rows_read_ = 0;
    std::size_t cells_read_ = 0;
    std::vector<const Cell*> row_cells_; // By column.
};

} // namespace

std::unique_ptr<Table> json_table(Input& input, const Layout& layout) {
    return std::make_unique<JsonTable>(input, layout);
}

} // namespace unitshop::detail
