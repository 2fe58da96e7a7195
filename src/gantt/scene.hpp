#pragma once

// What a Gantt chart shows, before any pixel is chosen.

#include <unitshop/instance.hpp>
#include <unitshop/schedule.hpp>

#include <map>
#include <string>
#include <vector>

namespace unitshop::detail::gantt {

/// A piece that is drawn. A reversed piece has its times swapped.
struct Bar {
    /// Pieces that overlap on a machine share its row, so that neither hides the other.
    enum class Part { whole, upper, lower };

    Piece piece{};
    int row = 0;
    Part part = Part::whole;
};

struct DueDate {
    int job = 0;
    Rational time{};
    Rational lateness{};
};

struct Scene {
    /// The integer times at which the axis begins and ends.
    Rational begin{};
    Rational end{};
    /// The rows' names: the machines, and then one for all unknown machines if a piece needs it.
    std::vector<std::string> rows{};
    /// By increasing start.
    std::vector<Bar> bars{};
    /// By increasing time.
    std::vector<DueDate> due_dates{};
    /// Numbers the jobs in the order in which they first appear, so that neighbours get different colours.
    std::map<int, int> appearance{};
    /// What was left out, in words.
    std::vector<std::string> notes{};
};

[[nodiscard]] Scene scene_of(const Instance& instance, const Schedule& schedule);

/// The row of `machine`, which is past the scene's rows if it is not shown.
[[nodiscard]] int row_of(const Instance& instance, int machine);

} // namespace unitshop::detail::gantt
