#pragma once

// What the hand-outs say, before any of it is HTML.

#include <unitshop/check.hpp>
#include <unitshop/instance.hpp>
#include <unitshop/schedule.hpp>

#include <string>
#include <vector>

namespace unitshop::detail::handouts {

/// A line of a person's slip or of a station's sheet.
struct Entry {
    enum class Kind { visit, free, in_break, away };

    Rational from{};
    Rational to{};
    Kind kind = Kind::visit;
    int other = 0; ///< For a visit: the station on a slip, and the person on a sheet.
};

/// A stretch of time in which nobody comes or goes.
struct GridRow {
    Rational from{};
    Rational to{};
    bool is_break = false;                  ///< Not if somebody is at a station all the same.
    std::vector<std::vector<int>> people{}; ///< By station. Only a broken plan has several at one.
};

struct Sheets {
    /// Names that tell everybody apart.
    std::vector<std::string> people{};
    std::vector<std::string> stations{};
    /// From the first visit of the day to the last. This and all that follows is in order of time.
    std::vector<GridRow> grid{};
    /// By person, from the first visit to the last.
    std::vector<std::vector<Entry>> slips{};
    /// By station, over the whole of the grid's time.
    std::vector<std::vector<Entry>> lists{};
};

/// Leaves out the pieces that have no known person, no known station or no length. Throws InvalidInput past
/// max_handout_cells.
[[nodiscard]] Sheets sheets_of(const Instance& instance, const Schedule& schedule);

} // namespace unitshop::detail::handouts
