#include "message/names.hpp"
#include "message/text.hpp"

#include <unitshop/reading.hpp>

#include <array>

namespace unitshop {
namespace {

constexpr auto doubt_names = std::to_array<std::string_view>(
    {"columns", "dates", "totals", "units", "repeats", "numbering", "rounding", "rows", "grid"});

} // namespace

void require_columns_found(const Reading& reading) {
    const auto is_found = [&](const std::string& header) {
        return std::ranges::count(reading.found_headers, header) > 0;
    };
    for (const auto& [meaning, header] : reading.options.columns) {
        if (!is_found(header)) {
            detail::refuse("--column: no table has a column {} that can be read as {}", text::quote(header),
                           text::quote(meaning));
        }
    }
    for (const std::string& header : reading.options.ignored_columns) {
        if (!is_found(header)) {
            detail::refuse("--ignore-column: no table has a column {}", text::quote(header));
        }
    }
    if (const std::size_t read = reading.sheets_read.size(); read < reading.options.sheets.size()) {
        detail::refuse("--sheet: there is no {}workbook to read {} from", read == 0 ? "" : "further ",
                       text::quote(reading.options.sheets[read]));
    }
}

std::string_view to_string(Doubt doubt) {
    return detail::name_of(doubt, doubt_names);
}

Doubt parse_doubt(std::string_view name) {
    if (const auto doubt = detail::value_named<Doubt>(name, doubt_names)) {
        return *doubt;
    }
    throw InvalidInput(text::unknown_word("warning", name, doubt_names));
}

} // namespace unitshop
