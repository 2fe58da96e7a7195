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

/// A part of the time axis, between two integers.
struct Stretch {
    Rational begin{};
    Rational end{};
};

/// A job's own row, which says where it has to be and when it is not available.
struct JobRow {
    /// A time in which it cannot. One before a release or after a deadline reaches to the end of the axis.
    struct Closed {
        Rational from{};
        Rational to{};
        std::string why{};
    };
    int job = 0;
    std::vector<Closed> closed{};
    std::vector<Bar> bars{};
};

struct Scene {
    /// The axis, by increasing time. There is one stretch, unless long waits are left out.
    std::vector<Stretch> stretches{};
    /// The rows' names: the machines, and then one for all unknown machines if a piece needs it.
    std::vector<std::string> rows{};
    /// By increasing start.
    std::vector<Bar> bars{};
    /// By increasing time.
    std::vector<DueDate> due_dates{};
    /// The breaks on the axis, by increasing time.
    std::vector<TimeInterval> breaks{};
    std::vector<JobRow> job_rows{};
    /// Numbers the jobs in the order in which they first appear, so that neighbours get different colours.
    std::map<int, int> appearance{};
    /// What was left out, in words.
    std::vector<std::string> notes{};

    [[nodiscard]] const Rational& begin() const { return stretches.front().begin; }
    [[nodiscard]] const Rational& end() const { return stretches.back().end; }
    /// Whether the axis has any of the time from `from` to `to`, its ends included.
    [[nodiscard]] bool shows(const Rational& from, const Rational& to) const;
};

[[nodiscard]] Scene scene_of(const Instance& instance, const Schedule& schedule);

/// The row of `machine`, which is past the scene's rows if it is not shown.
[[nodiscard]] int row_of(const Instance& instance, int machine);

} // namespace unitshop::detail::gantt
