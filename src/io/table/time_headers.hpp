#pragma once

// Which columns of a job list say when a job can be worked on, going by their headers.

#include "io/table/table.hpp"

#include <span>
#include <vector>

namespace unitshop::detail {

/// A column of such times, or a pair of columns with the two ends of an absence.
struct TimeColumn {
    enum class Role {
        release,
        deadline,
        absences,
        presences,   ///< The intervals outside which the job is absent.
        absent_from, ///< With `partner`.
        absent_to,   ///< Only while columns are being paired.
    };
    Role role = Role::release;
    std::size_t position = 0;
    std::optional<std::size_t> partner{}; ///< Where the absence ends.
    bool is_chosen = false;               ///< By the options, and not by its header.
};

/// Whether a column with this header may hold a release, a deadline, absences or presences.
[[nodiscard]] bool heads_availability(std::string_view header);

/// The table's columns of availability, from left to right. It passes over those that the options dismiss, or choose
/// as one of `others`. A header that could mean two things, such as "start" or a lone "from", gives none.
[[nodiscard]] std::vector<TimeColumn> time_columns_of(const Table& table, std::span<const Column> others);

/// The role's name for --column.
[[nodiscard]] std::string_view name_of(TimeColumn::Role role);

} // namespace unitshop::detail
