#pragma once

#include "io/table/headers.hpp"
#include "io/table/table.hpp"

#include <functional>

namespace unitshop::detail {

/// Which column of a table means what, going by the options and the headers. A job list may have several columns of
/// availability. Every other meaning has one column at most: the surest.
class Columns {
public:
    struct Use : Match {
        std::size_t position = 0;
        std::optional<std::size_t> partner{}; ///< For unavailable_from, the column in which the absence ends.

        [[nodiscard]] std::vector<std::size_t> positions() const {
            return partner ? std::vector{position, *partner} : std::vector{position};
        }
    };

    /// Leaves out the positions `taken` and the columns that the options dismiss.
    Columns(const Table& table, TableKind kind, std::span<const std::size_t> taken = {});

    [[nodiscard]] std::optional<std::size_t> operator[](Meaning meaning) const;
    /// From left to right. Whoever has seen the cells may add and remove some.
    [[nodiscard]] std::vector<Use>& uses() { return uses_; }
    [[nodiscard]] std::vector<std::size_t> unused() const;
    /// Whether this use rests on a header of that kind, and not on the options.
    [[nodiscard]] bool is_relative(const Use& use, Relative kind) const;

    /// Refuses an unused column whose header is nearly that of a missing one, and notes the others. `is_blank` tells
    /// those with no cells, and `can_hold` whether --column would help.
    void account_for_unused(const std::function<bool(std::size_t)>& is_blank = {},
                            const std::function<bool(std::size_t, Meaning)>& can_hold = {}) const;

private:
    void follow_options();
    void keep_surest();
    void read_in_context();
    void pair_ends();
    [[nodiscard]] bool is_settled(Meaning meaning) const;

    const Table* table_;
    TableKind kind_;
    std::vector<bool> is_left_out_;
    std::vector<Use> uses_;
};

} // namespace unitshop::detail
