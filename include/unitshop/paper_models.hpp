#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/real.hpp>

#include <cstdint>
#include <vector>

/// @file
/// Models (14) and (16) of Cheng and Shakhlevich, as data. Both range over the polyhedron P², whose least cost is the
/// best schedule's when costs are convex. A point of P² need not be a schedule: ask deadline_violation.

namespace unitshop {

/// Model (14): minimise the sum, over the places i, of their jobs' costs at alpha + x[i].
struct OffsetModel {
    /// The job of this place completes at alpha + x, with 0 ≤ x ≤ beta.
    struct Place {
        int job = 0;   ///< The one that takes it.
        int alpha = 0; ///< Its earliest time.
        int beta = 0;  ///< How much later it can be.
        friend bool operator==(const Place&, const Place&) = default;
    };
    /// The offsets of places `first` … `last`, which count from 1, add up to at least `demand`, the paper's h.
    struct Window {
        int first = 0;           ///< Its first place.
        int last = 0;            ///< Its last place.
        std::int64_t demand = 0; ///< The least sum of its offsets.
        friend bool operator==(const Window&, const Window&) = default;
    };

    std::vector<Place> places{};   ///< In order of completion.
    std::vector<Window> windows{}; ///< The constraints.
};

/// Model (16), a linear program with integer vertices: offset i of (14) is a sum of steps 0 ≤ y[i][k] ≤ 1, and the
/// cost is constant + Σ steps[i][k]·y[i][k].
struct StepModel {
    OffsetModel offsets{};                  ///< The places and windows.
    Real constant{};                        ///< The cost if every offset is 0.
    std::vector<std::vector<Real>> steps{}; ///< `beta` of them for each place, nondecreasing.
};

/// Throws InvalidInput unless the costs are agreeable, and for what P² does not describe: availability, the maxima, and
/// parallel machines without preemption if 1 < m < n. O(n log n).
[[nodiscard]] OffsetModel offset_model(const Instance& instance);

/// Also throws InvalidInput unless the costs are convex, or if there are more than limits::operations steps. O(nm).
[[nodiscard]] StepModel step_model(const Instance& instance);

} // namespace unitshop
