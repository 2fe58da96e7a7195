#pragma once

#include "io/table/table.hpp"

#include <unitshop/io.hpp>

namespace unitshop::detail {

/// Watches the columns of a job list that are not read. One of comments is harmless, but one of priorities or release
/// times means that the user asked another question than the one that will be answered.
class UnusedColumns {
public:
    UnusedColumns(const Table& table, std::span<const std::size_t> positions, const InstanceOverrides& overrides,
                  bool has_weights);

    /// Looks at the table's current row, which is the next job.
    void look();
    /// To call after the last row. Gives one warning for each kind of column that seems to matter.
    void warn() const;

private:
    struct Kind;
    struct Watched {
        std::size_t position = 0;
        const Kind* kind = nullptr;
        std::string first{};      // The first row's cell.
        bool differs = false;     // Whether another row's is not the same.
        bool is_numeric = true;   // Whether each cell is a number, a time, a tick or empty.
        bool counts_rows = true;  // Whether the cells are 1, 2, 3, …
        std::int64_t highest = 0; // The greatest cell, while each is a whole number from 1.
    };

    [[nodiscard]] const Kind* kind_of(std::size_t position) const;
    [[nodiscard]] bool matters(const Watched& column) const;
    [[nodiscard]] std::string remedy_for(const Watched& column) const;

    const Table* table_;
    const InstanceOverrides* overrides_;
    bool has_weights_;
    std::vector<Watched> columns_;
    std::int64_t rows_ = 0;
};

} // namespace unitshop::detail
