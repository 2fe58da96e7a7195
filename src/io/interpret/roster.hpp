#pragma once

// Which job, or which machine, a cell of a schedule means. It may give a number or a name.

#include "io/names.hpp"
#include "io/table/cells.hpp"

#include <map>

namespace unitshop::detail {

/// Names as tables hold them: as they are, guarded by an apostrophe, or as a timetable shows them.
class Labels {
public:
    Labels(const Table& table, Names names);

    [[nodiscard]] const Names& names() const { return names_; }
    /// What the file calls the first one: 1, or 0.
    [[nodiscard]] int first_number() const { return table_->input().options().from_zero ? 0 : 1; }
    [[nodiscard]] bool exists(int index) const { return index >= 0 && index < std::ssize(names_.all()); }
    [[nodiscard]] bool is_called(int index, std::string_view cell) const;
    /// The one that `cell` names, or Names::several. Spreadsheets and pandas respell numbers, so "7" and "7.0" name the
    /// one that is called "007" or "7", unless another has just that name.
    [[nodiscard]] std::optional<int> named(std::string_view cell);
    /// The same, and also for how a timetable shows it: escaped, cut short, or as J3, M2 or "Machine 2"; and
    /// for a name in another case.
    [[nodiscard]] std::optional<int> shown_as(std::string_view cell);
    /// The one that a timetable shows as J3 or M3, if `cell` is "3".
    [[nodiscard]] std::optional<int> numbered(std::string_view cell);
    /// The index of the one that is shown as `name`, which is from this cell of the current row. Refuses any other.
    [[nodiscard]] int required(std::size_t position, std::string_view name);

private:
    const Table* table_;
    Names names_;
    std::unordered_map<std::string_view, int> respelled_; // The names such as "007", by their plain digits.
    /// The names as a timetable shows them, in lower case and sorted. Made when first needed.
    std::optional<std::vector<std::pair<std::string, int>>> shown_;
};

/// Finds the job, or the machine, of each row of a schedule. Where a row has both a number and a name, the name
/// decides, since the list may have been sorted or have lost a row. But the file must then pair its numbers and names
/// one to one: otherwise someone has edited one and forgotten the other.
class Roster {
public:
    struct Positions {
        std::optional<std::size_t> either;
        std::optional<std::size_t> number;
        std::optional<std::size_t> name;
    };
    /// A row, counted from 0 by the calls of `index`, and the index that it has after all.
    using Correction = std::pair<std::size_t, int>;

    Roster(const Table& table, CellNumbers& numbers, Names names, const Positions& positions);

    /// From 0, for the current row. A number may be out of range, which is for the checker to report.
    [[nodiscard]] int index();
    /// To call after the last row. A cell that is the name of one and the number of another was taken as the name. If
    /// the other cells have shown that the column holds numbers, this gives the corrections, in order.
    [[nodiscard]] std::vector<Correction> settle();

private:
    [[nodiscard]] int by_number();
    [[nodiscard]] int by_name(std::size_t position) { return labels_.required(position, table_->text(position)); }
    [[nodiscard]] int by_either();
    [[nodiscard]] int by_name_beside(int numbered, std::string_view name);
    void settle_names() const;

    const Table* table_;
    CellNumbers* numbers_;
    Labels labels_;
    std::optional<std::size_t> number_;
    std::optional<std::size_t> name_;
    bool may_hold_names_;

    /// A name that is not that of the number beside it.
    struct Stray {
        std::string name;
        std::optional<int> index; ///< Whose it is.
        Table::Row row;
    };
    std::map<int, Stray> strays_;                  // By that number, from 0.
    std::vector<std::optional<int>> number_given_; // By index, the number that stands beside its name.

    std::size_t rows_ = 0;
    bool has_sure_name_ = false;
    bool has_sure_number_ = false;
    std::vector<Correction> if_numbers_;
    /// The place and the text of the first cell that can be read both ways.
    std::pair<std::string, std::string> first_doubt_;
};

} // namespace unitshop::detail
