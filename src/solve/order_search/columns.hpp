#pragma once

// The choices that a case leaves each job, as a finite list.
//
// At one place, a job's cost lies above the convex hull of a few points: the ends of its pieces, the ends of the
// place's times, and under a strictly convex piece the crossings of neighbouring tangents. These points are the columns
// of the relaxation. More tangents and narrower ranges only raise the hull.

#include "check/order_cases.hpp"

#include <unitshop/curve.hpp>

#include <span>
#include <vector>

namespace unitshop::detail::order_search {

/// `job` takes `place` and completes at the time place + `offset`, for `cost` more than it costs at time m.
template <class Number> struct ColumnIn {
    int job = 0;
    int place = 0;
    Number offset{};
    Number cost{};

    [[nodiscard]] Number time() const { return offset + place; }
};
using Column = ColumnIn<Rational>;

/// One job's columns, by place and time, and the same in doubles.
struct JobColumns {
    std::span<const Column> exact;
    std::span<const ColumnIn<double>> rough;
};

/// For each job, the increasing times at which its cost has a tangent, beside those of a fixed grid.
using Tangents = std::vector<std::vector<Rational>>;

/// The number of the grid's tangents in one unit of time.
[[nodiscard]] constexpr int tangents_per_unit(int machines) {
    return machines <= 4 ? 4 : 2;
}

class Columns {
public:
    /// Refers to `curves`, which must outlive it.
    Columns(std::span<const Curve> curves, int machines);

    /// The columns of a case, by job; none if the case is empty. They are valid until the next call.
    [[nodiscard]] std::vector<JobColumns> of(const OrderCase& ranges, const Tangents& tangents);

private:
    struct Vertex {
        Rational time;
        Rational cost;
        bool is_corner = false; ///< The others are at integers, and matter only as the end of a place's times.
    };
    /// A job's columns at all places, and what they were last computed for.
    struct Outline {
        Range times{};
        std::vector<Rational> tangents{};
        std::vector<Column> exact{};
        std::vector<ColumnIn<double>> rough{};
        std::vector<std::size_t> counts{}; ///< Entry i counts the columns up to place i.
    };

    [[nodiscard]] std::vector<Vertex> trace(const Curve& curve, const Range& times,
                                            std::span<const Rational> tangents) const;
    [[nodiscard]] Outline outline_of(int job, const Range& times, const std::vector<Rational>& tangents) const;

    std::span<const Curve> curves_;
    int m_;
    std::vector<Outline> outlines_;
};

/// Whether pieces k and k + 1 of `curve` form one convex function.
[[nodiscard]] bool joins_convexly(const Curve& curve, std::size_t k);

} // namespace unitshop::detail::order_search
