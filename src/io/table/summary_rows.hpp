#pragma once

#include "io/table/table.hpp"

#include <unitshop/instance.hpp>

namespace unitshop::detail {

/// Finds the rows of a job list that sum up other rows, and are no jobs.
class SummaryRows {
public:
    explicit SummaryRows(const Table& table) : table_(&table) {}

    /// Whether a cell of the current row says "Total" or the like.
    [[nodiscard]] bool is_labelled() const;
    /// Looks at the table's current row, which was read as the last of `jobs`.
    void look(std::span<const Job> jobs);
    /// To call after the last row. Refuses a last row that is surely a total, and warns of the others. A total is told
    /// by its weight only if the names and weights are `sure`, that is, not from columns that were guessed.
    void settle(std::span<const Job> jobs, bool sure);

private:
    struct Suspect {
        Table::Row row;
        std::string label;
    };

    void suspect(std::string_view label, std::size_t job_count);

    const Table* table_;
    std::vector<Suspect> suspects_;
    std::size_t group_start_ = 0; // The first job below the last row that might be a subtotal.
    Table::Row last_row_;
    bool last_is_total_ = false;
};

} // namespace unitshop::detail
