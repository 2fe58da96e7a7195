// Custom costs. All the curves of one instance share a style, since the method that solves it depends on them all.

#include "generate/any_curves.hpp"

#include <algorithm>

namespace unitshop::testkit {
namespace {

Rational any_square(Choices& choices, CurveStyle style) {
    auto size = choices.pick<Rational>({1, 0, 3, {1, 2}});
    switch (style) {
    case CurveStyle::convex:
    case CurveStyle::convex_parts: return size;
    case CurveStyle::concave:
    case CurveStyle::concave_parts: return -size;
    case CurveStyle::mixed_parts: return choices.one_in(2) ? -size : size;
    default: return 0;
    }
}

/// The piece that follows `previous` at time `left` for `length`. It never falls there.
Quadratic next_piece(Choices& choices, CurveStyle style, const Quadratic& previous, const Rational& left,
                     const Rational& length) {
    Quadratic piece{.constant = previous(left), .square = any_square(choices, style)}; // In the time since `left`.
    const int change = choices.pick({0, 1, 3, 8});
    if (style == CurveStyle::convex) {
        piece.linear = previous.slope(left) + change;
    } else if (style == CurveStyle::concave) {
        piece.linear = std::max<Rational>(previous.slope(left) - change, 0);
        piece.square = piece.slope(length) < 0 ? 0 : piece.square;
    } else {
        piece.constant += choices.pick({0, 0, 1, 5, 40});
        piece.linear = change - (std::min<Rational>(piece.square, 0) * length * 2);
    }
    return Curve(piece).transformed(1, left).pieces().front();
}

} // namespace

Curve any_curve(Choices& choices, const Instance& instance, CurveStyle style) {
    if (style == CurveStyle::table) {
        int cost = 0;
        const auto next = [&](int /*time*/) { return Rational(cost += choices.pick({0, 0, 1, 2, 5, 13})); };
        return Curve::sample(next, instance.machines, instance.horizon());
    }
    std::vector<Rational> breakpoints;
    std::vector<Quadratic> pieces{
        {.constant = choices.pick({0, 2, -3}), .linear = style == CurveStyle::concave ? 20 : 0}};
    const int longest_halves = std::max(8, instance.job_count());
    Rational left = instance.machines - Rational(choices.between(0, 1), 2);
    while (left < instance.horizon()) {
        const Rational length(choices.between(1, longest_halves), 2);
        breakpoints.push_back(left);
        pieces.push_back(next_piece(choices, style, pieces.back(), left, length));
        left += length;
    }
    // The last piece has no end, and a concave parabola would fall in time.
    if (pieces.back().square < 0) {
        breakpoints.push_back(left);
        pieces.push_back({.constant = pieces.back()(left)});
    }
    return {std::move(breakpoints), std::move(pieces)};
}

std::vector<Curve> any_curves(Choices& choices, const Instance& instance, bool unprovable_too) {
    const bool may_mix = unprovable_too || instance.has_integer_times() || instance.has_block_times();
    const CurveStyle last = may_mix ? CurveStyle::mixed_parts : CurveStyle::concave_parts;
    const auto style = static_cast<CurveStyle>(choices.between(0, static_cast<int>(last)));
    std::vector<Curve> curves(choices.one_in(3) ? 1 : instance.jobs.size());
    std::ranges::generate(curves, [&] { return any_curve(choices, instance, style); });
    return curves;
}

} // namespace unitshop::testkit
