#pragma once

// The types of a table's cells, and their numbers and times. Every style of table gives its cells as text, spelled as a
// person would type it, and they get their types here. So a workbook and the CSV file that it is saved as agree.

#include "io/rounding.hpp"
#include "io/table/table.hpp"

#include <unitshop/clock.hpp>
#include <unitshop/rational.hpp>

#include <array>

namespace unitshop::detail {

enum class CellType : std::uint8_t {
    blank,     ///< Empty, or a word such as "-" or "n/a".
    number,    ///< 7, 2,5 or 15/2
    time,      ///< It need not be valid: 9:75 is a mistake in a column of times, and no sign of another kind of column.
    intervals, ///< One or several, of numbers or times.
    date,      ///< Also a day of the week, or a part of the day such as "morning".
    tick,      ///< "x", "yes" or "no".
    text,
};
inline constexpr std::size_t cell_types = 7;

/// `cell` is trimmed.
[[nodiscard]] CellType type_of(std::string_view cell);

/// In 1,500 and 1.500 the mark may separate thousands. It is read as a decimal mark, and `settle` requires that the
/// other cells agree.
class CellNumbers {
public:
    /// `digits` limits the characters of a number.
    CellNumbers(const Table& table, int digits) : table_(&table), digits_(digits) {}

    /// The number `digits` in this cell. Throws InvalidInput without a place.
    [[nodiscard]] Rational parse(std::string_view digits, Table::Row row, std::size_t position);
    /// The same for the table's current row, and with the place.
    [[nodiscard]] Rational number(std::size_t position, std::string_view digits) {
        return table_->located(position, [&] { return parse(digits, table_->row(), position); });
    }

    /// To call after the last row. Refuses a number whose meaning is still in doubt.
    void settle() const;

private:
    /// What the file has shown of a point or a comma inside numbers.
    struct Mark {
        bool is_decimal = false;
        std::string doubt{}; ///< The complaint about the first number in which it might separate thousands.
    };

    const Table* table_;
    int digits_;
    std::array<Mark, 2> marks_; // Point, then comma.
};

/// The times of a schedule, in operations. It warns of the first that seems to be rounded.
class CellTimes {
public:
    CellTimes(const Table& table, const Instance& instance)
        : table_(&table), numbers_(table, limits::result_digits), clock_(clock_of(instance)), rounding_(table.input()) {
    }

    [[nodiscard]] Rational time(std::size_t position) { return time(position, table_->text(position)); }
    [[nodiscard]] Rational time(std::size_t position, std::string_view text);
    /// A number, or hours and minutes such as 0:15 if there is a start.
    [[nodiscard]] Rational length(std::size_t position);
    [[nodiscard]] CellNumbers& numbers() { return numbers_; }

private:
    const Table* table_;
    CellNumbers numbers_;
    UserClock clock_;
    RoundingWatch rounding_;
};

} // namespace unitshop::detail
