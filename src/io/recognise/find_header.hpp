#pragma once

// Finding a table in a file: its style, its delimiter and the line of its header.

#include "io/table/headers.hpp"
#include "io/table/layout.hpp"

#include <unitshop/reading.hpp>

#include <optional>

namespace unitshop::detail {

/// What may stand in the header of one kind of table.
struct Headers {
    TableKind kind = of_jobs;
    std::span<const ColumnChoice> chosen{};
    /// The keys of further headers, with a space after each.
    std::string others{};
};

/// The line of `start`, a file's first block, that is most like a header, and the style in which it is.
[[nodiscard]] std::optional<Layout> find_layout(std::string_view start, const Headers& headers,
                                                std::optional<char> delimiter = {});
/// Whether the JSON that begins with `start` is a table with such headers, and not an instance or a solution.
[[nodiscard]] bool is_json_table(std::string_view start, const Headers& headers);

} // namespace unitshop::detail
