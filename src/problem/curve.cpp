#include "number/refuse.hpp"

#include <algorithm>
#include <iterator>

namespace unitshop {
namespace {

/// Whether `fails(piece, left, right)` for some piece that holds on a part (left, right] of (from, to].
template <class Fails> bool any_piece(const Curve& curve, const Rational& from, const Rational& to, Fails fails) {
    if (from >= to) {
        return false;
    }
    const std::size_t first = curve.piece_after(from);
    const std::size_t last = curve.piece_at(to);
    for (std::size_t k = first; k <= last; ++k) {
        if (fails(curve.pieces()[k], k == first ? from : curve.breakpoints()[k - 1],
                  k == last ? to : curve.breakpoints()[k])) {
            return true;
        }
    }
    return false;
}

} // namespace

Curve::Curve(Quadratic only_piece) : pieces_{std::move(only_piece)} {}

Curve::Curve(std::vector<Rational> breakpoints, std::vector<Quadratic> pieces)
    : breakpoints_(std::move(breakpoints)), pieces_(std::move(pieces)) {
    detail::refuse_unless(pieces_.size() == breakpoints_.size() + 1, why::piece_count, breakpoints_.size(),
                          breakpoints_.size() + 1, pieces_.size());
    for (std::size_t k = 1; k < breakpoints_.size(); ++k) {
        detail::refuse_unless(breakpoints_[k - 1] < breakpoints_[k], why::breakpoint_order, breakpoints_[k - 1],
                              breakpoints_[k]);
    }
}

Curve Curve::through(std::span<const Point> points) {
    detail::refuse_unless(points.size() >= 2, why::point_count, points.size());
    std::vector<Rational> breakpoints;
    std::vector<Quadratic> pieces;
    for (std::size_t k = 1; k < points.size(); ++k) {
        const Point& left = points[k - 1];
        const Point& right = points[k];
        detail::refuse_unless(right.x > left.x, why::point_order, k + 1, right.x, left.x);
        const Rational slope = (right.y - left.y) / (right.x - left.x);
        if (pieces.empty() || pieces.back().linear != slope) {
            if (!pieces.empty()) {
                breakpoints.push_back(left.x);
            }
            pieces.push_back({.constant = left.y - (slope * left.x), .linear = slope});
        }
    }
    return {std::move(breakpoints), std::move(pieces)};
}

Curve Curve::sample(const std::function<Rational(int)>& function, int first, int last) {
    detail::refuse_unless(first <= last, why::sample_range, first, last);
    std::vector<Point> points;
    for (std::int64_t x = first; x <= last; ++x) {
        points.push_back({.x = x, .y = function(static_cast<int>(x))});
    }
    points.insert(points.begin(), {.x = Rational(first) - 1, .y = points.front().y});
    points.push_back({.x = Rational(last) + 1, .y = points.back().y});
    return through(points);
}

std::size_t Curve::piece_at(const Rational& x) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(breakpoints_, x) - breakpoints_.begin());
}

std::size_t Curve::piece_after(const Rational& x) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(breakpoints_, x) - breakpoints_.begin());
}

Curve Curve::transformed(const Rational& factor, const Rational& shift) const {
    Curve result = *this;
    for (Rational& breakpoint : result.breakpoints_) {
        breakpoint += shift;
    }
    const Rational origin = -shift;
    for (Quadratic& piece : result.pieces_) {
        piece = {.constant = factor * piece(origin),
                 .linear = factor * piece.slope(origin),
                 .square = factor * piece.square};
    }
    return result;
}

Curve operator-(const Curve& a, const Curve& b) {
    std::vector<Rational> breakpoints;
    breakpoints.reserve(a.breakpoints_.size() + b.breakpoints_.size());
    std::ranges::set_union(a.breakpoints_, b.breakpoints_, std::back_inserter(breakpoints));
    std::vector<Quadratic> pieces;
    pieces.reserve(breakpoints.size() + 1);
    const auto add_piece = [&](const Quadratic& p, const Quadratic& q) {
        pieces.push_back(
            {.constant = p.constant - q.constant, .linear = p.linear - q.linear, .square = p.square - q.square});
    };
    for (const Rational& x : breakpoints) {
        add_piece(a.pieces_[a.piece_at(x)], b.pieces_[b.piece_at(x)]);
    }
    add_piece(a.pieces_.back(), b.pieces_.back());
    return {std::move(breakpoints), std::move(pieces)};
}

bool Curve::is_nondecreasing(const Rational& from, const Rational& to) const {
    return !any_piece(*this, from, to, [&](const Quadratic& piece, const Rational& left, const Rational& right) {
        const bool jumps_down = piece(left) < (*this)(left);
        return jumps_down || piece.slope(left) < 0 || piece.slope(right) < 0;
    });
}

bool Curve::bends(int direction, const Rational& from, const Rational& to) const {
    return !any_piece(*this, from, to, [&](const Quadratic& piece, const Rational& left, const Rational& /*right*/) {
        const Quadratic& before = pieces_[piece_at(left)];
        const bool jumps = piece(left) != before(left);
        const bool kinks_back = left != from && (piece.slope(left) - before.slope(left)).sign() == -direction;
        return jumps || kinks_back || piece.square.sign() == -direction;
    });
}

} // namespace unitshop
