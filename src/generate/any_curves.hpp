#pragma once

#include <unitshop/testkit/draw.hpp>

namespace unitshop::testkit {

enum class CurveStyle {
    table,         ///< Straight lines between arbitrary costs at the integers.
    convex,        ///< Lines and parabolas whose slope never falls.
    concave,       ///< The same, with a slope that never rises.
    steps,         ///< Lines and jumps.
    convex_parts,  ///< Convex parabolas, joined anyhow.
    concave_parts, ///< Concave parabolas, joined anyhow.
    mixed_parts,   ///< Both.
};

/// One job's cost, for an instance whose size is set.
[[nodiscard]] Curve any_curve(Choices& choices, const Instance& instance, CurveStyle style);

/// The curves of a custom objective for an instance whose size and problem are set: one for all jobs, or one for each.
[[nodiscard]] std::vector<Curve> any_curves(Choices& choices, const Instance& instance, bool unprovable_too);

} // namespace unitshop::testkit
