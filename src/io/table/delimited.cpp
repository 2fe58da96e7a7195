// CSV and TSV as spreadsheets save them.

#include "io/table/table.hpp"
#include "message/text.hpp"

namespace unitshop::detail {
namespace {

class DelimitedTable final : public Table {
public:
    DelimitedTable(Input& input, const Layout& layout)
        : Table(input, layout), delimiter_(layout.delimiter), rows_read_(layout.has_sep_line ? -1 : 0) {}

private:
    void read_header() override {
        // The header's own cells may run over several lines.
        while (read_row() && line_ <= layout().header_line) {
            if (rows_read_ > 0) {
                add_to_title();
            }
        }
    }

    bool read_row() override {
        if (input().peek() == Input::end) {
            return false;
        }
        begin_row({.line = line_, .number = ++rows_read_});
        do {
            read_cell();
            end_cell();
        } while (input().take(delimiter_));
        input().take('\r');
        input().take('\n');
        ++line_;
        return true;
    }

    void read_cell() {
        const auto is_inside = [delimiter = delimiter_](char c) { return c != delimiter && c != '\n' && c != '\r'; };
        if (input().peek() == ' ' && delimiter_ != ' ') {
            input().take_while(bytes(), longest_row, [](char c) { return c == ' '; });
        }
        if (!input().take('"')) {
            input().take_while(bytes(), longest_row, is_inside);
            return;
        }
        read_quoted();
        const std::size_t closed_at = bytes().size();
        input().take_while(bytes(), longest_row, is_inside);
        if (!headers().empty() && closed_at <= longest_row &&
            !text::trimmed(std::string_view(bytes()).substr(closed_at)).empty()) {
            fail(row(), cell_count(), "text follows the closing quote; double a quote that is inside quotes");
        }
    }

    void read_quoted() {
        char previous = '"';
        const auto is_inside = [&](char c) {
            line_ += c == '\r' || (c == '\n' && previous != '\r') ? 1 : 0;
            previous = c;
            return c != '"';
        };
        while (input().take_while(bytes(), longest_row, is_inside)) {
            if (!input().take('"')) {
                fail(row(), cell_count(), "its opening quote is never closed");
            }
            if (!input().take('"')) {
                return;
            }
            bytes() += '"';
        }
    }

    char delimiter_;
    std::int64_t rows_read_;
    std::int64_t line_ = 1;
};

} // namespace

std::unique_ptr<Table> delimited_table(Input& input, const Layout& layout) {
    return std::make_unique<DelimitedTable>(input, layout);
}

} // namespace unitshop::detail
