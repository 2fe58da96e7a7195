#pragma once

// The numbers and times in a table's cells, with a decimal point or a decimal comma.

#include "io/rounding.hpp"
#include "io/table/table.hpp"

#include <unitshop/clock.hpp>
#include <unitshop/rational.hpp>

#include <array>

namespace unitshop::detail {

/// In 1,500 and 1.500 the mark may separate thousands. It is read as a decimal mark, and `settle` requires that the
/// other cells agree. Each function takes a position in the table's current row.
class CellNumbers {
public:
    /// `digits` limits the characters of a number.
    CellNumbers(const Table& table, int digits) : table_(&table), digits_(digits) {}

    /// Refuses an empty cell.
    [[nodiscard]] Rational number(std::size_t position) { return number(position, table_->text(position)); }
    /// The same for `digits`, a part of the cell.
    [[nodiscard]] Rational number(std::size_t position, std::string_view digits);
    /// The time on `clock`, not yet in operations, if `text` is a time of day.
    [[nodiscard]] std::optional<Rational> time_of_day(std::size_t position, std::string_view text,
                                                      const UserClock& clock) const;

    /// To call after the last row. Refuses a number whose meaning is still in doubt, given what `others` saw too.
    void settle(const CellNumbers& others) const;
    void settle() const { settle(*this); }

private:
    /// What the file has shown of a point or a comma inside numbers.
    struct Mark {
        bool is_decimal = false;
        std::string doubt{}; ///< The complaint about the first number in which it might separate thousands.
    };

    [[nodiscard]] Rational parsed(std::size_t position, std::string_view digits) const;
    void weigh_mark(std::size_t position, std::string_view digits, std::size_t at);

    const Table* table_;
    int digits_;
    std::array<Mark, 2> marks_; // Point, then comma.
};

/// The times of a schedule, in operations. It warns of the first that seems to be rounded.
class CellTimes {
public:
    CellTimes(const Table& table, CellNumbers& numbers, const Instance& instance)
        : table_(&table), numbers_(&numbers), clock_(clock_of(instance)), rounding_(table.input()) {}

    [[nodiscard]] Rational time(std::size_t position) { return time(position, table_->text(position)); }
    [[nodiscard]] Rational time(std::size_t position, std::string_view text);
    /// A number, or hours and minutes such as 0:15 if there is a start.
    [[nodiscard]] Rational length(std::size_t position);

private:
    const Table* table_;
    CellNumbers* numbers_;
    UserClock clock_;
    RoundingWatch rounding_;
};

} // namespace unitshop::detail
